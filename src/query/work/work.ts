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
import { EvidenceCollector, type EvidenceWork } from './evidence.js';
import { FieldsCollector } from './fields.js';
import { fieldsOfGrouping } from '../groups/grouping.js';
import { PresenceCollector, type PresenceWork } from './presence.js';
import { TimesCollector, type TimesWork } from './times.js';

export type Work =
  | WhereWork
  | MatchWork
  | EqualsWork
  | GroupWork
  | EvidenceWork
  | PresenceWork
  | SortKeysWork
  | StatsWork
  | ShapeWork
  | TextWork
  | TimesWork
  | { readonly kind: 'fields' | 'header' | 'places' | 'values' };

type WorkOf<Kind> = Work & { readonly kind: Kind };

const COLLECTORS = {
  where: (work: WhereWork, scope: Scope) => new WhereCollector(work, scope),
  match: (work: MatchWork) => new MatchCollector(work),
  equals: (work: EqualsWork) => new EqualsCollector(work),
  group: (work: GroupWork) => new GroupCollector(work),
  evidence: (work: EvidenceWork) => new EvidenceCollector(work),
  presence: (work: PresenceWork) => new PresenceCollector(work),
  fields: () => new FieldsCollector(),
  sort: (work: SortKeysWork) => new SortKeysCollector(work),
  stats: (work: StatsWork) => new StatsCollector(work),
  shape: (work: ShapeWork) => new ShapeCollector(work),
  text: (work: TextWork) => new TextCollector(work),
  header: () => new HeaderCollector(),
  places: () => new PlacesCollector(),
  times: (work: TimesWork) => new TimesCollector(work),
  values: () => new ValuesCollector(),
} satisfies { [Kind in Work['kind']]: (work: WorkOf<Kind>, scope: Scope) => Collector<unknown> };

type CollectorOf<Given extends Work> = ReturnType<(typeof COLLECTORS)[Given['kind']]>;
export type ResultOf<Given extends Work> = ReturnType<CollectorOf<Given>['take']>;

/** Whether each thread keeps adding to one result, and gives it only at the end. */
export function isMergedAtEnd(work: Work): boolean {
  return work.kind === 'stats';
}

/** Whether it runs a pattern or JavaScript of the user's, in which it could stay for ever. */
export function mayLoop(work: Work): boolean {
  if (work.kind === 'where') return work.mayLoop;
  if (work.kind === 'sort') return work.sorts.some(({ field }) => isFormula(field));
  if (work.kind === 'evidence') return work.fields.some(isFormula);
  if (work.kind === 'group') return fieldsOfGrouping(work).some(isFormula);
  return work.kind === 'match' || (work.kind === 'equals' && isFormula(work.by.field));
}

export function createCollector(work: Work, scope?: Scope): Collector<unknown> {
  // TypeScript cannot see that `work` has the kind that this entry takes.
  return COLLECTORS[work.kind](work as never, scope);
}
