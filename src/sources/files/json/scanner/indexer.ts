import type { Worker } from 'node:worker_threads';
import { InputError } from '#core/errors.js';
import { startWorker } from '#core/runtime/workers.js';
import { groupDigits } from '#core/text/numbers.js';
import { BackgroundScan, type ScannedInput } from '../../background-scan.js';
import { MAX_INDEX_ENTRIES } from '../../limits.js';
import { JsonIndex } from './json-index.js';
import { INPUT_BYTES } from './protocol.js';
import { initialState, scan, type Batch, type Dialect } from './scan.js';

/** How much the main thread scans before it handles keys again. */
const SLICE_BYTES = 2 ** 20;
/** Less than this would be scanned before a worker had started. */
const WORKER_BYTES = 32 * 2 ** 20;

export interface WorkerJob {
  readonly fd: number;
  readonly size: number;
  readonly state: Float64Array;
}

/** Indexes JSON: the head at once, the rest in slices or in a worker. */
export class Indexer extends BackgroundScan {
  readonly index: JsonIndex;

  #stateBeforeEnd: Float64Array | undefined;
  #worker: Worker | undefined;
  /** Present while the worker scans, and this thread does not. */
  #job: WorkerJob | undefined;
  /** The workers of Deno do not share this thread's descriptors. */
  #mayUseWorker = !('deno' in process.versions);

  constructor(input: ScannedInput, dialect: Dialect) {
    super(input);
    this.index = new JsonIndex(initialState(input.bytes, dialect));
    this.start(input.bytes.size <= SLICE_BYTES ? SLICE_BYTES : INPUT_BYTES);
  }

  get position(): number {
    return this.index.position;
  }

  override wake(): void {
    if (!this.#job) super.wake();
  }

  /** Resumes scanning a file that has grown. Returns whether rows already shown were withdrawn. */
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
    this.scanOnThisThread(SLICE_BYTES);
    this.wake();
    return withdrew;
  }

  override async close(): Promise<void> {
    const worker = this.#worker;
    await super.close();
    await worker?.terminate();
  }

  protected override stopWork(): void {
    super.stopWork();
    void this.#worker?.terminate();
    this.#worker = undefined;
    this.#job = undefined;
  }

  protected step(): void {
    const { fd, size } = this.input.bytes;
    const isLarge = size - this.index.position > WORKER_BYTES;
    if (isLarge && fd !== undefined && !this.#worker && this.#mayUseWorker) this.#startWorker(fd);
    this.scanOnThisThread(SLICE_BYTES);
  }

  protected scan(budget: number): void {
    const { bytes } = this.input;
    this.#accept(scan(bytes, this.index.state, budget), bytes.size);
  }

  /** This thread goes on scanning until the worker is ready to take over. */
  #startWorker(fd: number): void {
    // If the worker fails, this thread either does its work or reports the real error.
    const fallBack = () => {
      this.#mayUseWorker = false;
      this.stopWork();
      this.wake();
    };
    try {
      const worker = startWorker('index');
      this.#worker = worker;
      worker.on('error', fallBack);
      worker.on('message', (message: Batch | 'ready') => {
        if (this.#worker !== worker) return;
        if (message === 'ready') this.#handOver(worker, fd);
        else this.#acceptFromWorker(message);
      });
    } catch {
      fallBack();
    }
  }

  #handOver(worker: Worker, fd: number): void {
    this.cancelStep();
    this.#job = { fd, size: this.input.bytes.size, state: this.index.state };
    worker.postMessage(this.#job);
  }

  #acceptFromWorker(batch: Batch): void {
    this.catchingFailure(() => {
      this.input.bytes.verify?.();
      this.#accept(batch, this.#job!.size);
    });
    if (batch.drained) this.stopWork();
    this.notify();
  }

  #accept(batch: Batch, size: number): void {
    const { bytes, ended, failure } = this.input;
    this.index.apply(batch);
    if (batch.drained) this.scannedSize = size;
    if (batch.fault) {
      this.done = true;
    } else if (this.index.entries > MAX_INDEX_ENTRIES) {
      const limit = groupDigits(MAX_INDEX_ENTRIES);
      throw new InputError(`more large values than the limit of ${limit}`);
    } else if (ended && this.scannedSize === bytes.size) {
      this.index.apply(scan(bytes, batch.state, Infinity, true));
      this.#stateBeforeEnd = batch.state;
      this.failure = failure;
      this.done = true;
    }
  }
}
