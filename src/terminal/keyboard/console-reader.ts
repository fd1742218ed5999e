// On Windows, only libuv's console reader reports arrow keys and UTF-8, and it needs an event loop.
// While the program's event loop is blocked, a worker reads the console.
import { Mailbox, sharedIntegers, type Outbox } from '#core/runtime/mailbox.js';

const STOP_TIMEOUT_MS = 2000;

/** The worker posts keys, and `null` when the console is gone. Any message to it stops it. */
export interface ReaderData extends Outbox {
  /** Becomes 1 when the worker has stopped reading. */
  readonly stopped: Int32Array;
}

export class ConsoleReader {
  readonly #stopped = sharedIntegers(1);
  readonly #mailbox = new Mailbox<Uint8Array | null>('console', { stopped: this.#stopped });

  /** The next keys, if they come within `waitMs`, or `null` when the console is gone. */
  read(waitMs: number): Uint8Array | null | undefined {
    return this.#mailbox.receive(waitMs);
  }

  /** Blocks until the worker has stopped, so that the next reader gets all later keys. */
  stop(): void {
    this.#mailbox.port.postMessage('stop');
    Atomics.wait(this.#stopped, 0, 0, STOP_TIMEOUT_MS);
    this.#mailbox.port.close();
  }
}
