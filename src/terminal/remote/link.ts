import { dirname } from 'node:path';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { startWorker } from '#core/runtime/workers.js';
import { checkPrivate } from '../system/private-folder.js';
import { createWords } from '../keyboard/interrupt-protocol.js';
import { POSTED, TAKEN, UNSENT, type LinkData } from './link-protocol.js';
import { encode, type ToProgram, type ToScreen } from './protocol.js';

/** The program's end of the socket. It works the same with and without the event loop. */
export class Link {
  /** For `runWatched`. */
  readonly words = createWords();
  readonly #counts = new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
  readonly #port: MessagePort;
  readonly #onMessage: (message: ToProgram) => void;
  #isClosed = false;

  constructor(address: string, onMessage: (message: ToProgram) => void) {
    checkPrivate(dirname(address));
    const { port1, port2 } = new MessageChannel();
    const workerData: LinkData = { address, port: port2, counts: this.#counts, words: this.words };
    startWorker('link', { workerData, transferList: [port2] })
      .on('error', (error) => onMessage({ type: 'lost', cause: error.message }))
      .unref();
    this.#onMessage = onMessage;
    this.#port = port1.on('message', (message: ToProgram) => this.#take(message));
    this.#port.unref();
  }

  /** How many characters the screen has yet to read. */
  get unsent(): number {
    return this.#isClosed ? 0 : Atomics.load(this.#counts, UNSENT);
  }

  keepProgramAlive(isWanted: boolean): void {
    if (isWanted) this.#port.ref();
    else this.#port.unref();
  }

  send(message: ToScreen): void {
    if (this.#isClosed) return;
    const line = encode(message);
    Atomics.add(this.#counts, UNSENT, line.length);
    this.#port.postMessage(line);
  }

  /** Delivers the messages that have come, after waiting up to `waitMs` for the first. */
  poll(waitMs: number): void {
    Atomics.wait(this.#counts, POSTED, Atomics.load(this.#counts, TAKEN), waitMs);
    while (!this.#isClosed) {
      const received = receiveMessageOnPort(this.#port);
      if (!received) return;
      this.#take(received.message as ToProgram);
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
    this.#port.postMessage(null);
    this.#port.close();
  }

  #take(message: ToProgram): void {
    Atomics.add(this.#counts, TAKEN, 1);
    if (!this.#isClosed) this.#onMessage(message);
  }
}
