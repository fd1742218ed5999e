// The closed row of a log's record: time, level, origin, message, and then the other fields.

import { clip, escapeText } from '../../text/escape.js';
import { lineWidth, span, type Line, type Span } from '../../text/spans.js';
import { briefSpans, keySpans } from '../../tree/describe.js';
import type { Node } from '../../tree/node.js';
import { withoutColorCodes } from '../color-codes.js';
import { LEVELS, NUMBERED_LEVELS, type Level } from './levels.js';
import { ADDED_KEYS } from './log-line.js';
import { ISO_TIME, readableTime } from './times.js';

const TIME_KEYS = ['time', 'timestamp', 'ts', '@timestamp', 't'];
const LEVEL_KEYS = ['level', 'severity', 'lvl', 'levelname', 'log.level'];
const MESSAGE_KEYS = ['msg', 'message', 'event'];
const ERROR_KEYS = ['err', 'error'];
/** What pino and bunyan put into every record. */
const ROUTINE_KEYS = ['pid', 'hostname', 'v'];

const MAX_FIELDS = 40;
const MAX_LABEL_LENGTH = 60;
const LEVEL_WIDTH = 5;

/** A record's first members by name. What leads the row is taken out. */
type Fields = Map<string, Node>;

function fieldsOf({ children }: Node): Fields {
  const fields: Fields = new Map();
  const count = Math.min(children?.count ?? 0, MAX_FIELDS);
  for (let index = 0; index < count; index++) {
    const child = children!.at(index);
    if (child.key.kind === 'property') fields.set(child.key.name, child);
  }
  return fields;
}

/** Takes out the first of these fields of which `read` makes something. */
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

function stringOf(node: Node | undefined, limit: number): string | undefined {
  return node?.kind === 'string' ? clip(withoutColorCodes(node.text(limit)), limit) : undefined;
}

function fieldSpans(name: string, node: Node): Span[] {
  const key = keySpans(node.key, MAX_LABEL_LENGTH).map(({ text }) => span(text, 'muted'));
  const isError = ERROR_KEYS.includes(name) && node.kind === 'object';
  const shown = (isError ? fieldsOf(node).get('message') : undefined) ?? node;
  return [...key, span(': ', 'muted'), ...briefSpans(shown)];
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

/** Absent for an object that does not look like a logger's record. */
export function logSummary(record: Node, room: number): Line | undefined {
  const fields = fieldsOf(record);
  const prefix =
    take(fields, [ADDED_KEYS.prefix], (node) => stringOf(node, 2 * MAX_LABEL_LENGTH)) ?? '';
  const [stamp = ''] = ISO_TIME.exec(prefix) ?? [];
  const ownTime = take(fields, TIME_KEYS, (node) => readableTime(node.text(MAX_LABEL_LENGTH)));
  const time = ownTime ?? readableTime(stamp);
  const level = take(fields, LEVEL_KEYS, readLevel);
  const message = take(fields, MESSAGE_KEYS, (node) => stringOf(node, room));
  const isLogged = level
    ? (message ?? time) !== undefined
    : message !== undefined && time !== undefined;
  if (!isLogged) return undefined;

  const origin = prefix
    .replace(stamp, '')
    .replace('[]', '')
    .replace(/^[\s|]+|[\s|]+$/g, '');
  const lead = [
    span(time ?? '', 'muted'),
    span(level?.name.padEnd(LEVEL_WIDTH) ?? '', level?.tone),
    span(escapeText(origin), 'accent'),
    span(escapeText(message ?? '')),
  ]
    .filter(({ text }) => text !== '')
    .flatMap((part, index) => (index === 0 ? [part] : [span(' '), part]));
  return [...lead, ...otherSpans(fields, room - lineWidth(lead))];
}
