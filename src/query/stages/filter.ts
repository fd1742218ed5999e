import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import {
  checkPredicate,
  throwIfPredicateFailed,
  type PredicateStatus,
  failureWarnings,
} from '../expression/predicate.js';
import { NumberList, type Positions } from '../positions.js';
import { scan, type Job } from '../scan/scan.js';
import type { FilterStep, Sort } from '../steps.js';
import { typedFieldsOfKey } from '../groups/grouping.js';
import type { EqualsWork } from '../work/groups.js';
import type { MatchWork } from '../work/match.js';
import type { Matches, WhereWork } from '../work/where.js';
import type { ColumnTypes } from '../types/column-types.js';
import { TypesInUse } from '../types/types-in-use.js';
import type { Stage } from './stage.js';
import { linesPassedOver } from '../log-lines.js';

const ROWS_PER_STEP = 100_000;

type FilterJob = Job<WhereWork | MatchWork | EqualsWork>;

export function matchWork({ source, wasForcedPlain }: Pattern, list: Node['children']): MatchWork {
  const layout = list?.file?.layout;
  const header = layout?.kind === 'csv' ? layout.names : undefined;
  return { kind: 'match', source, asPlainText: wasForcedPlain, header };
}

/** Throws if the step is JavaScript that cannot be a predicate. */
export function filterJob(step: FilterStep, list: Node, scope: Scope): FilterJob {
  const label = 'Filtering';
  if (step.kind === 'match') return { label, work: matchWork(step.pattern, list.children) };
  if (step.kind === 'equals') {
    return { label, work: { kind: 'equals', by: step.by, key: step.key } };
  }
  const { expression } = step;
  const { fields, mayLoop, isSelfContained } = checkPredicate(expression, scope, list);
  const work = { kind: 'where', expression, fields, mayLoop } as const;
  return { label, work, scope, needsThisThread: !isSelfContained };
}

function typesInUseBy(work: FilterJob['work'], input: Stage): TypesInUse {
  if (work.kind === 'equals') {
    return new TypesInUse(input, { typed: typedFieldsOfKey(work.by), untyped: [work.by.field] });
  }
  return new TypesInUse(input, {
    typed: [],
    test: work.kind === 'where' ? work.expression : undefined,
  });
}

/** The records of its input that pass a test, in the order that they have there. */
export class FilterStage implements Stage {
  members = new NumberList();
  order: Positions | undefined;
  epoch = 0;
  readonly typesInUse: TypesInUse;
  readonly #input: Stage;
  #inputEpoch: number;
  readonly #job: FilterJob;
  #testedCount = 0;
  #linesWithoutFields = 0;
  readonly #status: PredicateStatus = {};
  /** The order of the input from which `order` was made. */
  #followedOrder: Positions | undefined;

  constructor(input: Stage, job: FilterJob) {
    this.#input = input;
    this.#job = job;
    this.#inputEpoch = input.epoch;
    this.typesInUse = typesInUseBy(job.work, input);
    if (input.sorts.length > 0) this.order = new NumberList();
  }

  get list(): Node {
    return this.#input.list;
  }

  get types(): ColumnTypes {
    return this.#input.types;
  }

  get sorts(): readonly Sort[] {
    return this.#input.sorts;
  }

  get warnings(): readonly string[] {
    return [...linesPassedOver(this.#linesWithoutFields), ...failureWarnings(this.#status)];
  }

  *update(wanted: number): Task {
    const input = this.#input;
    yield* input.update(Infinity);
    const hasNewTypes = yield* this.typesInUse.update();
    if (input.epoch !== this.#inputEpoch || hasNewTypes) this.#startAgain();
    const hasEnough = () => !input.order && this.members.count >= wanted;
    if (hasEnough()) return;
    const work = { ...this.#job.work, types: this.typesInUse.table };
    yield* scan(input, this.#testedCount, { ...this.#job, work }, (matches, testedCount) => {
      this.#accept(matches);
      this.#testedCount = testedCount;
      return hasEnough();
    });
    if (input.order && input.order !== this.#followedOrder) yield* this.#follow(input.order);
    if (this.members.count === 0) throwIfPredicateFailed(this.#status);
  }

  #startAgain(): void {
    this.members = new NumberList();
    this.#testedCount = 0;
    this.#linesWithoutFields = 0;
    this.#status.failureCount = 0;
    this.#followedOrder = undefined;
    this.#inputEpoch = this.#input.epoch;
    this.epoch++;
  }

  #accept(matches: Matches): void {
    const {
      positions,
      hasAnswered,
      failure,
      failureCount = 0,
      observed,
      linesWithoutFields = 0,
    } = matches;
    this.#status.failureCount = (this.#status.failureCount ?? 0) + failureCount;
    this.#linesWithoutFields += linesWithoutFields;
    if (observed) this.typesInUse.note(observed);
    this.members.append(positions);
    this.#status.hasAnswered ||= hasAnswered;
    this.#status.failure ??= failure;
  }

  *#follow(inputOrder: Positions): Task {
    const members = this.members.view();
    const isMember = new Uint8Array((members.at(-1) ?? 0) + 1);
    for (const position of members) isMember[position] = 1;
    const order = new NumberList();
    for (let index = 0; index < inputOrder.count; index++) {
      const position = inputOrder.at(index);
      if (isMember[position]) order.push(position);
      if (index % ROWS_PER_STEP === 0) yield;
    }
    this.order = order;
    this.#followedOrder = inputOrder;
  }
}
