// Extracts the record from a line of a log, as JSON.
import { ACCESS_MARKS, accessRecord } from './access-line.js';
import {
  ADDED_KEYS,
  freeName,
  hasOwnLevel,
  prefixFields,
  suffixFields,
  type TextField,
} from './added-fields.js';
import { logfmtRecord, pairsIn, type Pair } from './logfmt.js';

/** A longer line stays text. */
export const MAX_LINE_LENGTH = 4_000_000;

/** How many closing brackets are tried as the end of the JSON. */
const MAX_TRIES = 4;

/** The start of an object or a list of objects, unless it is inside a word or a call. */
export const JSON_START = /(?<=^|[\s|:>=\]])(?:\[ ?)?\{ ?"/;

const STRING_OR_BRACKET = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[[\]{}]/g;
/** For a `level` in the data of a message, as in `ERROR bad user {"level":3}`. */
const INNER_LEVEL = `_${ADDED_KEYS.level}`;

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

function withInnerLevel(json: string): string {
  let depth = 0;
  return json.replace(STRING_OR_BRACKET, (token, colon?: string) => {
    if (token.length === 1) depth += '[{'.includes(token) ? 1 : -1;
    const isLevel = depth === 1 && colon && token.startsWith(`"${ADDED_KEYS.level}"`);
    return isLevel ? `"${INNER_LEVEL}":` : token;
  });
}

const hasTwoLevels = (line: string, { start, value }: Embedded) =>
  Object.hasOwn(value, ADDED_KEYS.level) && hasOwnLevel(line.slice(0, start));

function withAddedFields(line: string, embedded: Embedded): string {
  const { start, end } = embedded;
  const isRenamed = hasTwoLevels(line, embedded);
  const json = isRenamed ? withInnerLevel(line.slice(start, end)) : line.slice(start, end);
  const value = isRenamed ? parsed(json)! : embedded.value;
  const isTaken = (name: string) => Object.hasOwn(value, name);
  const members = [
    ...prefixFields(line.slice(0, start), isTaken).map(textMember),
    // As written, so that digits, order and duplicate keys stay.
    Array.isArray(value) ? member(ADDED_KEYS.value, json) : json.slice(1, -1),
    ...suffixFields(line.slice(end), isTaken).map(textMember),
  ];
  return `{${members.join(',')}}`;
}

function recordOf(prefix: string, given: readonly Pair[]): string {
  const isLevel = ([name]: Pair) => name === ADDED_KEYS.level;
  const isRenamed = given.some(isLevel) && hasOwnLevel(prefix);
  const pairs = given.map((pair): Pair =>
    isRenamed && isLevel(pair) ? [INNER_LEVEL, pair[1]] : pair,
  );
  const isTaken = (name: string) => pairs.some(([key]) => key === name);
  let members = '';
  for (const field of prefixFields(prefix, isTaken)) members += `,${textMember(field)}`;
  for (const [name, json] of pairs) members += `,${member(name, json)}`;
  return `{${members.slice(1)}}`;
}

function logfmt(line: string): string | undefined {
  const record = logfmtRecord(line);
  return record && recordOf(line.slice(0, record.start), record.pairs);
}

/** Whether the JSON may be a value of logfmt, as in `level=warn body={"a":1}`. */
function followsKey(line: string, { start }: Embedded): boolean {
  const before = line.slice(0, start);
  return before.includes('=') && /=(?:"[^"]*)?$/.test(before);
}

function membersOf(text: string): Pair[] | undefined {
  // Parsing would round a long number, which then stays in the suffix as it is written.
  const object = text.startsWith('{') && !/\d{16}/.test(text) ? parsed(text) : undefined;
  return object && Object.entries(object).map(([name, value]) => [name, JSON.stringify(value)]);
}

/** Whether the JSON may be a part of an access line, such as of its URL. */
function followsRequest(line: string, { start }: Embedded): boolean {
  return line.lastIndexOf(ACCESS_MARKS[0], start) >= 0;
}

/** A `status=` after an access line becomes `_status`, so that it does not hide the line's own. */
function withoutNameClashes(fields: readonly Pair[], more: readonly Pair[]): Pair[] {
  const has = (pairs: readonly Pair[], name: string) => pairs.some(([key]) => key === name);
  return more.map(([name, json]) => [
    has(fields, name) ? freeName(`_${name}`, (other) => has(more, other)) : name,
    json,
  ]);
}

/** nginx is often set to add its timings, as `rt=0.003`. */
function accessLine(line: string): string | undefined {
  const record = accessRecord(line);
  if (!record) return undefined;
  const { start, fields, suffix } = record;
  const more = pairsIn(suffix) ??
    membersOf(suffix) ?? [[ADDED_KEYS.suffix, JSON.stringify(suffix)]];
  return recordOf(line.slice(0, start), [...fields, ...withoutNameClashes(fields, more)]);
}

/** The JSON of the record in a line that has no colour codes, if it holds one. */
export function recordInLine(line: string): string | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  const embedded = findJson(line);
  if (!embedded) return accessLine(line) ?? logfmt(line);
  return (
    (followsRequest(line, embedded) ? accessLine(line) : undefined) ??
    (followsKey(line, embedded) ? logfmt(line) : undefined) ??
    withAddedFields(line, embedded)
  );
}

/**
 * The same record as an object from `JSON.parse`, in any key order, if the line holds an object.
 * This saves a query from writing the record's JSON and parsing it a second time.
 */
export function fieldsInLine(line: string, withAdded: boolean): object | undefined {
  const embedded = line.length > MAX_LINE_LENGTH ? undefined : findJson(line);
  if (!embedded || Array.isArray(embedded.value) || followsKey(line, embedded)) return undefined;
  if (followsRequest(line, embedded) || hasTwoLevels(line, embedded)) return undefined;
  const { start, end, value } = embedded;
  if (!withAdded) return value;
  const isTaken = (name: string) => Object.hasOwn(value, name);
  const before = prefixFields(line.slice(0, start), isTaken);
  const after = suffixFields(line.slice(end), isTaken);
  for (const [name, text] of [...before, ...after]) Reflect.set(value, name, text);
  return value;
}
