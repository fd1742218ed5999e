// Worker threads. Their answers are fetched, not awaited, so that a scan needs no event loop.
import { availableParallelism } from 'node:os';
import type { MessagePort, Worker } from 'node:worker_threads';
import { library } from '#core/runtime/libraries.js';
import { startWorker } from '#core/runtime/workers.js';
import type { Answer, Request, WorkerSetup } from './messages.js';

const MAX_HELPERS = 7;
/** A helper is kept this long for the next scan. */
const IDLE_MS = 5000;
/** Records are short-lived, so a larger young generation would only take memory. */
const YOUNG_GENERATION_MB = 8;

const idle = new Set<Helper>();
let sharedCount: Int32Array | undefined;

const answerCount = () => (sharedCount ??= new Int32Array(new SharedArrayBuffer(4)));

export class Helper {
  readonly #worker: Worker;
  readonly #port: MessagePort;
  /** For each request that has no answer yet, what to do with it. */
  readonly #expected: ((answer: Answer) => void)[] = [];
  #hasExited = false;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor() {
    const { MessageChannel } = library('node:worker_threads');
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#worker = startWorker('query', {
      workerData: { port: port2, answerCount: answerCount() } satisfies WorkerSetup,
      transferList: [port2],
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.#worker.on('error', () => {});
    this.#worker.on('exit', () => (this.#hasExited = true));
    this.#worker.unref();
  }

  get unansweredCount(): number {
    return this.#expected.length;
  }

  ask(request: Request, onAnswer: (answer: Answer) => void): void {
    this.#port.postMessage(request);
    this.#expected.push(onAnswer);
  }

  /** Hands on the answers that have come. Those that never will are failures. */
  collect(): void {
    const { receiveMessageOnPort } = library('node:worker_threads');
    while (this.#expected.length > 0) {
      const answer = receiveMessageOnPort(this.#port)?.message as Answer | undefined;
      if (!answer && !this.#hasExited) return;
      this.#expected.shift()!(answer ?? { takenCount: 0, hasFailed: true });
    }
  }

  hire(): this {
    idle.delete(this);
    clearTimeout(this.#idleTimer);
    return this;
  }

  /** One that is still at work is stopped: that may be a test that never ends. */
  release(): void {
    if (this.#expected.length > 0 || this.#hasExited) return this.#stop();
    idle.add(this);
    this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS).unref();
  }

  #stop(): void {
    idle.delete(this);
    this.#port.close();
    void this.#worker.terminate();
  }
}

/** One for each core but this thread's, or none where threads cannot be started. */
export function hireHelpers(): Helper[] {
  // Deno's threads do not share file descriptors.
  if ('deno' in process.versions) return [];
  const count = Math.min(MAX_HELPERS, availableParallelism() - 1);
  const helpers = [...idle].slice(0, count).map((helper) => helper.hire());
  try {
    while (helpers.length < count) helpers.push(new Helper());
  } catch {
    // This thread does all of the work then.
  }
  return helpers;
}

/** Collects the helpers' answers. If there are none yet, it blocks for one, at most `timeoutMs`. */
export function awaitAnswers(helpers: readonly Helper[], timeoutMs: number): void {
  const unanswered = () => helpers.reduce((sum, helper) => sum + helper.unansweredCount, 0);
  const [countBefore, unansweredBefore] = [Atomics.load(answerCount(), 0), unanswered()];
  for (const helper of helpers) helper.collect();
  if (unanswered() === unansweredBefore) Atomics.wait(answerCount(), 0, countBefore, timeoutMs);
}
