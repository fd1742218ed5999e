// The pool of worker threads for scans. Their answers are polled, so a scan needs no event loop.
import { availableParallelism } from 'node:os';
import { Mailbox, pollOrWait, sharedIntegers } from '#core/runtime/mailbox.js';
import type { Answer, Request } from './messages.js';

const MAX_WORKERS = 7;
/** An idle worker is kept this long for the next scan. */
const IDLE_MS = 5000;
/** Records are short-lived, so a larger young generation would only take memory. */
const WORKER_OPTIONS = { resourceLimits: { maxYoungGenerationSizeMb: 8 } };

const idle = new Set<ScanWorker>();
let sharedCount: Int32Array | undefined;

/** All workers share one counter, so that a blocked thread can wait for any of them. */
const answerCount = () => (sharedCount ??= sharedIntegers(1));

export class ScanWorker {
  readonly #mailbox: Mailbox<Answer>;
  /** The callbacks of the requests that have no answer yet, oldest first. */
  readonly #pending: ((answer: Answer) => void)[] = [];
  #hasExited = false;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor() {
    this.#mailbox = new Mailbox('query', {}, WORKER_OPTIONS, answerCount());
    this.#mailbox.worker.on('exit', () => (this.#hasExited = true));
  }

  get unansweredCount(): number {
    return this.#pending.length;
  }

  ask(request: Request, onAnswer: (answer: Answer) => void): void {
    this.#mailbox.port.postMessage(request);
    this.#pending.push(onAnswer);
  }

  /** Passes each answer to its callback. If the worker has exited, the other requests fail. */
  collect(): void {
    while (this.#pending.length > 0) {
      const answer = this.#mailbox.receive();
      if (!answer && !this.#hasExited) return;
      this.#pending.shift()!(answer ?? { takenCount: 0, hasFailed: true });
    }
  }

  acquire(): this {
    idle.delete(this);
    clearTimeout(this.#idleTimer);
    return this;
  }

  /** Returns the worker to the pool. A busy one is terminated: its test may never end. */
  release(): void {
    if (this.#pending.length > 0 || this.#hasExited) return this.#stop();
    idle.add(this);
    this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS).unref();
  }

  #stop(): void {
    idle.delete(this);
    this.#mailbox.port.close();
    void this.#mailbox.worker.terminate();
  }
}

/** One worker for each core but this thread's, or none where threads cannot be started. */
export function acquireWorkers(): ScanWorker[] {
  // Deno's threads do not share file descriptors.
  if ('deno' in process.versions) return [];
  const count = Math.min(MAX_WORKERS, availableParallelism() - 1);
  const workers = [...idle].slice(0, count).map((worker) => worker.acquire());
  try {
    while (workers.length < count) workers.push(new ScanWorker());
  } catch {
    // This thread does all of the work then.
  }
  return workers;
}

/** Collects the workers' answers. If there are none yet, blocks for `timeoutMs` at most. */
export function waitForAnswers(workers: readonly ScanWorker[], timeoutMs: number): void {
  const unanswered = () => workers.reduce((sum, worker) => sum + worker.unansweredCount, 0);
  function collectAll(): boolean {
    const before = unanswered();
    for (const worker of workers) worker.collect();
    return unanswered() !== before;
  }
  pollOrWait(answerCount(), collectAll, timeoutMs);
}
