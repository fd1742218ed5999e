// The reads of a search that need the inspector. They wait until many are due, and run in batches.
import { cached } from '#core/cached.js';
import type { Task } from '#core/task.js';
import { privateFields } from '../contents/private-fields.js';
import { readPrivateNamesOfAll } from '../inspector/private-names.js';
import { BATCH_BUDGET_MS, pureCallTask, runAllPure, type Call } from '../inspector/pure-calls.js';
import type { Outcome } from '../outcome.js';
import { runBatch } from '../batched-calls.js';
import { Queue } from './queue.js';
import { BatchSize, MAX_BATCH_SIZE } from '../inspector/batch-size.js';

/** A function that V8 has refused this often in a row is not tried on the remaining objects. */
const MAX_REFUSALS_IN_A_ROW = 5;

interface DeferredCall<Subject> extends Call {
  readonly subject: Subject;
}

/** It gets no outcome for a call that may have effects. */
type Accept<Subject> = (subject: Subject, outcome: Outcome | undefined) => void;

type Outcomes = (Outcome | undefined)[];

/** The calls of one function, which tend to be all pure or all impure. */
class CallQueue<Subject> {
  readonly calls = new Queue<DeferredCall<Subject>>();
  /** The latest call alone took longer than a whole batch may, so it needs the time of `runPure`. */
  isSlow = false;
  readonly #accept: Accept<Subject>;
  readonly #batchSize = new BatchSize();
  #refusalsInARow = 0;

  constructor(accept: Accept<Subject>) {
    this.#accept = accept;
  }

  /** Gives the number of calls that it has dealt with, which is 0 if they must be tried again. */
  *runBatch(): Task<number> {
    const hasGivenUp = this.#refusalsInARow >= MAX_REFUSALS_IN_A_ROW;
    const batch = this.calls.first(hasGivenUp ? MAX_BATCH_SIZE : this.#batchSize.next);
    const outcomes = hasGivenUp ? [] : yield* this.#outcomesOf(batch);
    if (!outcomes) return 0;
    this.calls.drop(batch.length);
    batch.forEach(({ subject }, index) => this.#accept(subject, outcomes[index]));
    return batch.length;
  }

  *#outcomesOf(batch: readonly Call[]): Task<Outcomes | undefined> {
    const outcomes = this.isSlow
      ? yield* this.#runSlowCall(batch[0]!)
      : this.#batchSize.measure(batch.length, () => this.#runQuickCalls(batch));
    if (outcomes) this.#refusalsInARow = outcomes[0] ? 0 : this.#refusalsInARow + 1;
    // Smaller batches find the call that was refused.
    if (!outcomes?.[0]) this.#batchSize.next = Math.ceil(batch.length / 4);
    return outcomes;
  }

  #runQuickCalls(batch: readonly Call[]): Outcomes | undefined {
    if (batch.length > 1) return runBatch(batch);
    const started = performance.now();
    const outcomes = runAllPure(batch);
    this.isSlow = !outcomes && performance.now() - started >= BATCH_BUDGET_MS;
    return this.isSlow ? undefined : (outcomes ?? [undefined]);
  }

  *#runSlowCall(call: Call): Task<Outcomes> {
    const outcome = yield* pureCallTask(call);
    this.isSlow = false;
    return [outcome];
  }
}

/** Calls that wait for their proofs. */
export class DeferredCalls<Subject> {
  waitingCount = 0;
  doneCount = 0;
  readonly #queues = new Map<unknown, CallQueue<Subject>>();
  readonly #waiting = new Set<CallQueue<Subject>>();
  readonly #waitingSlow = new Set<CallQueue<Subject>>();

  /** `batchKey` is the same for the calls of one function, or of closures made from one source. */
  add(batchKey: unknown, call: DeferredCall<Subject>, accept: Accept<Subject>): void {
    const queue = cached(this.#queues, batchKey, () => new CallQueue(accept));
    queue.calls.push(call);
    if (queue.calls.length === 1) this.#waiting.add(queue);
    this.waitingCount++;
  }

  /** The functions take turns. A slow call holds up the program, and so waits for all the others. */
  *runBatch(): Task {
    const turns = this.#waiting.size > 0 ? this.#waiting : this.#waitingSlow;
    const queue = turns.values().next().value!;
    turns.delete(queue);
    const count = yield* queue.runBatch();
    if (queue.calls.length > 0) (queue.isSlow ? this.#waitingSlow : this.#waiting).add(queue);
    this.waitingCount -= count;
    this.doneCount += count;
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

  add(subject: Subject, names: readonly string[]): void {
    cached(this.#byClass, names, () => []).push(subject);
  }

  *run(): Generator<undefined, void> {
    const classes = [...this.#byClass];
    this.#byClass.clear();
    for (const [names, subjects] of classes) {
      const size = new BatchSize();
      for (let done = 0; done < subjects.length; yield) {
        const objects = subjects.slice(done, done + size.next).map(({ object }) => object);
        const read = size.measure(objects.length, () => readPrivateNamesOfAll(objects, names));
        if (read.length === 0) read.push(privateFields(objects[0]!).map(({ value }) => value));
        this.#acceptAll(subjects.slice(done, done + read.length), read);
        done += read.length;
      }
    }
  }

  #acceptAll(subjects: readonly Subject[], values: readonly unknown[][]): void {
    subjects.forEach((subject, index) => {
      for (const value of values[index]!) this.#accept(subject, value);
    });
  }
}
