// Stopping the program's code when it never returns. In raw mode Ctrl+C is a byte and no signal,
// so a worker reads the keyboard meanwhile and raises the SIGINT that V8 breaks on.
import { errorCode } from '#core/errors.js';
import { runLimited } from '#core/runtime/limited.js';
import { startWorker } from '#core/runtime/workers.js';
import {
  CAN_INTERRUPT,
  createWords,
  IDLE,
  LENGTH,
  RUN,
  RUNNING,
  STATE,
  type Shared,
} from './interrupt-protocol.js';
import type { Tty } from '../tty.js';

const MAX_TYPED_BYTES = 4096;

let shared: Shared | undefined;

function watchKeyboard(tty: Tty): Shared {
  const workerData: Shared = {
    descriptor: tty.pollDescriptor,
    words: createWords(),
    typed: new Uint8Array(new SharedArrayBuffer(MAX_TYPED_BYTES)),
  };
  if (!CAN_INTERRUPT) return workerData;
  try {
    startWorker('interrupt', { workerData })
      .on('error', () => {})
      .unref();
  } catch {
    // Workers are not permitted, so only work that pauses can be cancelled.
  }
  return workerData;
}

/** Runs `work` under the eyes of the worker that shares `words`. Says whether it ran to its end. */
export function runWatched(words: Int32Array, work: () => void): boolean {
  function watched(): void {
    Atomics.add(words, RUN, 1);
    Atomics.store(words, STATE, RUNNING);
    Atomics.notify(words, STATE);
    try {
      work();
    } finally {
      // A signal that is on its way must find this script running, or it would end the process.
      while (Atomics.compareExchange(words, STATE, RUNNING, IDLE) !== RUNNING);
    }
  }
  try {
    runLimited(watched, { breakOnSigint: true });
    return true;
  } catch (error) {
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return false;
    throw error;
  } finally {
    Atomics.store(words, STATE, IDLE);
    Atomics.notify(words, STATE);
  }
}

/** Says whether `work` ran to its end. Other keys typed meanwhile go to `onTyped`. */
export function runInterruptibly(
  tty: Tty,
  work: () => void,
  onTyped: (bytes: Uint8Array) => void,
): boolean {
  const { words, typed } = (shared ??= watchKeyboard(tty));
  try {
    return runWatched(words, work);
  } finally {
    const length = Atomics.exchange(words, LENGTH, 0);
    if (length > 0) onTyped(typed.slice(0, length));
  }
}
