// The closed row of a log's record: time, level, origin, message, and then the other fields.

import { basename } from 'node:path';
import { clip, escapeText } from '#core/text/escape.js';
import { lineWidth, span, type Line, type Span } from '#core/text/spans.js';
import { briefSpans, keySpans } from '#core/tree/describe.js';
import type { LineFields, Node } from '#core/tree/node.js';
import { withoutColorCodes } from '../color-codes.js';
import { LEVELS, NUMBERED_LEVELS, type Level, SYSLOG_LEVELS } from './levels.js';
import { ADDED_KEYS } from './added-fields.js';
import { ISO_TIME, readableTime, STAMP_OR_CLOCK } from './times.js';
import { childrenOf } from '#core/tree/nodes.js';

const JOURNAL_TIME_KEY = '__REALTIME_TIMESTAMP';
export const TIME_KEYS = ['time', 'timestamp', 'ts', '@timestamp', 't', JOURNAL_TIME_KEY];
const LEVEL_KEYS = ['level', 'severity', 'lvl', 'levelname', 'log.level', 'PRIORITY'];
const MESSAGE_KEYS = ['msg', 'message', 'event', 'MESSAGE'];
const JOURNAL_ORIGIN_KEYS = ['SYSLOG_IDENTIFIER', '_SYSTEMD_UNIT', '_COMM'];
/** The fields that journald adds to every record. */
const JOURNAL_ROUTINE_KEY = /^(?:_[A-Z_]|SYSLOG_)/;
/** For the objects that loggers' serializers write: the members to show in the summary. */
const SUMMARY_MEMBERS: ReadonlyMap<string, readonly string[]> = new Map([
  ['err', ['message']],
  ['error', ['message']],
  ['req', ['method', 'url']],
  ['res', ['statusCode']],
]);
/** Fields that pino and bunyan add to every record, and the prefix's time if it is a second one. */
export const ROUTINE_KEYS = ['pid', 'hostname', 'v', '_time'];

const WHOLE_STAMP = new RegExp(`^${STAMP_OR_CLOCK}$`);

const MAX_FIELDS = 60;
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
  if (key === 'PRIORITY') {
    return /^[0-7]$/.test(text) ? LEVELS.get(SYSLOG_LEVELS[Number(text)]!) : undefined;
  }
  const numbered =
    key === 'level' && node.kind === 'number' ? NUMBERED_LEVELS.get(text) : undefined;
  return LEVELS.get(numbered ?? text.toUpperCase());
}

function stringOf(node: Node, limit: number): string | undefined {
  return node.kind === 'string' ? clip(withoutColorCodes(node.text(limit)), limit) : undefined;
}

