import { dirname } from 'node:path';
import { Mailbox, sharedIntegers } from '#core/runtime/mailbox.js';
import { checkPrivate } from '../system/private-folder.js';
import { createRunState } from '../keyboard/interrupt-protocol.js';
import { RECEIVED, UNSENT } from './link-protocol.js';
import { encode, type ToProgram, type ToScreen } from './protocol.js';

/** The program's end of the socket. It works the same with and without the event loop. */
export class Link {
  readonly runState = createRunState();
  readonly #counts = sharedIntegers(2);
  readonly #mailbox: Mailbox<ToProgram>;
  readonly #onMessage: (message: ToProgram) => void;
  #isClosed = false;

  constructor(address: string, onMessage: (message: ToProgram) => void) {
    checkPrivate(dirname(address));
    this.#onMessage = onMessage;
    this.#mailbox = new Mailbox('link', { address, counts: this.#counts, runState: this.runState });
    this.#mailbox.worker.on('error', (error) => onMessage({ type: 'lost', cause: error.message }));
    this.#mailbox.port.on('message', (message: ToProgram) => this.#deliver(message)).unref();
  }

  /** How many characters the screen has yet to read. */
  get unsent(): number {
    return this.#isClosed ? 0 : Atomics.load(this.#counts, UNSENT);
  }

  keepProgramAlive(isWanted: boolean): void {
    if (isWanted) this.#mailbox.port.ref();
    else this.#mailbox.port.unref();
  }

  send(message: ToScreen): void {
    if (this.#isClosed) return;
    const line = encode(message);
    Atomics.add(this.#counts, UNSENT, line.length);
    this.#mailbox.port.postMessage(line);
  }

  /** Delivers the messages that have come, after waiting up to `waitMs` for the first. */
  poll(waitMs: number): void {
    let message = this.#mailbox.receive(waitMs);
    while (message && !this.#isClosed) {
      this.#deliver(message);
      message = this.#mailbox.receive();
    }
  }

  /** Blocks until more has been sent, for up to `waitMs`. */
  waitForSending(waitMs: number): void {
    const { unsent } = this;
    if (unsent > 0) Atomics.wait(this.#counts, UNSENT, unsent, waitMs);
  }

  /** The worker sends what is left, and ends. */
  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#mailbox.port.postMessage(null);
    this.#mailbox.port.close();
  }

  #deliver(message: ToProgram): void {
    Atomics.add(this.#counts, RECEIVED, 1);
    if (!this.#isClosed) this.#onMessage(message);
  }
}
