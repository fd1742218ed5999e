// Finds which live objects lead to a match, so that a search makes rows only for those. It may
// name an object that has no match, since the rows are tested afterwards, but it misses none.
// Stored data is read first, breadth first. Getters and descriptions follow, as each needs a proof.
import type { Pattern } from '#core/search/pattern.js';
import type { Progress, Task } from '#core/task.js';
import type { Reader } from '../reader.js';
import type { Entry } from './entries.js';
import { ObjectScanner, type Gap } from './object-scanner.js';

/** A Map holds about 16 million entries. Beyond this many objects, every row has to be visited. */
const MAX_OBJECTS = 8_000_000;
/** A quick answer allows so much time for proofs, which is enough for a small value. */
const QUICK_PROOFS_MS = 20;
const PROOF_SLICE_MS = 3;

/** A bounded answer stops proving once it is clear that all proofs would take longer than this. */
const MAX_BOUNDED_PROOFS_MS = 12_000;
/** Proofs run for at least this long before their total time is estimated. */
const MIN_BOUNDED_PROOFS_MS = 100;
/** The first proofs are the slowest, so up to this time an estimate may be many times too high. */
const ROUGH_ESTIMATE_MS = 400;
const ROUGH_ESTIMATE_FACTOR = 10;
/** No rough estimate is made from fewer proofs: on a busy machine, the first alone can take long. */
const MIN_ROUGH_ESTIMATE_PROOFS = 10;

/** Every answer covers all stored data. Only a `full` one is sure to cover all computed values. */
export type Thoroughness = 'quick' | 'bounded' | 'full';

export class MatchIndex {
  /** It has stopped for good, and rules nothing out. */
  hasGivenUp = false;
  /** Some quick answer has been given while proofs were left. */
  hasAnsweredEarly = false;
  readonly #reader: Reader;
  readonly #scanner: ObjectScanner;
  /** The step that is under way. It belongs to no job, since any of them may be cancelled. */
  #step: { readonly task: Task; readonly isProof: boolean } | undefined;
  #proofsMs = 0;
  #tasksDone = 0;

  constructor(reader: Reader, pattern: Pattern) {
    this.#reader = reader;
    this.#scanner = new ObjectScanner(reader, pattern);
  }

  get gaps(): ReadonlySet<Gap> {
    return this.#scanner.gaps;
  }

  get hasProofsLeft(): boolean {
    return this.waitingProofs > 0 || this.#step?.isProof === true;
  }

  entryOf(object: object): Entry | undefined {
    return this.#scanner.entries.get(object);
  }

  /** Queues the object for the next `update`, if it has not been reached yet. */
  addRoot(object: object): Entry {
    return this.#scanner.entries.reach(object);
  }

  /** Reads what the roots lead to. Several jobs may do so in turns. */
  *update(thoroughness: Thoroughness): Task {
    try {
      while (!this.hasGivenUp && (this.#step ??= this.#nextStep(thoroughness))) {
        const { task, isProof } = this.#step;
        const started = performance.now();
        if (task.next().done) this.#step = undefined;
        if (isProof) this.#proofsMs += performance.now() - started;
        this.hasGivenUp = this.#scanner.entries.size > MAX_OBJECTS;
        if (this.#step || isProof) yield this.#progress(isProof);
      }
      this.#scanner.finishTests();
      this.hasAnsweredEarly ||= this.hasProofsLeft;
    } catch (error) {
      this.hasGivenUp = true;
      throw error;
    }
  }

  get waitingProofs(): number {
    return this.#scanner.calls.waitingCount + this.#scanner.deferredTasks.length;
  }

  get #doneProofs(): number {
    return this.#scanner.calls.doneCount + this.#tasksDone;
  }

  #progress(isProof: boolean): Progress {
    if (!isProof) return { label: 'Searching', done: this.#scanner.entries.size };
    const done = this.#doneProofs;
    return { label: 'Searching getters', done, total: done + this.waitingProofs };
  }

  #nextStep(thoroughness: Thoroughness) {
    const { unread, privateFields } = this.#scanner;
    if (unread.length > 0) return { task: this.#readLevel(), isProof: false };
    if (!privateFields.isEmpty) return { task: privateFields.run(), isProof: false };
    const isDue = this.waitingProofs > 0 && this.#hasTimeForProofs(thoroughness);
    return isDue ? { task: this.#prove(), isProof: true } : undefined;
  }

  #hasTimeForProofs(thoroughness: Thoroughness): boolean {
    const spentMs = this.#proofsMs;
    if (thoroughness === 'quick') return spentMs < QUICK_PROOFS_MS;
    if (thoroughness === 'full' || spentMs < MIN_BOUNDED_PROOFS_MS) return true;
    const done = this.#doneProofs;
    const estimateMs = (spentMs * (done + this.waitingProofs)) / Math.max(1, done);
    if (spentMs >= ROUGH_ESTIMATE_MS) return estimateMs < MAX_BOUNDED_PROOFS_MS;
    if (done < MIN_ROUGH_ESTIMATE_PROOFS) return true;
    return estimateMs < MAX_BOUNDED_PROOFS_MS * ROUGH_ESTIMATE_FACTOR;
  }

  *#readLevel(): Task {
    const level = this.#scanner.unread;
    this.#scanner.unread = [];
    let position = 0;
    const upcoming = (steps: number) => level[position + steps]?.object;
    for (; position < level.length; position++) {
      const rest = this.#scanner.read(level[position]!);
      if (rest) {
        this.#reader.ahead?.expect(upcoming);
        yield* rest;
      }
      if (this.#scanner.shouldPause()) yield;
    }
  }

  *#prove(): Task {
    const { calls, deferredTasks } = this.#scanner;
    if (calls.waitingCount > 0) return yield* calls.runBatch();
    const deadline = performance.now() + PROOF_SLICE_MS;
    const upcoming = (steps: number) => deferredTasks.at(steps)?.object;
    while (deferredTasks.length > 0 && performance.now() < deadline) {
      this.#reader.ahead?.expect(upcoming);
      yield* deferredTasks.at(0)!.task;
      deferredTasks.drop(1);
      this.#tasksDone++;
    }
  }
}