/** journald writes a message that has control characters as an array of bytes. */
function messageOf(node: Node, key: string, limit: number): string | undefined {
  if (key !== 'MESSAGE' || node.kind !== 'array') return stringOf(node, limit);
  const bytes = Array.from(childrenOf(node, 4 * limit), (byte) => Number(byte.text()));
  return clip(withoutColorCodes(Buffer.from(bytes).toString()), limit);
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
    if (ROUTINE_KEYS.includes(name) || JOURNAL_ROUTINE_KEY.test(name)) continue;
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

/** winston's simple format, behind any prefix: `app warn: disk low {"free":3}`. */
function withLevelFromOrigin(heading: Heading): Heading {
  const [, origin = '', name = '', message] =
    /^(.*?)\b([a-zA-Z]+): (.*)$/.exec(heading.origin) ?? [];
  const level = LEVELS.get(name.toUpperCase());
  return level ? { ...heading, level, origin, message } : heading;
}

/** A time in a form that `readableTime` does not know is shown as it is written. */
function shownTime(text: string): string | undefined {
  return readableTime(text) ?? (WHOLE_STAMP.test(text) ? text : undefined);
}

function takeHeading(fields: Fields, room: number): Heading {
  const originKeys = fields.has(JOURNAL_TIME_KEY) ? JOURNAL_ORIGIN_KEYS : [ADDED_KEYS.prefix];
  const prefix = take(fields, originKeys, (node) => stringOf(node, MAX_PREFIX_LENGTH)) ?? '';
  const [stamp = ''] = ISO_TIME.exec(prefix) ?? [];
  const ownTime = take(fields, TIME_KEYS, (node) => shownTime(node.text(MAX_LABEL_LENGTH)));
  const heading = {
    time: ownTime ?? readableTime(stamp),
    level: take(fields, LEVEL_KEYS, readLevel),
    origin: prefix.replace(`[${stamp}]`, '').replace(stamp, ''),
    message: take(fields, MESSAGE_KEYS, (node, key) => messageOf(node, key, room)),
  };
  return (heading.level ?? heading.message) === undefined ? withLevelFromOrigin(heading) : heading;
}

function statusTone(status: number): Level['tone'] {
  if (status >= 500) return 'error';
  return status >= 400 ? 'changed' : 'added';
}

/** Gives a web server's line its status as the level, and its method and URL as the message. */
function withRequest(heading: Heading, fields: Fields, room: number): Heading {
  const [method, url, status] = ['method', 'url', 'status'].map((name) => fields.get(name));
  const hasOwnHeading = (heading.level ?? heading.message) !== undefined;
  if (hasOwnHeading || !method || !url || status?.kind !== 'number') return heading;
  for (const name of ['method', 'url', 'status']) fields.delete(name);
  if (fields.get('request')?.kind === 'string') fields.delete('request');
  const code = status.text(MAX_LABEL_LENGTH);
  return {
    ...heading,
    level: { name: code, tone: statusTone(Number(code)) },
    message: clip(`${method.text(MAX_LABEL_LENGTH)} ${url.text(room)}`, room),
  };
}

function headingSpans({ time, level, origin, message }: Heading): Span[] {
  const parts = [
    span(escapeText(time ?? ''), 'muted'),
    span(level?.name.padEnd(LEVEL_WIDTH) ?? '', level?.tone),
    span(escapeText(origin.replace(/^[\s|]+|[\s|]+$/g, '')), 'accent'),
    span(escapeText(message ?? '')),
  ];
  return spaced(parts.filter(({ text }) => text !== '').map((part) => [part]));
}

/** Absent for an object that does not look like a logger's record. */
export function logSummary(record: Node, room: number, isMerged = false): Line | undefined {
  const fields = fieldsOf(record);
  // `--merge` puts the file's name first.
  const file = isMerged
    ? take(fields, [...fields.keys()].slice(0, 1), (node) => basename(node.text()))
    : undefined;
  const ownHeading = takeHeading(fields, room);
  const heading = isMerged ? withRequest(ownHeading, fields, room) : ownHeading;
  const { time, level, origin, message } = heading;
  const isLineOfText = file !== undefined && message !== undefined && fields.size === 0;
  if ([time, level, message].filter((part) => part !== undefined).length < 2 && !isLineOfText) {
    return undefined;
  }
  const lead = headingSpans({ ...heading, origin: `${file ?? ''} ${origin}` });
  return [...lead, ...otherSpans(fields, room - lineWidth(lead))];
}

/** Without milliseconds that the line does not have. */
function timeOfLine(written: string): string {
  const readable = readableTime(written) ?? written;
  return /:\d\d[.,]\d/.test(written) ? readable : readable.replace(/\.000$/, '');
}

/** Absent for a line that has neither a time nor a level. */
export function lineSummary(
  { time, level, prefix, message }: LineFields,
  room: number,
): Line | undefined {
  if ((time ?? level) === undefined) return undefined;
  return headingSpans({
    time: time && timeOfLine(time),
    level: LEVELS.get(level?.toUpperCase() ?? ''),
    origin: prefix ?? '',
    message: clip(message, room).replaceAll('\t', ' '),
  });
}
