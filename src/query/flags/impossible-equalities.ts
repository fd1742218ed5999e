// The filters and formulas of a query that test a cell against a constant of another type.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { EqualityChecker } from '../expression/equalities.js';
import { isFormula } from '../expression/formula.js';
import type { Criterion } from '../fields.js';
import { startAndSpread, type Positions } from '../positions.js';
import type { Query } from '../query.js';
import type { QueryStep } from '../steps.js';

const SAMPLE_SIZE = 200;
/** Up to this many records, all are checked before a warning is given. */
const MAX_CHECKED_RECORDS = 20_000;

function expressionsOf(step: QueryStep): string[] {
  if (step.kind === 'where') return [step.expression];
  const formulasIn = (uses: readonly { readonly field: Criterion }[]) =>
    uses.flatMap(({ field }) => (isFormula(field) ? field.expression : []));
  if (step.kind === 'sort') return formulasIn([step]);
  return step.kind === 'group' ? formulasIn([...step.by, ...step.figures]) : [];
}

const sampleOf = (members: Positions) =>
  Array.from(startAndSpread(members.count, SAMPLE_SIZE), (index) => members.at(index));

/** The first few positions that a filter tested and did not keep. Both lists are ascending. */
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

/**
 * A sample of the step's input may miss a rare cell of the constant's type. So a filter's matches
 * are sampled too, for `===`, and the records that it dropped, for `!==`.
 */
function* positionsToCheck(step: QueryStep, before: Positions, after: Positions): Iterable<number> {
  yield* sampleOf(before);
  if (step.kind !== 'where') return;
  yield* sampleOf(after);
  yield* firstDropped(before, after);
}

function* allOf(members: Positions): Iterable<number> {
  for (let index = 0; index < members.count; index++) yield members.at(index);
}

function* checkRecords(checker: EqualityChecker, list: Node, positions: Iterable<number>): Task {
  for (const position of positions) {
    if (checker.isDone) return;
    checker.check(list.children!.at(position));
    yield;
  }
}

export function* impossibleEqualities({ steps, lineage }: Query): Task<string[]> {
  const warnings = new Set<string>();
  for (const [index, step] of steps.entries()) {
    const checker = new EqualityChecker(...expressionsOf(step));
    if (checker.isDone) continue;
    const { list, members } = lineage[index]!.stage;
    const after = lineage[index + 1]!.stage.members;
    yield* checkRecords(checker, list, positionsToCheck(step, members, after));
    if (checker.warnings.length === 0) continue;
    const checksAll = members.count <= MAX_CHECKED_RECORDS;
    if (checksAll) yield* checkRecords(checker, list, allOf(members));
    const caveat = checksAll ? '' : ' (in a sample of the records)';
    for (const warning of checker.warnings) warnings.add(warning + caveat);
  }
  return [...warnings];
}
