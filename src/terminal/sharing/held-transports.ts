// Holds the lines that pino's transports write to the terminal. Those for a file or a server go on.
import type { BroadcastChannel, MessagePort } from 'node:worker_threads';
import { library } from '#core/runtime/libraries.js';
import { packageFile } from '#core/runtime/package-files.js';
import { sleep } from '#core/runtime/sleep.js';
import { loadInTransports } from '#integrations/pino.js';
import type { Holder } from './held-descriptors.js';
import {
  HOLDING,
  PASSING,
  SENDING,
  type FromTransport,
  MAX_WAIT_MS,
} from './transport-protocol.js';

function blockUntil(isDone: () => boolean): void {
  const deadline = performance.now() + MAX_WAIT_MS;
  while (!isDone() && performance.now() < deadline) sleep(1);
}

export class HeldTransports {
  readonly #hold: Holder;
  readonly #channel: BroadcastChannel;
  readonly #stopLoading: (() => void) | undefined;
  /** One for each thread that has answered. */
  readonly #states: Int32Array[] = [];
  #threadCount = 0;

  constructor(hold: Holder) {
    const name = `scry-transports-${performance.now()}`;
    this.#hold = hold;
    this.#channel = new (library('node:worker_threads').BroadcastChannel)(name);
    this.#channel.onmessage = (event) => this.#receive((event as { data: FromTransport }).data);
    this.#channel.unref();
    const file = packageFile('dist/transport.cjs');
    this.#stopLoading = loadInTransports(file, name, () => this.#threadCount++);
    if (this.#stopLoading) blockUntil(() => this.areAllHeld());
  }

  /** False while some transport could write over the viewer. */
  areAllHeld(): boolean {
    this.#receiveWaiting();
    return this.#stopLoading !== undefined && this.#states.length >= this.#threadCount;
  }

  /** Takes the last lines. The transports then write to the terminal again. */
  release(): void {
    this.#stopLoading?.();
    this.#receiveWaiting();
    for (const state of this.#states) {
      blockUntil(() => Atomics.compareExchange(state, 0, HOLDING, PASSING) !== SENDING);
    }
    this.#receiveWaiting((message) => 'bytes' in message);
    this.#channel.postMessage(null);
    this.#channel.close();
  }

  /** Under `scry.sync`, no event loop delivers the messages. */
  #receiveWaiting(isWanted = (_: FromTransport) => true): void {
    const { receiveMessageOnPort } = library('node:worker_threads');
    const port = this.#channel as unknown as MessagePort;
    for (let next = receiveMessageOnPort(port); next; next = receiveMessageOnPort(port)) {
      const message = next.message as FromTransport;
      if (isWanted(message)) this.#receive(message);
    }
  }

  #receive(message: FromTransport): void {
    if ('bytes' in message) return void this.#hold(message.descriptor, Buffer.from(message.bytes));
    Atomics.store(message.state, 0, HOLDING);
    Atomics.notify(message.state, 0);
    this.#states.push(message.state);
  }
}
