// The record that a line of a log holds, restated as JSON.
import { accessRecord } from './access-line.js';
import { ISO_TIME } from './times.js';

/** The members that are made of the text around the record. */
export const ADDED_KEYS = { prefix: 'prefix', time: 'time', suffix: 'suffix', value: 'value' };

/** A longer line stays text. */
export const MAX_LINE_LENGTH = 4_000_000;

/** So many places are tried as the end of the JSON. */
const MAX_TRIES = 4;
const MIN_PAIRS = 2;

/** An object or a list of objects that does not stand in the middle of a word or a call. */
const JSON_START = /(?<=^|[\s|:>=\]])(?:\[ ?)?\{ ?"/;

const FIRST_PAIR = /(?<=^|\s)[\p{L}_@][\p{L}\d_@./-]*=/u;
const PAIR = /([^\s="]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"(?=\s|$)|(\S*))\s*/gy;

/** As docker, kubectl and pm2 write it, or as syslog and journalctl do. It may be in brackets. */
const STAMP = String.raw`\[?(${ISO_TIME.source}|[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?)\]?`;
const STAMP_AT_AN_END = new RegExp(String.raw`^${STAMP}(?::? |$)|(?<=\s)${STAMP}$`);

const member = (name: string, json: string) => `${JSON.stringify(name)}:${json}`;

function parsed(text: string): object | undefined {
  try {
    return JSON.parse(text) as object;
  } catch {
    return undefined;
  }
}

/** The member for text around the record, under a name that the record does not use. */
function added(name: string, text: string, isTaken: (name: string) => boolean): string[] {
  if (text === '') return [];
  return isTaken(name) ? added(`_${name}`, text, isTaken) : [member(name, JSON.stringify(text))];
}

/** `web-1  | ` is `web-1`, and `data: ` is `data`. */
function trimPrefix(prefix: string): string {
  return prefix.trimEnd().replace(/[|:]$/, '').trim();
}

/** The time is taken out, so that the lines of one service have one prefix. */
function prefixMembers(written: string, isTaken: (name: string) => boolean): string[] {
  const prefix = trimPrefix(written);
  const [stamp, leading, trailing] = STAMP_AT_AN_END.exec(prefix) ?? [];
  if (stamp === undefined) return added(ADDED_KEYS.prefix, prefix, isTaken);
  return [
    ...added(ADDED_KEYS.prefix, trimPrefix(prefix.replace(STAMP_AT_AN_END, '')), isTaken),
    ...added(ADDED_KEYS.time, (leading ?? trailing)!, isTaken),
  ];
}

function withSurroundings(line: string, start: number, end: number, value: object): string {
  const json = line.slice(start, end);
  const isTaken = (name: string) => Object.hasOwn(value, name);
  const members = [
    ...prefixMembers(line.slice(0, start), isTaken),
    // As written, so that digits, order and duplicate keys stay.
    Array.isArray(value) ? member(ADDED_KEYS.value, json) : json.slice(1, -1),
    ...added(ADDED_KEYS.suffix, line.slice(end).trim(), isTaken),
  ];
  return `{${members.join(',')}}`;
}

function embeddedJson(line: string): string | undefined {
  const start = line.search(JSON_START);
  if (start < 0) return undefined;
  const closer = line[start] === '[' ? ']' : '}';
  let end = line.lastIndexOf(closer) + 1;
  for (let tries = 0; tries < MAX_TRIES && end > start + 1; tries++) {
    const standsApart = line.charAt(end).trim() === '';
    const value = standsApart ? parsed(line.slice(start, end)) : undefined;
    if (value) return withSurroundings(line, start, end, value);
    end = line.lastIndexOf(closer, end - 2) + 1;
  }
  return undefined;
}

/** An escape that JSON does not have, such as Go's `\x1b`, stays as it is written. */
function unescaped(quoted: string): string {
  return quoted.replace(
    /\\(?:["\\nrt]|u[\da-fA-F]{4})/g,
    (escape) => JSON.parse(`"${escape}"`) as string,
  );
}

/** A name, and its value as JSON. */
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
  return `{${[...prefixMembers(prefix, isTaken), ...members].join(',')}}`;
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
  const json = line.includes('{') ? embeddedJson(line) : undefined;
  return json ?? accessLine(line) ?? (line.includes('=') ? logfmt(line) : undefined);
}
