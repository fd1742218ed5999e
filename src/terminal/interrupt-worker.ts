// Watches the keyboard while the main thread is stuck in the program's code.
import { readSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { errorCode } from '../support/errors.js';
import { IDLE, LENGTH, LOOKING, RUN, RUNNING, STATE, type Shared } from './interrupt-protocol.js';

const LOOK_EVERY_MS = 30;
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
  if (length === 0 || /\x03|\x1b(?![[O])/.test(buffer.toString('latin1', 0, length))) return true;
  const kept = buffer.subarray(0, Math.min(length, typed.length - words[LENGTH]!));
  typed.set(kept, words[LENGTH]);
  Atomics.add(words, LENGTH, kept.length);
  return false;
}

for (;;) {
  Atomics.wait(words, STATE, IDLE);
  const run = Atomics.load(words, RUN);
  Atomics.wait(words, RUN, run, LOOK_EVERY_MS);
  if (Atomics.load(words, RUN) !== run) continue;
  if (Atomics.compareExchange(words, STATE, RUNNING, LOOKING) !== RUNNING) continue;
  if (shouldStop()) {
    Atomics.store(words, LENGTH, 0);
    process.kill(process.pid, 'SIGINT');
    Atomics.wait(words, STATE, LOOKING);
  } else Atomics.store(words, STATE, RUNNING);
}
