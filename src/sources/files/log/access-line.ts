// The lines that web servers write for each request: Apache's and nginx's, and morgan's short ones.

const REQUEST = String.raw`(?<method>[A-Z]{3,7}) (?<url>[/*]\S*)`;
const QUOTED = String.raw`(?:[^"\\]|\\.)*`;
const TOOK = String.raw`(?<ms>(?:0|[1-9]\d*)(?:\.\d+)?) ms`;
const SIZE = String.raw`(?<bytes>0|[1-9]\d*|-)`;
const STATUS = String.raw`(?<status>[1-5]\d\d)`;

const PATTERNS = [
  String.raw`(?<address>\S+) - (?<user>\S+) \[(?<time>[^\]]{1,40})\] "(?<request>${REQUEST} HTTP/[\d.]+)" ${STATUS} ${SIZE}(?: "(?<referrer>${QUOTED})" "(?<agent>${QUOTED})")?(?: (?<suffix>.*))?`,
  String.raw`(?<request>${REQUEST}) ${STATUS} ${TOOK} - ${SIZE}`,
  String.raw`(?<request>${REQUEST}(?: HTTP/[\d.]+)?) ${STATUS} ${SIZE} - ${TOOK}`,
].map((source) => new RegExp(String.raw`(?<=^|\s)${source}$`));

const MAX_LINE_LENGTH = 10_000;
const NUMBER_KEYS = ['status', 'ms', 'bytes'];

/** In a record's order. `request` lets a search find `GET /a`, since it tests each field alone. */
export const ACCESS_KEYS = [
  ...['method', 'url', ...NUMBER_KEYS, 'time', 'address', 'user'],
  ...['referrer', 'agent', 'request'],
];

/** Every access-log line contains one of these. */
export const ACCESS_MARKS = [' HTTP/', ' ms'];

interface AccessRecord {
  /** The record's offset in the line. */
  readonly start: number;
  /** Each name with its value as JSON. A value written as `-` is left out. */
  readonly fields: readonly (readonly [name: string, json: string])[];
  /** What follows the standard format. */
  readonly suffix: string;
}

export function accessRecord(line: string): AccessRecord | undefined {
  if (line.length > MAX_LINE_LENGTH || !ACCESS_MARKS.some((mark) => line.includes(mark))) {
    return undefined;
  }
  for (const pattern of PATTERNS) {
    const { index, groups } = pattern.exec(line) ?? {};
    if (index === undefined || !groups) continue;
    const fields = ACCESS_KEYS.flatMap((name) => {
      const text = groups[name];
      if (text === undefined || text === '-') return [];
      return [[name, NUMBER_KEYS.includes(name) ? text : JSON.stringify(text)] as const];
    });
    return { start: index, fields, suffix: groups.suffix?.trim() ?? '' };
  }
  return undefined;
}
