import { messageOf } from '#core/errors.js';
import type { Progress } from '#core/task.js';
import type { Input } from './input/input.js';

/** Lets the first frame be drawn before scanning goes on. */
const START_DELAY_MS = 20;
const CATCH_UP_BYTES = 32 * 2 ** 20;

export type ScannedInput = Pick<Input, 'bytes' | 'ended' | 'failure'>;

/** Indexes an input as it arrives, in slices so that keys are handled in between. */
export abstract class BackgroundScan {
  /** Whether the index is as complete as it will get, unless a followed file grows. */
  done = false;
  /** Why scanning stopped before the end. */
  failure: string | undefined;
  /** The input's size when the scan last reached its end. */
  protected scannedSize = -1;

  #cancelStep: (() => void) | undefined;
  readonly #waiting: (() => void)[] = [];

  constructor(protected readonly input: ScannedInput) {}

  /** The offset up to which the input is indexed. */
  abstract get position(): number;

  /** Scans about this many bytes on this thread. */
  protected abstract scan(budget: number): void;

  /** Does one slice of work. Keys are handled between steps. */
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
  async scanStream(stream: Input): Promise<void> {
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

  /** Indexes all available input synchronously, for callers that need a final count. */
  catchUp(): void {
    if (!this.hasWork) return;
    this.stopWork();
    while (this.hasWork) this.scanOnThisThread(CATCH_UP_BYTES);
    queueMicrotask(() => this.notify());
  }

  /** Resolves when the input is no longer being read. */
  close(): Promise<void> {
    this.done = true;
    this.notify();
    return Promise.resolve();
  }

  /** Scans the head at once, and the rest in the background. */
  protected start(headBytes: number): void {
    this.scanOnThisThread(headBytes);
    if (!this.hasWork) return;
    const timer = setTimeout(() => this.#takeStep(), START_DELAY_MS);
    this.#cancelStep = () => clearTimeout(timer);
  }

  protected scanOnThisThread(budget: number): void {
    this.catchingFailure(() => this.scan(budget));
  }

  protected catchingFailure(work: () => void): void {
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

  /** Resolves the `progressed` promises, and schedules the next step if there is one. */
  protected notify(): void {
    if (this.done) this.stopWork();
    this.wake();
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  #takeStep(): void {
    this.#cancelStep = undefined;
    this.step();
    this.notify();
  }
}
