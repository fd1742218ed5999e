// A query is a list and a chain of steps. Each step keeps its result, which is the next one's input.
import { type Task, mapSteps, type Step } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import type { Criterion, Field } from './fields.js';
import { countBelow, type Positions } from './positions.js';
import { resultNode, rowsOf } from './result-node.js';
import { filterJob, FilterStage } from './stages/filter.js';
import { GroupStage, type Group } from './stages/group.js';
import { LimitStage } from './stages/limit.js';
import { SortStage } from './stages/sort.js';
import { wholeList, type Stage } from './stages/stage.js';
import { equalsStep, type QueryStep } from './steps.js';
import { asList } from './lists.js';

interface QueryOptions {
  /** The console whose variables a `where` step can use. */
  readonly scope?: Scope;
  /** Whether the list is still being read from an input that will end, such as a file. */
  readonly isLoading?: () => boolean;
}

/** What all queries over one list share. */
interface Chain extends QueryOptions {
  /** The node that was given: the list, or its only record. */
  readonly input: Node;
  readonly list: Node;
  /** Stages are shared, so only one run goes on at a time. */
  running?: Task;
}

interface Link {
  readonly stage: Stage;
  readonly previous?: Query;
  readonly step?: QueryStep;
  readonly columns?: readonly Field[];
  /** The latest group step, with the query that it was added to. */
  readonly grouping?: { readonly stage: GroupStage; readonly field: Criterion; readonly of: Query };
}

export class Query {
  /** The result: the list's own children with their own keys, growing while `run` goes on. */
  readonly node: Node;
  readonly steps: readonly QueryStep[];
  readonly #chain: Chain;
  readonly #link: Link;
  #state: 'unfinished' | 'finished' | 'stopped' = 'unfinished';
  #waiting: (() => void)[] = [];
  #seen: { order?: Positions; epoch: number; revision: number } = { epoch: 0, revision: 0 };

  /** A node that is not a list is taken as a list of one record. */
  static over(input: Node, options: QueryOptions = {}): Query {
    const list = asList(input);
    const stage = wholeList(list, options.isLoading ?? (() => false));
    return new Query({ ...options, input, list }, { stage });
  }

  constructor(chain: Chain, link: Link) {
    const { stage, columns, previous, step } = link;
    this.#chain = chain;
    this.#link = link;
    this.steps = previous && step ? [...previous.steps, step] : [];
    const isGrowing = () => this.#isGrowing;
    const growth = {
      get growing() {
        return isGrowing();
      },
      grown: () => this.#grown(),
    };
    this.node = previous ? resultNode({ stage, columns }, growth) : chain.list;
  }

  get list(): Node {
    return this.#chain.list;
  }

  get input(): Node {
    return this.#chain.input;
  }

  /** The query without its last step. */
  get previous(): Query | undefined {
    return this.#link.previous;
  }

  get runsUserCode(): boolean {
    return this.steps.some(({ kind }) => kind === 'where');
  }

  /** Changes when rows move or change, but not when rows are appended. */
  get revision(): number {
    const { order, epoch } = this.#link.stage;
    const seen = this.#seen;
    if (order !== seen.order || epoch !== seen.epoch) {
      this.#seen = { order, epoch, revision: seen.revision + 1 };
    }
    return this.#seen.revision;
  }

  /** The query with one more step. Throws if the step is JavaScript that does not compile. */
  with(step: QueryStep): Query {
    return new Query(this.#chain, {
      ...this.#link,
      previous: this,
      step,
      ...this.#changesFor(step),
    });
  }

  withAll(steps: readonly QueryStep[]): Query {
    return steps.reduce<Query>((query, step) => query.with(step), this);
  }

  /** Completes the result. After a stop, or when the list has grown, it reads only what is left. */
  *run(): Task {
    stop(this.#chain.running);
    const task = (this.#chain.running = this.#update());
    yield* task;
  }

  /** The position of a row's record among the list's children, or among the groups. */
  positionAt(index: number): number {
    return rowsOf(this.#link.stage).at(index);
  }

  /** The row that shows the record at this position, or -1. */
  indexOf(position: number): number {
    const { order, members } = this.#link.stage;
    if (!order) {
      const index = countBelow(members, position);
      return index < members.count && members.at(index) === position ? index : -1;
    }
    for (let index = 0; index < order.count; index++) {
      if (order.at(index) === position) return index;
    }
    return -1;
  }

  get isGrouped(): boolean {
    return this.#link.grouping !== undefined;
  }

  get groupField(): Criterion | undefined {
    return this.#link.grouping?.field;
  }

  /** The total of all groups' counts. */
  get groupedCount(): number {
    return this.#link.grouping?.stage.recordCount ?? 0;
  }

  get maxGroupCount(): number {
    return this.#link.grouping?.stage.groupAt(0).count ?? 0;
  }

  /** Only for a query that `isGrouped`. */
  groupAt(index: number): Group {
    return this.#link.grouping!.stage.groupAt(this.positionAt(index));
  }

  /** The records of a group: the steps before the grouping, and one that keeps this value. */
  drillInto(index: number): Query {
    const { field, of } = this.#link.grouping!;
    return of.with(equalsStep(field, this.groupAt(index).value));
  }

  #changesFor(step: QueryStep): Partial<Link> {
    const { stage: input } = this.#link;
    switch (step.kind) {
      case 'columns':
        return { columns: step.fields };
      case 'sort':
        return { stage: new SortStage(input, step) };
      case 'limit':
        return { stage: new LimitStage(input, step.count) };
      case 'group': {
        const stage = new GroupStage(input, step.field);
        return { stage, columns: undefined, grouping: { stage, field: step.field, of: this } };
      }
      default:
        return { stage: new FilterStage(input, filterJob(step, input.list, this.#chain.scope)) };
    }
  }

  *#update(): Task {
    this.#state = 'unfinished';
    try {
      yield* mapSteps(this.#link.stage.update(Infinity), (step) => this.#pause(step));
      this.#state = 'finished';
    } finally {
      if (this.#state === 'unfinished') this.#state = 'stopped';
      this.#wake();
    }
  }

  *#pause(step: Step): Task<unknown> {
    this.#wake();
    return yield step;
  }

  get #isGrowing(): boolean {
    if (this.#state !== 'finished') return this.#state === 'unfinished';
    const { step } = this.#link;
    const isFull = step?.kind === 'limit' && this.node.children!.count >= step.count;
    return !isFull && this.list.children?.growing === true;
  }

  #grown(): Promise<void> {
    if (this.#state === 'unfinished') return new Promise((resolve) => this.#waiting.push(resolve));
    return this.list.children?.grown?.() ?? Promise.resolve();
  }

  #wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}

function stop(task: Task | undefined): void {
  try {
    task?.return();
  } catch {
    // A generator that Ctrl+C interrupted stays marked as running, and `return` throws.
  }
}
