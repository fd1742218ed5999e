// Watches the keyboard while the main thread is stuck in the program's code.
import { readSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { errorCode } from '#core/errors.js';
import {
  hasStopKey,
  IDLE,
  LENGTH,
  CHECK_INTERVAL_MS,
  RUN,
  STATE,
  stopRun,
  type InterruptData,
} from './interrupt-protocol.js';

const { descriptor, runState, typed } = workerData as InterruptData;
const buffer = Buffer.alloc(256);

/** True for Ctrl+C, for Esc, and when the terminal is gone. */
function shouldStop(): boolean {
  let length: number;
  try {
    length = readSync(descriptor, buffer);
  } catch (error) {
    return errorCode(error) !== 'EAGAIN';
  }
  if (length === 0 || hasStopKey(buffer.toString('latin1', 0, length))) return true;
  const kept = buffer.subarray(0, Math.min(length, typed.length - runState[LENGTH]!));
  typed.set(kept, runState[LENGTH]);
  Atomics.add(runState, LENGTH, kept.length);
  return false;
}

for (;;) {
  Atomics.wait(runState, STATE, IDLE);
  const run = Atomics.load(runState, RUN);
  Atomics.wait(runState, RUN, run, CHECK_INTERVAL_MS);
  stopRun(runState, run, shouldStop);
}
