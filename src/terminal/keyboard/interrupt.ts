// Stopping the program's code when it never returns. In raw mode Ctrl+C is a byte and no signal,
// so a worker reads the keyboard meanwhile and raises the SIGINT that V8 breaks on.
import { errorCode, orUndefined } from '#core/errors.js';
import { runLimited } from '#core/runtime/limited.js';
import { startWorker } from '#core/runtime/workers.js';
import {
  CAN_INTERRUPT,
  createRunState,
  IDLE,
  LENGTH,
  RUN,
  RUNNING,
  STATE,
  type InterruptData,
} from './interrupt-protocol.js';
import type { Tty } from '../tty.js';

const MAX_TYPED_BYTES = 4096;

let shared: InterruptData | undefined;

function watchKeyboard(tty: Tty): InterruptData {
  const workerData: InterruptData = {
    descriptor: tty.pollDescriptor,
    runState: createRunState(),
    typed: new Uint8Array(new SharedArrayBuffer(MAX_TYPED_BYTES)),
  };
  if (!CAN_INTERRUPT) return workerData;
  // Where workers are not permitted, only work that pauses can be cancelled.
  const worker = orUndefined(() => startWorker('interrupt', { workerData }));
  worker?.on('error', () => {}).unref();
  return workerData;
}

/** Runs `work` so that the worker that shares `runState` can stop it. Returns false if stopped. */
export function runWatched(runState: Int32Array, work: () => void): boolean {
  function watched(): void {
    Atomics.add(runState, RUN, 1);
    Atomics.store(runState, STATE, RUNNING);
    Atomics.notify(runState, STATE);
    try {
      work();
    } finally {
      // A SIGINT that is already sent must arrive inside this script, or it would end the process.
      while (Atomics.compareExchange(runState, STATE, RUNNING, IDLE) !== RUNNING);
    }
  }
  try {
    runLimited(watched, { breakOnSigint: true });
    return true;
  } catch (error) {
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return false;
    throw error;
  } finally {
    Atomics.store(runState, STATE, IDLE);
    Atomics.notify(runState, STATE);
  }
}

/** Returns false if `work` was stopped. Other keys typed meanwhile go to `onTyped`. */
export function runInterruptibly(
  tty: Tty,
  work: () => void,
  onTyped: (bytes: Uint8Array) => void,
): boolean {
  const { runState, typed } = (shared ??= watchKeyboard(tty));
  try {
    return runWatched(runState, work);
  } finally {
    const length = Atomics.exchange(runState, LENGTH, 0);
    if (length > 0) onTyped(typed.slice(0, length));
  }
}
