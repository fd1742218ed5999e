// Watches the keyboard while the main thread is stuck in the program's code.
import { readSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { errorCode } from '#core/errors.js';
import {
  hasStopKey,
  IDLE,
  LENGTH,
  LOOK_EVERY_MS,
  RUN,
  STATE,
  stopRun,
  type Shared,
} from './interrupt-protocol.js';

const { descriptor, words, typed } = workerData as Shared;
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
  const kept = buffer.subarray(0, Math.min(length, typed.length - words[LENGTH]!));
  typed.set(kept, words[LENGTH]);
  Atomics.add(words, LENGTH, kept.length);
  return false;
}

for (;;) {
  Atomics.wait(words, STATE, IDLE);
  const run = Atomics.load(words, RUN);
  Atomics.wait(words, RUN, run, LOOK_EVERY_MS);
  stopRun(words, run, shouldStop);
}
