// The reads of a search that need the inspector. They wait until many are due, and run in batches.
import { cached } from '#core/cached.js';
import { privateFields, privateFieldsOfAll, privateNames } from '../contents/private-fields.js';
import { runAllPure, runPure, type Call } from '../inspector/pure-calls.js';
import type { Outcome } from '../outcome.js';

const FIRST_BATCH_SIZE = 16;
const MAX_BATCH_SIZE = 2048;
/** A batch grows only while it takes less than this. */
const QUICK_BATCH_MS = 3;
/** A function that V8 has refused this often in a row is not tried on the remaining objects. */
const MAX_REFUSALS_IN_A_ROW = 5;

export interface DeferredCall<Subject> extends Call {
  readonly subject: Subject;
}

interface Queue<Item> {
  items: Item[];
  batchSize: number;
  refusalsInARow: number;
}

const newQueue = <Item>(): Queue<Item> => ({
  items: [],
  batchSize: FIRST_BATCH_SIZE,
  refusalsInARow: 0,
});

/** Calls that wait for their proofs. Those of one topic tend to be all pure or all impure. */
export class DeferredCalls<Subject> {
  readonly #queues = new Map<unknown, Queue<DeferredCall<Subject>>>();
  readonly #due = new Set<Queue<DeferredCall<Subject>>>();
  readonly #accept: (subject: Subject, outcome: Outcome | undefined) => void;

  /** `accept` gets no outcome for a call that may have effects. */
  constructor(accept: (subject: Subject, outcome: Outcome | undefined) => void) {
    this.#accept = accept;
  }

  get isEmpty(): boolean {
    return this.#due.size === 0;
  }

  add(topic: unknown, call: DeferredCall<Subject>): void {
    const queue = cached(this.#queues, topic, newQueue);
    if (queue.refusalsInARow >= MAX_REFUSALS_IN_A_ROW) return this.#accept(call.subject, undefined);
    if (queue.items.push(call) === 1) this.#due.add(queue);
  }

  /** Runs the calls that are waiting now, and pauses after each batch. */
  *run(): Generator<undefined, void> {
    for (const queue of [...this.#due]) {
      this.#due.delete(queue);
      const calls = queue.items.splice(0);
      for (let done = 0; done < calls.length;) {
        done += this.#runBatch(queue, calls.slice(done, done + queue.batchSize));
        yield;
      }
    }
  }

  /** Gives the number of calls that it has dealt with. */
  #runBatch(queue: Queue<unknown>, calls: readonly DeferredCall<Subject>[]): number {
    const started = performance.now();
    const outcomes = this.#outcomesOf(queue, calls);
    if (!outcomes) {
      queue.batchSize = Math.ceil(calls.length / 4);
      return 0;
    }
    const isRefused = outcomes[0] === undefined;
    queue.refusalsInARow = isRefused ? queue.refusalsInARow + 1 : 0;
    if (queue.refusalsInARow >= MAX_REFUSALS_IN_A_ROW) queue.batchSize = MAX_BATCH_SIZE;
    else if (!isRefused && performance.now() - started < QUICK_BATCH_MS) {
      queue.batchSize = Math.min(2 * queue.batchSize, MAX_BATCH_SIZE);
    }
    calls.forEach(({ subject }, index) => this.#accept(subject, outcomes[index]));
    return calls.length;
  }

  /** `undefined` if the batch has to be split. */
  #outcomesOf(queue: Queue<unknown>, calls: readonly Call[]): (Outcome | undefined)[] | undefined {
    if (queue.refusalsInARow >= MAX_REFUSALS_IN_A_ROW) return [];
    if (calls.length > 1) return runAllPure(calls);
    const { fn, receiver, parameters } = calls[0]!;
    return [runPure(fn, receiver, parameters)];
  }
}

/** Instances whose private fields are still to be read. */
export class DeferredPrivateFields<Subject extends { readonly object: object }> {
  readonly #byClass = new Map<readonly string[], Subject[]>();
  readonly #accept: (subject: Subject, value: unknown) => void;

  constructor(accept: (subject: Subject, value: unknown) => void) {
    this.#accept = accept;
  }

  get isEmpty(): boolean {
    return this.#byClass.size === 0;
  }

  add(subject: Subject): void {
    cached(this.#byClass, privateNames(subject.object), () => []).push(subject);
  }

  *run(): Generator<undefined, void> {
    const classes = [...this.#byClass.values()];
    this.#byClass.clear();
    for (const subjects of classes) {
      for (let done = 0, size = FIRST_BATCH_SIZE; done < subjects.length;) {
        const objects = subjects.slice(done, done + size).map(({ object }) => object);
        const batch = privateFieldsOfAll(objects);
        const read = batch.length > 0 ? batch : [privateFields(objects[0]!)];
        for (const fields of read) {
          for (const { value } of fields) this.#accept(subjects[done]!, value);
          done++;
        }
        size = Math.min(2 * read.length, MAX_BATCH_SIZE);
        yield;
      }
    }
  }
}
