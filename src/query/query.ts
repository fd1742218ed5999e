// A query is a list and a chain of steps. Each step keeps its result, which is the next one's input.
import { type Task, mapSteps, type Step } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { completeProjection } from './columns/every-field.js';
import { projectionOf, type Projection } from './columns/projection.js';
import type { Field } from './fields.js';
import type { Group } from './groups/group-list.js';
import type { Grouping } from './groups/grouping.js';
import { countBelow, type Positions } from './positions.js';
import { resultNode, rowsOf } from './result-node.js';
import { filterJob, FilterStage } from './stages/filter.js';
import { GroupStage } from './stages/group.js';
import { LimitStage } from './stages/limit.js';
import { SortStage } from './stages/sort.js';
import { wholeList, type Stage } from './stages/stage.js';
import { equalsStep, type QueryStep } from './steps.js';
import { asList } from './lists.js';
import { KeyOrderStage } from './stages/key-order.js';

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

/** The fields that the records show. */
interface Choice {
  projection: Projection;
  /** If it was made by hiding: it then gains the other fields that this stage's records have. */
  readonly hiding?: { readonly stage: Stage; readonly fields: readonly Field[] };
}

interface Link {
  readonly stage: Stage;
  readonly previous?: Query;
  readonly step?: QueryStep;
  readonly choice?: Choice;
  /** The latest group step, with the query that it was added to. */
  readonly grouping?: { readonly stage: GroupStage; readonly step: Grouping; readonly of: Query };
}

export class Query {
  /** The result: the list's own children with their own keys, growing while `run` goes on. */
  readonly node: Node;
  readonly steps: readonly QueryStep[];
  readonly #chain: Chain;
  readonly #link: Link;
  #state: 'unfinished' | 'finished' | 'stopped' = 'unfinished';
  #waiting: (() => void)[] = [];
  #seen: { order?: Positions; projection?: Projection; epoch: number } = { epoch: 0 };
  #revision = 0;

  /** A node that is not a list is taken as a list of one record. */
  static over(input: Node, options: QueryOptions = {}): Query {
    const list = asList(input);
    const stage = wholeList(list, options.isLoading);
    return new Query({ ...options, input, list }, { stage });
  }

