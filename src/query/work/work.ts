// Work on records as plain data, from which each thread makes its own collector.
import type { Scope } from '#sources/values/expressions/expression.js';
import { isFormula } from '../expression/formula.js';
import type { Collector } from './collector.js';
import { EqualsCollector, GroupCollector, type EqualsWork, type GroupWork } from './groups.js';
import { MatchCollector, type MatchWork } from './match.js';
import { ShapeCollector, type ShapeWork } from './shapes.js';
import { SortKeysCollector, type SortKeysWork } from './sort-keys.js';
import { StatsCollector, type StatsWork } from './stats.js';
import { HeaderCollector, TextCollector, type TextWork } from './texts.js';
import { PlacesCollector, ValuesCollector } from './values.js';
import { WhereCollector, type WhereWork } from './where.js';

export type Work =
  | WhereWork
  | MatchWork
  | EqualsWork
  | GroupWork
  | SortKeysWork
  | StatsWork
  | ShapeWork
  | TextWork
  | { readonly kind: 'header' | 'places' | 'values' };

interface Collectors {
  where: WhereCollector;
  match: MatchCollector;
  equals: EqualsCollector;
  group: GroupCollector;
  sort: SortKeysCollector;
  stats: StatsCollector;
  shape: ShapeCollector;
  text: TextCollector;
  header: HeaderCollector;
  places: PlacesCollector;
  values: ValuesCollector;
}

export type ResultOf<Given extends Work> = ReturnType<Collectors[Given['kind']]['take']>;

/** Whether each thread keeps adding to one result, and gives it only at the end. */
export function isSummed(work: Work): boolean {
  return work.kind === 'stats';
}

/** Whether it runs a pattern or JavaScript of the user's, in which it could stay for ever. */
export function mayNeverEnd(work: Work): boolean {
  if (work.kind === 'where') return work.mayLoop;
  if (work.kind === 'sort') return work.sorts.some(({ field }) => isFormula(field));
  return work.kind === 'match' || ('field' in work && isFormula(work.field));
}

export function createCollector(work: Work, scope?: Scope): Collector<unknown> {
  switch (work.kind) {
    case 'where':
      return new WhereCollector(work, scope);
    case 'match':
      return new MatchCollector(work);
    case 'equals':
      return new EqualsCollector(work);
    case 'group':
      return new GroupCollector(work.field);
    case 'sort':
      return new SortKeysCollector(work);
    case 'stats':
      return new StatsCollector(work);
    case 'shape':
      return new ShapeCollector(work);
    case 'text':
      return new TextCollector(work);
    case 'header':
      return new HeaderCollector();
    case 'places':
      return new PlacesCollector();
    case 'values':
      return new ValuesCollector();
  }
}
