// A request logger writes dozens of fields, with the useful ones last.
import type { Column } from '#query/query-bundle.js';
import { ROUTINE_KEYS } from '#sources/files/log/summary.js';

const MIN_WIDE_LOG_COLUMNS = 13;

const LEADING = [
  /^prefix$/,
  /^(?:req\.)?(?:url|path)$/,
  /^(?:responseTime|duration(?:Ms)?|elapsed|ms)$/,
  /^(?:res\.)?status(?:Code)?$/,
  /^(?:req\.)?method$/,
  /^(?:msg|message)$/,
];

function rank({ name }: Column): number {
  const position = LEADING.findIndex((pattern) => pattern.test(name));
  if (position >= 0) return position;
  const isRoutine = ROUTINE_KEYS.includes(name) || name.includes('.headers.');
  return isRoutine ? LEADING.length + 1 : LEADING.length;
}

/** Other tables keep their order. */
export function withLogColumnsFirst(columns: Column[]): Column[] {
  const has = (...names: string[]) => columns.some(({ name }) => names.includes(name));
  const isWideLog = columns.length >= MIN_WIDE_LOG_COLUMNS && has('level') && has('msg', 'message');
  return isWideLog ? columns.toSorted((a, b) => rank(a) - rank(b)) : columns;
}
