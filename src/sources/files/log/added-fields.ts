// The fields that scry adds to a record, from the text before and after it in its line.
import { lineFields } from './text-line.js';
import { STAMP } from './times.js';
import { LEVELS } from './levels.js';

export const ADDED_KEYS = {
  prefix: 'prefix',
  time: 'time',
  level: 'level',
  message: 'message',
  suffix: 'suffix',
  value: 'value',
};

/** As docker, kubectl and pm2 write it, or as syslog and journalctl do. It may be in brackets. */
const MAY_HAVE_LEVEL = new RegExp([...LEVELS.keys()].join('|'), 'i');
const BRACKETED_STAMP = String.raw`\[?(${STAMP})\]?`;
const STAMP_AT_AN_END = new RegExp(
  String.raw`^${BRACKETED_STAMP}(?::?\s|$)|(?<=\s)${BRACKETED_STAMP}$`,
);

export type TextField = readonly [name: string, text: string];
type IsTaken = (name: string) => boolean;

/** Prepends `_` to the name until the record does not use it. */
export function freeName(name: string, isTaken: IsTaken): string {
  return isTaken(name) ? freeName(`_${name}`, isTaken) : name;
}

function added(name: string, text: string, isTaken: IsTaken): TextField[] {
  return text === '' ? [] : [[freeName(name, isTaken), text]];
}

/** `web-1  | ` is `web-1`, and `data: ` is `data`. */
function trimPrefix(prefix: string): string {
  return prefix.trimEnd().replace(/[|:]$/, '').trim();
}

/** The time is taken out, so that the lines of one service have one prefix. So is a level. */
export function prefixFields(written: string, isTaken: IsTaken): TextField[] {
  if (written === '') return [];
  const heading = lineFields(written.trimEnd());
  if (heading?.level) {
    return [
      ...added(ADDED_KEYS.prefix, heading.prefix ?? '', isTaken),
      ...added(ADDED_KEYS.time, heading.time ?? '', isTaken),
      ...added(ADDED_KEYS.level, heading.level, isTaken),
      ...added(ADDED_KEYS.message, trimPrefix(heading.message), isTaken),
    ];
  }
  const prefix = trimPrefix(written);
  const [stamp, leading, trailing] = STAMP_AT_AN_END.exec(prefix) ?? [];
  if (stamp === undefined) return added(ADDED_KEYS.prefix, prefix, isTaken);
  return [
    ...added(ADDED_KEYS.prefix, trimPrefix(prefix.replace(STAMP_AT_AN_END, '')), isTaken),
    ...added(ADDED_KEYS.time, (leading ?? trailing)!, isTaken),
  ];
}

export function suffixFields(written: string, isTaken: IsTaken): TextField[] {
  return added(ADDED_KEYS.suffix, written.trim(), isTaken);
}

/** Whether the text before a line's data has a level and a message, so that the data is about something else. */
export function hasOwnLevel(prefix: string): boolean {
  const heading = MAY_HAVE_LEVEL.test(prefix) ? lineFields(prefix.trimEnd()) : undefined;
  return heading?.level !== undefined && trimPrefix(heading.message) !== '';
}
