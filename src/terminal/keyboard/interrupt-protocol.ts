// What the main thread shares with a worker that watches the keyboard for it.
import { IS_NODE } from '#core/runtime/runtime.js';
import { sharedIntegers } from '#core/runtime/mailbox.js';

/** Only V8 as Node embeds it survives the signal, and Windows cannot send it. */
export const CAN_INTERRUPT = IS_NODE && process.platform !== 'win32';

/** Indexes into `words`. */
export const STATE = 0;
export const RUN = 1;
export const LENGTH = 2;

/** Values of `STATE`. While the worker is `LOOKING`, the guarded code may not end. */
export const IDLE = 0;
export const RUNNING = 1;
const LOOKING = 2;

/** Code that has run for this long is stopped by a key. */
export const LOOK_EVERY_MS = 30;

export interface Shared {
  readonly descriptor: number;
  readonly words: Int32Array;
  /** Keys that the worker read and that were no interruption. */
  readonly typed: Uint8Array;
}

export function createWords(): Int32Array {
  return sharedIntegers(3);
}

/** Whether these bytes, read as Latin-1, have Ctrl+C or Esc in them. */
export function hasStopKey(typed: string): boolean {
  return /\x03|\x1b(?![[O])/.test(typed);
}

/** For the worker: if run number `run` is still going and `shouldStop` agrees, stops it. */
export function stopRun(words: Int32Array, run: number, shouldStop: () => boolean): void {
  if (Atomics.load(words, RUN) !== run) return;
  if (Atomics.compareExchange(words, STATE, RUNNING, LOOKING) !== RUNNING) return;
  if (shouldStop()) {
    Atomics.store(words, LENGTH, 0);
    process.kill(process.pid, 'SIGINT');
    Atomics.wait(words, STATE, LOOKING);
  } else {
    Atomics.store(words, STATE, RUNNING);
  }
}