  constructor(chain: Chain, link: Link) {
    const { stage, choice, previous, step } = link;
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
    const result = {
      stage,
      get projection() {
        return choice?.projection;
      },
    };
    this.node = previous ? resultNode(result, growth) : chain.list;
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

  /** This query and those before it, first to last. */
  get lineage(): Query[] {
    return [...(this.previous?.lineage ?? []), this];
  }

  /** The records or groups of the result, with their types. */
  get stage(): Stage {
    return this.#link.stage;
  }

  /** The only fields that its rows show, if not all. */
  get projection(): Projection | undefined {
    return this.#link.choice?.projection;
  }

  get runsUserCode(): boolean {
    return this.steps.some(({ kind }) => kind === 'where');
  }

  /** Changes when rows move or change, but not when rows are appended. */
  get revision(): number {
    const { order, epoch } = this.#link.stage;
    const [seen, { projection }] = [this.#seen, this];
    if (order !== seen.order || epoch !== seen.epoch || projection !== seen.projection) {
      this.#seen = { order, epoch, projection };
      this.#revision++;
    }
    return this.#revision;
  }

  /** The query with one more step. Throws if the step is JavaScript that does not compile. */
  with(step: QueryStep): Query {
    const last = this.#link.step;
    if (step.kind === 'type' && last && last.kind !== 'type') {
      return this.previous!.with(step).with(last);
    }
    if (step.kind === 'key-order' && this.list !== this.input) {
      const { input: list, isLoading } = this.#chain;
      return new Query({ ...this.#chain, list }, { stage: wholeList(list, isLoading) }).with(step);
    }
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

  get grouping(): Grouping | undefined {
    return this.#link.grouping?.step;
  }

  /** The query whose records were grouped, or this one if they were not. */
  get ungrouped(): Query {
    return this.#link.grouping?.of ?? this;
  }

  /** The total of all groups' counts. */
  get groupedCount(): number {
    return this.#link.grouping?.stage.shown.recordCount ?? 0;
  }

  /** The largest count, or the largest size of the figure with this index. */
  largestOfGroups(figure?: number): number {
    return this.#link.grouping?.stage.shown.largest(figure) ?? 0;
  }

  /** Only for a query that `isGrouped`. */
  groupAt(index: number): Group {
    return this.#link.grouping!.stage.shown.groupAt(this.positionAt(index));
  }

  /** The records of a group: the steps before the grouping, and those that keep its values. */
  drillInto(index: number): Query {
    const { step, of } = this.#link.grouping!;
    const { keys, values } = this.groupAt(index);
    return of.withAll(step.by.map((by, at) => equalsStep(by, keys[at] ?? null, values[at]!)));
  }

  /** What was guessed or could not be read. Escaped. Ask once it has run. */
  get warnings(): string[] {
    const ofStages = this.#stages.map(({ typesInUse, warnings = [] }) => {
      return [...(typesInUse?.warnings ?? []), ...warnings];
    });
    return [...new Set(ofStages.flat())];
  }

  /** Those that run. A sort directly before another does not, since that one takes over its work. */
  get #stages(): Stage[] {
    const all = [...new Set(this.lineage.map(({ stage }) => stage))];
    return all.filter(
      (stage, at) => !(stage instanceof SortStage && all[at + 1] instanceof SortStage),
    );
  }

  #changesFor(step: QueryStep): Partial<Link> {
    const { stage: input } = this.#link;
    switch (step.kind) {
      case 'figure':
        return {};
      case 'type':
        return { stage: { ...input, types: input.types.withChoice(step.field, step.notation) } };
      case 'columns':
        return { choice: { projection: projectionOf(step.fields) } };
      case 'hide':
        return { choice: this.#choiceWithout(step.field, step.rest) };
      case 'sort':
        return { stage: new SortStage(input, step) };
      case 'key-order':
        return { stage: new KeyOrderStage(input, step.descending) };
      case 'limit':
        return { stage: new LimitStage(input, step.count) };
      case 'group': {
        const stage = new GroupStage(input, step);
        return { stage, choice: undefined, grouping: { stage, step, of: this } };
      }
      default:
        return { stage: new FilterStage(input, filterJob(step, input.list, this.#chain.scope)) };
    }
  }

  #choiceWithout(field: Field, rest: readonly Field[]): Choice {
    const { choice, stage } = this.#link;
    const projection = projectionOf(rest, choice?.projection.keepsOtherItems);
    if (this.isGrouped || (choice && !choice.hiding)) return { projection };
    const before = choice?.hiding ?? { stage, fields: [] };
    return { projection, hiding: { stage: before.stage, fields: [...before.fields, field] } };
  }

  *#update(): Task {
    this.#state = 'unfinished';
    try {
      yield* mapSteps(this.#complete(), (step) => this.#pause(step));
      this.#state = 'finished';
    } finally {
      if (this.#state === 'unfinished') this.#state = 'stopped';
      this.#wake();
    }
  }

  *#complete(): Task {
    const { stage, choice } = this.#link;
    do {
      yield* stage.update(Infinity);
    } while (yield* this.#haveTypesChanged());
    if (!choice?.hiding) return;
    const before = choice.projection;
    const after = yield* completeProjection(
      choice.hiding.stage,
      before.fields,
      choice.hiding.fields,
    );
    const isSame =
      after.fields.length === before.fields.length &&
      after.keepsOtherItems === before.keepsOtherItems;
    if (!isSame) choice.projection = after;
  }

  /** A stage reads by types that are guesses, and notes the cells that put them in doubt. */
  *#haveTypesChanged(): Task<boolean> {
    const inUse = this.#stages.flatMap(({ typesInUse }) => typesInUse ?? []);
    for (const types of inUse) yield* types.verify();
    for (const types of inUse) if (yield* types.isOutdated()) return true;
    return false;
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
