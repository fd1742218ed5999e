// The lines that web servers write for each request: Apache's and nginx's, and morgan's short ones.

const QUOTED = String.raw`(?:[^"\\]|\\.)*`;
const SIZE = String.raw`(?<bytes>0|[1-9]\d*|-)`;
/** A client may send anything as its request, and nginx logs 000 if it sent no answer. */
const fromTime = (request: string) =>
  String.raw`\[(?<time>[^\][]{1,40})\] "(?<request>${request})" (?<status>\d{3}|-) ${SIZE}(?: "(?<referrer>${QUOTED})" "(?<agent>${QUOTED})")?(?: (?<suffix>.*))?`;

const SHORT_REQUEST = String.raw`[A-Z]{3,20} [/*]\S*`;
/** morgan writes `-` for a request that the client gave up. */
const SHORT_STATUS = String.raw`(?<status>[1-5]\d\d|-)`;
const TOOK = String.raw`(?<ms>(?:0|[1-9]\d*)(?:\.\d+)?|-) ms`;

const atWordStart = (source: string) => new RegExp(String.raw`(?<=^|\s)${source}$`);
const LONG_PATTERNS = [
  String.raw`(?<address>\S+) - (?<user>\S+) ${fromTime(QUOTED)}`,
  String.raw`(?<address>\S+) - (?<user>[^"[]{1,200}) ${fromTime(QUOTED)}`,
  String.raw`(?<address>\S+) (?<ident>\S+) (?<user>\S+) ${fromTime(QUOTED)}`,
  // Not every server escapes the quotes in a request.
  String.raw`(?<address>\S+) - (?<user>\S+) ${fromTime('.{0,2000}?')}`,
].map(atWordStart);
const SHORT_PATTERNS = [
  String.raw`(?<request>${SHORT_REQUEST}) ${SHORT_STATUS} ${TOOK} - ${SIZE}`,
  String.raw`(?<request>${SHORT_REQUEST}(?: HTTP/[\d.]+)?) ${SHORT_STATUS} ${SIZE} - ${TOOK}`,
].map(atWordStart);
const REQUEST_PARTS = /^([A-Z][A-Z_-]*) (.+?)(?: HTTP\/[\d.]+)?$/;

/** Servers accept a request line and headers of 8 KB each, and may log a byte as four characters. */
const MAX_LINE_LENGTH = 100_000;
const NUMBER_KEYS = ['status', 'ms', 'bytes'];

/** In a record's order. `request` lets a search find `GET /a`, since it tests each field alone. */
export const ACCESS_KEYS = [
  ...['method', 'url', ...NUMBER_KEYS, 'time', 'address', 'ident', 'user'],
  ...['referrer', 'agent', 'request'],
];

/** Every access-log line contains one of these. */
export const ACCESS_MARKS = ['] "', ' ms'] as const;

interface AccessRecord {
  /** The record's offset in the line. */
  readonly start: number;
  /** Each name with its value as JSON. A value written as `-` is left out. */
  readonly fields: readonly (readonly [name: string, json: string])[];
  /** What follows the standard format. */
  readonly suffix: string;
}

function fieldsOf(groups: Partial<Record<string, string>>): AccessRecord['fields'] {
  const [, method, url] = REQUEST_PARTS.exec(groups.request!) ?? [];
  const fields: [string, string][] = [];
  for (const name of ACCESS_KEYS) {
    const text = name === 'method' ? method : name === 'url' ? url : groups[name];
    if (text === undefined || text === '-') continue;
    const isNumber = NUMBER_KEYS.includes(name);
    fields.push([name, isNumber ? text.replace(/^0+(?=\d)/, '') : JSON.stringify(text)]);
  }
  return fields;
}

export function accessRecord(line: string): AccessRecord | undefined {
  if (line.length > MAX_LINE_LENGTH) return undefined;
  const [longMark, shortMark] = ACCESS_MARKS;
  const patterns = [
    ...(line.includes(longMark) ? LONG_PATTERNS : []),
    ...(line.includes(shortMark) ? SHORT_PATTERNS : []),
  ];
  for (const pattern of patterns) {
    const { index, groups } = pattern.exec(line) ?? {};
    if (index === undefined || !groups) continue;
    return { start: index, fields: fieldsOf(groups), suffix: groups.suffix?.trim() ?? '' };
  }
  return undefined;
}
