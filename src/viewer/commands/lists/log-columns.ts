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

/** An HTTP request has many columns, which would push a probe's other variables off the screen. */
function withRequestDetailsLast(columns: Column[]): Column[] {
  const ownersOf = (member: string) =>
    columns.filter(({ field }) => field[1] === member).map(({ field }) => field[0]);
  const withMethod = ownersOf('method');
  const requests = new Set(ownersOf('headers').filter((owner) => withMethod.includes(owner)));
  const isDetail = ({ field: [owner, member] }: Column) =>
    requests.has(owner) && member !== 'method' && member !== 'url';
  return [...columns.filter((each) => !isDetail(each)), ...columns.filter(isDetail)];
}

/** Tables that are narrow, or about neither logs nor requests, keep their order. */
export function withLogColumnsFirst(columns: Column[]): Column[] {
  const has = (...names: string[]) => columns.some(({ name }) => names.includes(name));
  if (columns.length < MIN_WIDE_LOG_COLUMNS) return columns;
  const isLog = has('level') && has('msg', 'message');
  return isLog ? columns.toSorted((a, b) => rank(a) - rank(b)) : withRequestDetailsLast(columns);
}
