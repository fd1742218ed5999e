// The filters and formulas of a query that test a cell against a constant of another type.
import type { Task } from '#core/task.js';
import { EqualityChecker } from '../expression/equalities.js';
import { isFormula } from '../expression/formula.js';
import type { Criterion } from '../fields.js';
import { startAndSpread, type Positions } from '../positions.js';
import type { Query } from '../query.js';
import type { QueryStep } from '../steps.js';

const SAMPLE_SIZE = 200;

function expressionsOf(step: QueryStep): string[] {
  if (step.kind === 'where') return [step.expression];
  const formulasIn = (uses: readonly { readonly field: Criterion }[]) =>
    uses.flatMap(({ field }) => (isFormula(field) ? field.expression : []));
  if (step.kind === 'sort') return formulasIn([step]);
  return step.kind === 'group' ? formulasIn([...step.by, ...step.figures]) : [];
}

const sampleOf = (members: Positions) =>
  Array.from(startAndSpread(members.count, SAMPLE_SIZE), (index) => members.at(index));

/** The first of the `tested` positions that are not among the `kept`. Both are in one order. */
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

export function* impossibleEqualities({ steps, lineage }: Query): Task<string[]> {
  const warnings = new Set<string>();
  for (const [index, step] of steps.entries()) {
    const checker = new EqualityChecker(...expressionsOf(step));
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
