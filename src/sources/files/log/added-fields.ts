// The fields that scry adds to a record, from the text before and after it in its line.
import { ISO_TIME } from './times.js';

export const ADDED_KEYS = { prefix: 'prefix', time: 'time', suffix: 'suffix', value: 'value' };

/** As docker, kubectl and pm2 write it, or as syslog and journalctl do. It may be in brackets. */
const STAMP = String.raw`\[?(${ISO_TIME.source}|[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d(?:\.\d+)?)\]?`;
const STAMP_AT_AN_END = new RegExp(String.raw`^${STAMP}(?::? |$)|(?<=\s)${STAMP}$`);

export type TextField = readonly [name: string, text: string];
type IsTaken = (name: string) => boolean;

/** Prepends `_` to the name until the record does not use it. */
function added(name: string, text: string, isTaken: IsTaken): TextField[] {
  if (text === '') return [];
  return isTaken(name) ? added(`_${name}`, text, isTaken) : [[name, text]];
}

/** `web-1  | ` is `web-1`, and `data: ` is `data`. */
function trimPrefix(prefix: string): string {
  return prefix.trimEnd().replace(/[|:]$/, '').trim();
}

/** The time is taken out, so that the lines of one service have one prefix. */
export function prefixFields(written: string, isTaken: IsTaken): TextField[] {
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
