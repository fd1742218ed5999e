import { messageOf } from '#core/errors.js';
import type { Progress } from '#core/task.js';
import type { Input } from './input/input.js';

/** Leaves the processor to the first frame. */
const START_DELAY_MS = 20;
const CATCH_UP_BYTES = 32 * 2 ** 20;

export type ScannedInput = Pick<Input, 'bytes' | 'ended' | 'failure'>;

/** Keeps an index abreast of its input, in slices between which keys are handled. */
export abstract class BackgroundScan {
  /** Whether the index is as complete as it will get, unless a followed file grows. */
  done = false;
  /** Why scanning stopped before the end. */
  failure: string | undefined;
  /** The size that the input had when all of it was last scanned. */
  protected scannedSize = -1;

  #cancelStep: (() => void) | undefined;
  readonly #waiting: (() => void)[] = [];

  constructor(protected readonly input: ScannedInput) {}

  /** The offset up to which the index holds. */
  abstract get position(): number;

  /** Scans about this many bytes on this thread. */
  protected abstract scan(budget: number): void;

  /** What is done between two looks at the keyboard. */
  protected abstract step(): void;

  get progress(): Progress | undefined {
    if (this.done) return undefined;
    const { ended, bytes } = this.input;
    const done = this.position;
    return ended ? { label: 'Indexing', done, total: bytes.size } : { label: 'Reading', done };
  }

  protected get hasWork(): boolean {
    return !this.done && (this.scannedSize < this.input.bytes.size || this.input.ended);
  }

  /** Resolves when the index has next changed. */
  progressed(): Promise<void> {
    return this.done ? Promise.resolve() : new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Scans a stream as it arrives, until its end. */
  async keepUpWith(stream: Input): Promise<void> {
    while (!stream.ended && !this.done) {
      await stream.arrival();
      this.wake();
    }
  }

  /** To be called when the input has grown or ended. */
  wake(): void {
    if (!this.hasWork || this.#cancelStep) return;
    const immediate = setImmediate(() => this.#takeStep());
    this.#cancelStep = () => clearImmediate(immediate);
  }

  /** Indexes all that there is now, on this thread: for code that cannot wait for a count. */
  catchUp(): void {
    if (!this.hasWork) return;
    this.stopWork();
    while (this.hasWork) this.scanHere(CATCH_UP_BYTES);
    queueMicrotask(() => this.report());
  }

  /** Resolves when the input is no longer being read. */
  close(): Promise<void> {
    this.done = true;
    this.report();
    return Promise.resolve();
  }

  /** Scans the head at once, and the rest in the background. */
  protected start(headBytes: number): void {
    this.scanHere(headBytes);
    if (!this.hasWork) return;
    const timer = setTimeout(() => this.#takeStep(), START_DELAY_MS);
    this.#cancelStep = () => clearTimeout(timer);
  }

  protected scanHere(budget: number): void {
    this.guarded(() => this.scan(budget));
  }

  protected guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.failure = messageOf(error);
      this.done = true;
    }
  }

  protected cancelStep(): void {
    this.#cancelStep?.();
    this.#cancelStep = undefined;
  }

  protected stopWork(): void {
    this.cancelStep();
  }

  /** Tells those who wait, and goes on if there is more to do. */
  protected report(): void {
    if (this.done) this.stopWork();
    this.wake();
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  #takeStep(): void {
    this.#cancelStep = undefined;
    this.step();
    this.report();
  }
}
