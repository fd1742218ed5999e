// A worker thread whose messages can be received without the event loop, as `scry.sync` needs. The
// worker raises a shared counter after each message, and the receiver blocks on that counter.
import type { MessagePort, Worker, WorkerOptions } from 'node:worker_threads';
import { library } from './libraries.js';
import { startWorker } from './workers.js';

/** The worker's end of a mailbox. It is part of the worker's `workerData`. */
export interface Outbox {
  readonly port: MessagePort;
  readonly postCount: Int32Array;
}

export function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

/** For the worker: sends a message, and wakes the receiver. */
export function post({ port, postCount }: Outbox, message: unknown): void {
  port.postMessage(message);
  Atomics.add(postCount, 0, 1);
  Atomics.notify(postCount, 0);
}

/** Calls `poll`. If it finds nothing, blocks until the next `post`, for `waitMs` at most. */
export function pollOrWait(postCount: Int32Array, poll: () => boolean, waitMs: number): void {
  // The count is read first, so that a message that comes during `poll` ends the wait at once.
  const countBefore = Atomics.load(postCount, 0);
  if (!poll() && waitMs > 0) Atomics.wait(postCount, 0, countBefore, waitMs);
}

export class Mailbox<Message> {
  /** It does not keep the process alive, and its errors are ignored unless someone listens. */
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly #postCount: Int32Array;
  readonly #threads = library('node:worker_threads');

  /** Starts dist/NAME-worker.cjs. Mailboxes that share a `postCount` can be waited for together. */
  constructor(name: string, data: object, options?: WorkerOptions, postCount = sharedIntegers(1)) {
    const { port1, port2 } = new this.#threads.MessageChannel();
    const workerData: Outbox = { ...data, port: port2, postCount };
    this.worker = startWorker(name, { ...options, workerData, transferList: [port2] });
    this.worker.on('error', () => {}).unref();
    this.port = port1;
    this.#postCount = postCount;
  }

  /** The next message, or `undefined` if none comes within `waitMs`. */
  receive(waitMs = 0): Message | undefined {
    const { receiveMessageOnPort } = this.#threads;
    let received: { message: unknown } | undefined;
    const poll = () => (received ??= receiveMessageOnPort(this.port)) !== undefined;
    pollOrWait(this.#postCount, poll, waitMs);
    if (waitMs > 0) poll();
    return received?.message as Message | undefined;
  }
}
