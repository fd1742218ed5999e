// The closed row of a log's record: time, level, origin, message, and then the other fields.

import { clip, escapeText } from '#core/text/escape.js';
import { lineWidth, span, type Line, type Span } from '#core/text/spans.js';
import { briefSpans, keySpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { withoutColorCodes } from '../color-codes.js';
import { LEVELS, NUMBERED_LEVELS, type Level } from './levels.js';
import { ADDED_KEYS } from './added-fields.js';
import { ISO_TIME, readableTime } from './times.js';
import { childrenOf } from '#core/tree/nodes.js';

const TIME_KEYS = ['time', 'timestamp', 'ts', '@timestamp', 't'];
const LEVEL_KEYS = ['level', 'severity', 'lvl', 'levelname', 'log.level'];
const MESSAGE_KEYS = ['msg', 'message', 'event'];
/** For the objects that loggers' serializers write: the members to show in the summary. */
const SUMMARY_MEMBERS: ReadonlyMap<string, readonly string[]> = new Map([
  ['err', ['message']],
  ['error', ['message']],
  ['req', ['method', 'url']],
  ['res', ['statusCode']],
]);
/** Fields that pino and bunyan add to every record, and the prefix's time if it is a second one. */
export const ROUTINE_KEYS = ['pid', 'hostname', 'v', '_time'];

const MAX_FIELDS = 40;
const MAX_LABEL_LENGTH = 60;
const MAX_PREFIX_LENGTH = 200;
const LEVEL_WIDTH = 5;

/** A record's first members by name. Those used in the heading are removed. */
type Fields = Map<string, Node>;

function fieldsOf(record: Node): Fields {
  const fields: Fields = new Map();
  for (const child of childrenOf(record, MAX_FIELDS)) {
    if (child.key.kind === 'property') fields.set(child.key.name, child);
  }
  return fields;
}

/** Removes the first named field for which `read` returns a result, and returns that result. */
function take<Result>(
  fields: Fields,
  names: readonly string[],
  read: (node: Node, name: string) => Result | undefined,
): Result | undefined {
  for (const name of names) {
    const node = fields.get(name);
    const result = node && read(node, name);
    if (result === undefined) continue;
    fields.delete(name);
    return result;
  }
  return undefined;
}

function readLevel(node: Node, key: string): Level | undefined {
  const text = withoutColorCodes(node.text(MAX_LABEL_LENGTH));
  const numbered =
    key === 'level' && node.kind === 'number' ? NUMBERED_LEVELS.get(text) : undefined;
  return LEVELS.get(numbered ?? text.toUpperCase());
}

function stringOf(node: Node, limit: number): string | undefined {
  return node.kind === 'string' ? clip(withoutColorCodes(node.text(limit)), limit) : undefined;
}

function spaced(parts: readonly Line[]): Span[] {
  return parts.flatMap((part, index) => (index === 0 ? part : [span(' '), ...part]));
}

function fieldSpans(name: string, node: Node): Span[] {
  const key = keySpans(node.key, MAX_LABEL_LENGTH).map(({ text }) => span(text, 'muted'));
  const members = node.kind === 'object' && SUMMARY_MEMBERS.has(name) ? fieldsOf(node) : undefined;
  const shown = (SUMMARY_MEMBERS.get(name) ?? []).flatMap((member) => members?.get(member) ?? []);
  const values = (shown.length > 0 ? shown : [node]).map((each) => briefSpans(each));
  return [...key, span(': ', 'muted'), ...spaced(values)];
}

function otherSpans(fields: Fields, room: number): Span[] {
  const spans: Span[] = [];
  for (const [name, node] of fields) {
    if (ROUTINE_KEYS.includes(name)) continue;
    spans.push(span(spans.length === 0 ? '  ' : ', ', 'muted'));
    if (lineWidth(spans) >= room) return [...spans, span('…', 'muted')];
    spans.push(...fieldSpans(name, node));
  }
  return spans;
}

export function levelName(record: Node): string | undefined {
  return take(fieldsOf(record), LEVEL_KEYS, readLevel)?.name;
}

interface Heading {
  readonly time: string | undefined;
  readonly level: Level | undefined;
  /** The prefix, without any time, level or message that was taken from it. */
  readonly origin: string;
  readonly message: string | undefined;
}

/** winston's simple format writes `warn: disk low {"free":3}`. */
function withLevelFromOrigin(heading: Heading): Heading {
  const [, origin = '', name = '', message] =
    /^(.*?)\b([a-zA-Z]+): (.*)$/.exec(heading.origin) ?? [];
  const level = LEVELS.get(name.toUpperCase());
  return level ? { ...heading, level, origin, message } : heading;
}

function takeHeading(fields: Fields, room: number): Heading {
  const prefix =
    take(fields, [ADDED_KEYS.prefix], (node) => stringOf(node, MAX_PREFIX_LENGTH)) ?? '';
  const [stamp = ''] = ISO_TIME.exec(prefix) ?? [];
  const ownTime = take(fields, TIME_KEYS, (node) => readableTime(node.text(MAX_LABEL_LENGTH)));
  const heading = {
    time: ownTime ?? readableTime(stamp),
    level: take(fields, LEVEL_KEYS, readLevel),
    origin: prefix.replace(`[${stamp}]`, '').replace(stamp, ''),
    message: take(fields, MESSAGE_KEYS, (node) => stringOf(node, room)),
  };
  return (heading.level ?? heading.message) === undefined ? withLevelFromOrigin(heading) : heading;
}

/** Absent for an object that does not look like a logger's record. */
export function logSummary(record: Node, room: number): Line | undefined {
  const fields = fieldsOf(record);
  const { time, level, origin, message } = takeHeading(fields, room);
  if ([time, level, message].filter((part) => part !== undefined).length < 2) return undefined;
  const parts = [
    span(time ?? '', 'muted'),
    span(level?.name.padEnd(LEVEL_WIDTH) ?? '', level?.tone),
    span(escapeText(origin.replace(/^[\s|]+|[\s|]+$/g, '')), 'accent'),
    span(escapeText(message ?? '')),
  ];
  const lead = spaced(parts.filter(({ text }) => text !== '').map((part) => [part]));
  return [...lead, ...otherSpans(fields, room - lineWidth(lead))];
}
