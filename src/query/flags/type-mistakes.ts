// The filters and formulas of a query that take a cell for another type than it has.
import type { Task } from '#core/task.js';
import { additionChecks } from '../expression/additions.js';
import { CellChecker, type CellCheck } from '../expression/cell-checks.js';
import { equalityChecks } from '../expression/equalities.js';
import { isFormula } from '../expression/formula.js';
import type { Criterion } from '../fields.js';
import { startAndSpread, type Positions } from '../positions.js';
import type { Query } from '../query.js';
import type { QueryStep } from '../steps.js';

const SAMPLE_SIZE = 200;

const allChecks = (expression: string) => [
  ...equalityChecks(expression),
  ...additionChecks(expression),
];

/** For a filter that meets its records one by one, as in the tree. */
export const filterChecker = (expression: string) => new CellChecker(allChecks(expression));

const formulasIn = (uses: readonly { readonly field: Criterion }[]) =>
  uses.flatMap(({ field }) => (isFormula(field) ? field.expression : []));

function checksOf(step: QueryStep): CellCheck[] {
  if (step.kind === 'where') return allChecks(step.expression);
  if (step.kind === 'sort') return formulasIn([step]).flatMap(allChecks);
  if (step.kind !== 'group') return [];
  // Cells are joined on purpose to make a key, as in `$.year + $.month`.
  const keys = [...step.by, ...step.figures.filter(({ statistic }) => statistic === 'distinct')];
  const quantities = step.figures.filter(({ statistic }) => statistic !== 'distinct');
  return [
    ...formulasIn(keys).flatMap(equalityChecks),
    ...formulasIn(quantities).flatMap(allChecks),
  ];
}

const sampleOf = (members: Positions) =>
  Array.from(startAndSpread(members.count, SAMPLE_SIZE), (index) => members.at(index));

/** The first of the `tested` positions that are not among the `kept`. Both are ascending. */
function firstDropped(tested: Positions, kept: Positions): number[] {
  const wanted = Math.min(SAMPLE_SIZE, tested.count - kept.count);
  const dropped: number[] = [];
  for (let index = 0; dropped.length < wanted; index++) {
    const keptIndex = index - dropped.length;
    const position = tested.at(index);
    if (keptIndex >= kept.count || kept.at(keptIndex) !== position) dropped.push(position);
  }
  return dropped;
}

/** A rare cell of the wanted type is among the records that `===` keeps, or that `!==` drops. */
function* positionsToCheck(step: QueryStep, before: Positions, after: Positions): Iterable<number> {
  yield* sampleOf(before);
  if (step.kind !== 'where') return;
  yield* sampleOf(after);
  yield* firstDropped(before, after);
}

export function* typeMistakes({ steps, lineage }: Query): Task<string[]> {
  const warnings = new Set<string>();
  for (const [index, step] of steps.entries()) {
    const checker = new CellChecker(checksOf(step));
    if (checker.isDone) continue;
    const { list, members } = lineage[index]!.stage;
    for (const position of positionsToCheck(step, members, lineage[index + 1]!.stage.members)) {
      checker.check(list.children!.at(position));
      if (checker.isDone) break;
      yield;
    }
    for (const warning of checker.warnings) warnings.add(warning);
  }
  return [...warnings];
}
