// The command's flags that make a query. This file loads no engine.

export const QUERY_FLAGS = [
  'type',
  'where',
  'group',
  'agg',
  'having',
  'sort',
  'limit',
  'columns',
] as const;

export type QueryFlags = {
  readonly [Name in (typeof QUERY_FLAGS)[number]]?: Name extends 'limit'
    ? string
    : readonly string[];
};

export const hasQuery = (flags: QueryFlags) =>
  QUERY_FLAGS.some((name) => flags[name] !== undefined);

/** Without the other flags of the command. */
export function queryFlagsIn(flags: QueryFlags): QueryFlags {
  return Object.fromEntries(QUERY_FLAGS.map((name) => [name, flags[name]]));
}

/** Whether each row of the result is final as soon as its record has been read. */
export const isRowByRow = ({ group, agg, sort }: QueryFlags) => !(group ?? agg ?? sort);
