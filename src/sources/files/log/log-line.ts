// Extracts the record from a line of a log, as JSON.
import { accessRecord } from './access-line.js';
import { ADDED_KEYS, prefixFields, suffixFields, type TextField } from './added-fields.js';

/** A longer line stays text. */
export const MAX_LINE_LENGTH = 4_000_000;

/** How many closing brackets are tried as the end of the JSON. */
const MAX_TRIES = 4;
const MIN_PAIRS = 2;

/** The start of an object or a list of objects, unless it is inside a word or a call. */
const JSON_START = /(?<=^|[\s|:>=\]])(?:\[ ?)?\{ ?"/;

const FIRST_PAIR = /(?<=^|\s)[\p{L}_@][\p{L}\d_@./-]*=/u;
const PAIR = /([^\s="]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"(?=\s|$)|(\S*))\s*/gy;

const member = (name: string, json: string) => `${JSON.stringify(name)}:${json}`;
const textMember = ([name, text]: TextField) => member(name, JSON.stringify(text));

function parsed(text: string): object | undefined {
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}

interface Embedded {
  readonly start: number;
  readonly end: number;
  readonly value: object;
}

function findJson(line: string): Embedded | undefined {
  const start = line.includes('{') ? line.search(JSON_START) : -1;
  if (start < 0) return undefined;
  const closer = line[start] === '[' ? ']' : '}';
  let end = line.lastIndexOf(closer) + 1;
  for (let tries = 0; tries < MAX_TRIES && end > start + 1; tries++) {
    const standsApart = line.charAt(end).trim() === '';
    const value = standsApart ? parsed(line.slice(start, end)) : undefined;
    if (value) return { start, end, value };
    end = line.lastIndexOf(closer, end - 2) + 1;
  }
  return undefined;
}

function withAddedFields(line: string, { start, end, value }: Embedded): string {
  const json = line.slice(start, end);
  const isTaken = (name: string) => Object.hasOwn(value, name);
  const members = [
    ...prefixFields(line.slice(0, start), isTaken).map(textMember),
    // As written, so that digits, order and duplicate keys stay.
    Array.isArray(value) ? member(ADDED_KEYS.value, json) : json.slice(1, -1),
    ...suffixFields(line.slice(end), isTaken).map(textMember),
  ];
  return `{${members.join(',')}}`;
}

/** An escape that JSON does not have, such as Go's `\x1b`, stays as it is written. */
function unescaped(quoted: string): string {
  return quoted.replace(
    /\\(?:["\\nrt]|u[\da-fA-F]{4})/g,
    (escape) => JSON.parse(`"${escape}"`) as string,
  );
}

type Pair = readonly [name: string, json: string];

/** `a=1 b="two"`, if the text is nothing else. */
function pairsIn(text: string): Pair[] | undefined {
  const pairs = [...text.matchAll(PAIR)];
  const length = pairs.reduce((sum, [written]) => sum + written.length, 0);
  if (length < text.length) return undefined;
  return pairs.map(([, key, quoted, bare]) => [key!, JSON.stringify(bare ?? unescaped(quoted!))]);
}

function recordOf(prefix: string, pairs: readonly Pair[]): string {
  const isTaken = (name: string) => pairs.some(([key]) => key === name);
  const members = pairs.map(([name, json]) => member(name, json));
  return `{${[...prefixFields(prefix, isTaken).map(textMember), ...members].join(',')}}`;
}

function logfmt(line: string): string | undefined {
  const start = line.search(FIRST_PAIR);
  const pairs = start < 0 ? undefined : pairsIn(line.slice(start));
  return pairs && pairs.length >= MIN_PAIRS ? recordOf(line.slice(0, start), pairs) : undefined;
}

/** nginx is often set to add its timings, as `rt=0.003`. */
function accessLine(line: string): string | undefined {
  const record = accessRecord(line);
  if (!record) return undefined;
  const { start, fields, suffix } = record;
  const more = pairsIn(suffix) ?? [[ADDED_KEYS.suffix, JSON.stringify(suffix)]];
  return recordOf(line.slice(0, start), [...fields, ...more]);
}

/** The JSON of the record in a line that has no colour codes, if it holds one. */
export function recordInLine(line: string): string | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  const embedded = findJson(line);
  if (embedded) return withAddedFields(line, embedded);
  return accessLine(line) ?? (line.includes('=') ? logfmt(line) : undefined);
}

/**
 * The same record as an object from `JSON.parse`, in any key order, if the line holds an object.
 * This saves a query from writing the record's JSON and parsing it a second time.
 */
export function fieldsInLine(line: string, withAdded: boolean): object | undefined {
  const embedded = line.length > MAX_LINE_LENGTH ? undefined : findJson(line);
  if (!embedded || Array.isArray(embedded.value)) return undefined;
  const { start, end, value } = embedded;
  if (!withAdded) return value;
  const isTaken = (name: string) => Object.hasOwn(value, name);
  const before = prefixFields(line.slice(0, start), isTaken);
  const after = suffixFields(line.slice(end), isTaken);
  for (const [name, text] of [...before, ...after]) Reflect.set(value, name, text);
  return value;
}
