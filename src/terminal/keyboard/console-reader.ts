// On Windows only libuv's own reading gives arrows and UTF-8, and that needs an event loop.
// While the program's is blocked, a worker's does it.
import type { MessagePort } from 'node:worker_threads';
import { library } from '#core/runtime/libraries.js';
import { startWorker } from '#core/runtime/workers.js';

const STOP_PATIENCE_MS = 2000;

export interface ReaderData {
  /** Gives the keys, and `null` when the console is gone. Any message stops the reading. */
  readonly port: MessagePort;
  /** Counts what the worker has posted. */
  readonly posted: Int32Array;
  /** Becomes 1 when the worker has stopped reading. */
  readonly stopped: Int32Array;
}

const sharedNumber = () => new Int32Array(new SharedArrayBuffer(4));

export class ConsoleReader {
  readonly #port: MessagePort;
  readonly #posted = sharedNumber();
  readonly #stopped = sharedNumber();
  #taken = 0;

  constructor() {
    const { port1, port2 } = new (library('node:worker_threads').MessageChannel)();
    const workerData: ReaderData = { port: port2, posted: this.#posted, stopped: this.#stopped };
    startWorker('console', { workerData, transferList: [port2] })
      .on('error', () => {})
      .unref();
    this.#port = port1;
  }

  /** The next keys, if they come within `waitMs`, or `null` when the console is gone. */
  read(waitMs: number): Uint8Array | null | undefined {
    Atomics.wait(this.#posted, 0, this.#taken, waitMs);
    const received = library('node:worker_threads').receiveMessageOnPort(this.#port);
    if (received) this.#taken++;
    return received?.message as Uint8Array | null | undefined;
  }

  /** Keys are the next reader's when this returns. */
  stop(): void {
    this.#port.postMessage('stop');
    Atomics.wait(this.#stopped, 0, 0, STOP_PATIENCE_MS);
    this.#port.close();
  }
}
