// What records are grouped by, and which figures each group gets, as plain data.
import { fieldKey, fieldName, headingsOf, type Criterion } from '../fields.js';
import type { Span } from './spans.js';

export interface GroupBy {
  readonly field: Criterion;
  /** Without it, each different value is a group. */
  readonly span?: Span | undefined;
}

export const NAMED_STATISTICS = ['sum', 'mean', 'min', 'max', 'median', 'distinct'] as const;

export type Statistic = (typeof NAMED_STATISTICS)[number] | `p${number}`;

export interface Figure {
  readonly field: Criterion;
  readonly statistic: Statistic;
}

export interface Grouping {
  /** With none, the whole list is one group. */
  readonly by: readonly GroupBy[];
  readonly figures: readonly Figure[];
}

const COUNT_FIELD = 'count';
/** What a group's value is called, if there is only one. */
const VALUE_FIELD = 'value';

export const STATISTICS: readonly Statistic[] = [
  ...NAMED_STATISTICS,
  ...Array.from({ length: 99 }, (_, index) => `p${index + 1}` as const),
];

/** 50 for `median`, 95 for `p95`, and `undefined` for what is no percentile. */
export function percentOf(statistic: Statistic): number | undefined {
  if (statistic === 'median') return 50;
  return statistic.startsWith('p') ? Number(statistic.slice(1)) : undefined;
}

/** The grouping with this figure last, unless it has it already. */
export function withFigure({ by, figures }: Grouping, { field, statistic }: Figure): Grouping {
  const isSame = (other: Figure) =>
    other.statistic === statistic && fieldKey(other.field) === fieldKey(field);
  return { by, figures: figures.some(isSame) ? figures : [...figures, { field, statistic }] };
}

/** Each field that has figures, once. */
export function measuredFields({ figures }: Grouping): Criterion[] {
  return [...new Map(figures.map(({ field }) => [fieldKey(field), field])).values()];
}

export const fieldsOfGrouping = (grouping: Grouping): Criterion[] => [
  ...grouping.by.map(({ field }) => field),
  ...measuredFields(grouping),
];

/** Only a span needs the type of its column. */
export const typedFieldsOfKey = ({ field, span }: GroupBy): Criterion[] => (span ? [field] : []);

/** The fields of a group, in their order. No two have the same name. */
export function groupFieldNames({ by, figures }: Grouping): string[] {
  const taken = new Set([COUNT_FIELD]);
  function unique(wanted: string): string {
    let name = wanted;
    while (taken.has(name)) name += '_';
    taken.add(name);
    return name;
  }
  const headings = headingsOf([...by, ...figures].map(({ field }) => field));
  const values = by.map(({ field, span }, index) => {
    if (by.length === 1) return VALUE_FIELD;
    const isRepeated = by.filter((other) => fieldKey(other.field) === fieldKey(field)).length > 1;
    return unique(isRepeated && span ? `${fieldName(field)}_${span}` : headings[index]!);
  });
  const measured = figures.map(({ statistic }, index) => {
    return unique(`${headings[by.length + index]}_${statistic}`);
  });
  return [...values, COUNT_FIELD, ...measured];
}
