import type { Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../../support/errors.js';
import { library } from '../../support/libraries.js';
import { packageFile } from '../../support/package-files.js';
import { groupDigits } from '../../text/numbers.js';
import type { Input } from '../input/input.js';
import { MAX_INDEX_ENTRIES } from '../limits.js';
import { JsonIndex } from './json-index.js';
import { INPUT_BYTES } from './protocol.js';
import { initialState, scan, type Batch, type Dialect } from './scan.js';

/** What the main thread scans between two looks at the keyboard. */
const SLICE_BYTES = 2 ** 20;
/** Less than this would be scanned before a worker had started. */
const WORKER_BYTES = 32 * 2 ** 20;
/** Leaves the processor to the first frame. */
const START_DELAY_MS = 20;

export interface WorkerJob {
  readonly fd: number;
  readonly size: number;
  readonly state: Float64Array;
}

/** Keeps an index abreast of its input: at once for the head, then in slices or in a worker. */
export class Indexer {
  readonly index: JsonIndex;
  /** Whether the index is as complete as it will get, unless a followed file grows. */
  done = false;
  /** Why reading stopped, where that is not the document's own fault. */
  failure: string | undefined;

  #scannedSize = -1;
  #stateBeforeEnd: Float64Array | undefined;
  #worker: Worker | undefined;
  /** Present while the worker scans, and this thread does not. */
  #job: WorkerJob | undefined;
  #workerFailed = false;
  #cancelStep: (() => void) | undefined;
  #waiting: (() => void)[] = [];
  readonly #input: Pick<Input, 'bytes' | 'ended' | 'failure'>;

  constructor(input: Pick<Input, 'bytes' | 'ended' | 'failure'>, dialect: Dialect) {
    this.#input = input;
    this.index = new JsonIndex(initialState(input.bytes, dialect));
    this.#scanHere(input.bytes.size <= SLICE_BYTES ? SLICE_BYTES : INPUT_BYTES);
    if (!this.#hasWork) return;
    const timer = setTimeout(() => this.#step(), START_DELAY_MS);
    this.#cancelStep = () => clearTimeout(timer);
  }

  get #hasWork(): boolean {
    return !this.done && (this.#scannedSize < this.#input.bytes.size || this.#input.ended);
  }

  /** Resolves when the index has next changed. */
  progressed(): Promise<void> {
    return this.done ? Promise.resolve() : new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** To be called when the input has grown or ended. */
  wake(): void {
    if (!this.#hasWork || this.#job || this.#cancelStep) return;
    const immediate = setImmediate(() => this.#step());
    this.#cancelStep = () => clearImmediate(immediate);
  }

  /** Takes back the end of a file that has grown. Says whether that withdrew rows already shown. */
  reopen(): boolean {
    const { index } = this;
    const stateBeforeEnd = this.#stateBeforeEnd;
    if (!stateBeforeEnd) return false;
    const { fault } = index;
    const { count } = index.extent(index.top)!;
    index.rewind(stateBeforeEnd);
    this.#stateBeforeEnd = undefined;
    this.done = false;
    const withdrew = fault !== undefined || index.extent(index.top)!.count < count;
    this.#scanHere(SLICE_BYTES);
    this.wake();
    return withdrew;
  }

  /** Indexes all that there is now, on this thread: for code that cannot wait for a count. */
  catchUp(): void {
    if (!this.#hasWork) return;
    this.#stopWork();
    while (this.#hasWork) this.#scanHere(WORKER_BYTES);
    queueMicrotask(() => this.#report());
  }

  /** Resolves when no other thread reads the input any more. */
  async close(): Promise<void> {
    const worker = this.#worker;
    this.done = true;
    this.#report();
    await worker?.terminate();
  }

  #stopWork(): void {
    this.#cancelStep?.();
    this.#cancelStep = undefined;
    void this.#worker?.terminate();
    this.#worker = undefined;
    this.#job = undefined;
  }

  #step(): void {
    this.#cancelStep = undefined;
    const { fd, size } = this.#input.bytes;
    const isMuch = size - this.index.position > WORKER_BYTES;
    if (isMuch && fd !== undefined && !this.#worker && !this.#workerFailed) this.#startWorker(fd);
    this.#scanHere(SLICE_BYTES);
    this.#report();
  }

  #scanHere(budget: number): void {
    const { bytes } = this.#input;
    this.#guarded(() => this.#accept(scan(bytes, this.index.state, budget), bytes.size));
  }

  /** This thread goes on scanning until the worker is ready to take over. */
  #startWorker(fd: number): void {
    // Whatever stopped the worker, this thread can do its work, or say what is wrong.
    const carryOnHere = () => {
      this.#workerFailed = true;
      this.#stopWork();
      this.wake();
    };
    try {
      const { Worker } = library('node:worker_threads');
      const worker = new Worker(packageFile('dist/index-worker.cjs'), { execArgv: [], env: {} });
      this.#worker = worker;
      worker.on('error', carryOnHere);
      worker.on('message', (message: Batch | 'ready') => {
        if (this.#worker !== worker) return;
        if (message === 'ready') this.#handOver(worker, fd);
        else this.#acceptFromWorker(message);
      });
    } catch {
      carryOnHere();
    }
  }

  #handOver(worker: Worker, fd: number): void {
    this.#cancelStep?.();
    this.#cancelStep = undefined;
    this.#job = { fd, size: this.#input.bytes.size, state: this.index.state };
    worker.postMessage(this.#job);
  }

  #acceptFromWorker(batch: Batch): void {
    this.#guarded(() => {
      this.#input.bytes.verify?.();
      this.#accept(batch, this.#job!.size);
    });
    if (batch.drained) this.#stopWork();
    this.#report();
  }

  #accept(batch: Batch, size: number): void {
    const { bytes, ended, failure } = this.#input;
    this.index.apply(batch);
    if (batch.drained) this.#scannedSize = size;
    if (batch.fault) {
      this.done = true;
    } else if (this.index.entries > MAX_INDEX_ENTRIES) {
      const limit = groupDigits(MAX_INDEX_ENTRIES);
      throw new InputError(`more large values than the limit of ${limit}`);
    } else if (ended && this.#scannedSize === bytes.size) {
      this.index.apply(scan(bytes, batch.state, Infinity, true));
      this.#stateBeforeEnd = batch.state;
      this.failure = failure;
      this.done = true;
    }
  }

  #guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failure = messageOf(error);
      this.done = true;
    }
  }

  #report(): void {
    if (this.done) this.#stopWork();
    this.wake();
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
