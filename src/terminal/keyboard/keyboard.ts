import type { ReadStream } from 'node:tty';
import { sleep } from '#core/runtime/sleep.js';
import { ConsoleReader } from './console-reader.js';
import { runInterruptibly } from './interrupt.js';
import { handleOf, type Tty } from '../tty.js';

interface KeyboardEvents {
  readonly onInput: (chunk: Uint8Array) => void;
  readonly onLost: () => void;
}

/** The terminal's input in raw mode, until `close`. */
export class Keyboard {
  readonly #tty: Tty;
  readonly #events: KeyboardEvents;
  readonly #input: ReadStream;
  #consoleReader: ConsoleReader | undefined;

  constructor(tty: Tty, events: KeyboardEvents) {
    this.#tty = tty;
    this.#events = events;
    this.#input = tty.openInput().on('error', events.onLost);
    this.#input.setRawMode(true);
  }

  dropWaitingKeys(): void {
    if (process.platform === 'win32') return;
    this.#withoutBlocking(() => {
      while (this.#tty.readNow());
    });
  }

  /** Reports keys from the event loop. */
  listen(): void {
    this.#input.on('data', this.#events.onInput).on('end', this.#events.onLost);
    // The stream would start by process.nextTick, which a test may have faked.
    this.#input.read(0);
  }

  /** Reports the keys that have come, or else waits up to `waitMs`. */
  poll(waitMs: number): void {
    const chunk = process.platform === 'win32' ? this.#readConsole(waitMs) : this.#read(waitMs);
    if (chunk) this.#events.onInput(chunk);
    else if (chunk === null) this.#events.onLost();
  }

  /** Runs `work` so that Ctrl+C or Esc can stop it. Returns false if stopped. */
  interruptibly(work: () => void): boolean {
    const run = () => runInterruptibly(this.#tty, work, this.#events.onInput);
    return process.platform === 'win32' ? this.#cooked(run) : this.#withoutBlocking(run);
  }

  close(): void {
    this.#consoleReader?.stop();
    if (!this.#input.destroyed) this.#input.setRawMode(false);
    this.#input.destroy();
  }

  /** Under `su -c` the terminal cannot be reopened, and a read would block until a key comes. */
  #withoutBlocking<Result>(work: () => Result): Result {
    if (!this.#tty.isInherited) return work();
    handleOf(this.#input)?.setBlocking?.(false);
    try {
      return work();
    } finally {
      handleOf(this.#input)?.setBlocking?.(true);
    }
  }

  /** Lets the terminal itself turn Ctrl+C into a signal while `work` runs. */
  #cooked<Result>(work: () => Result): Result {
    this.#input.setRawMode(false);
    try {
      return work();
    } finally {
      this.#input.setRawMode(true);
    }
  }

  #read(waitMs: number): Uint8Array | null | undefined {
    const chunk = this.#withoutBlocking(() => this.#tty.readNow());
    if (chunk) return chunk;
    if (this.#tty.isLost) return null;
    sleep(waitMs);
    return undefined;
  }

  #readConsole(waitMs: number): Uint8Array | null | undefined {
    if (!this.#consoleReader) handleOf(this.#input)?.readStop?.();
    this.#consoleReader ??= new ConsoleReader();
    return this.#consoleReader.read(waitMs);
  }
}
