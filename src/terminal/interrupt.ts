// Stopping the program's code when it never returns. In raw mode Ctrl+C is a byte and no signal,
// so a worker reads the keyboard meanwhile and raises the SIGINT that V8 breaks on.
import { errorCode } from '../support/errors.js';
import { runLimited } from '../support/limited.js';
import { library } from '../support/libraries.js';
import { packageFile } from '../support/package-files.js';
import { IS_NODE } from '../support/runtime.js';
import type { Device } from './device.js';
import { IDLE, LENGTH, RUN, RUNNING, STATE, type Shared } from './interrupt-protocol.js';

let shared: Shared | undefined;

function startWorker(device: Device): Shared {
  const workerData: Shared = {
    descriptor: device.pollDescriptor,
    words: new Int32Array(new SharedArrayBuffer(12)),
    typed: new Uint8Array(new SharedArrayBuffer(4096)),
  };
  // Only V8 as Node embeds it survives that signal, and Windows cannot send it.
  if (process.platform === 'win32' || !IS_NODE) return workerData;
  try {
    const { Worker } = library('node:worker_threads');
    const options = { workerData, execArgv: [], env: {}, stdout: true, stderr: true };
    new Worker(packageFile('dist/interrupt-worker.cjs'), options).on('error', () => {}).unref();
  } catch {
    // Workers are not permitted, so only work that pauses can be cancelled.
  }
  return workerData;
}

/** Says whether `work` ran to its end. Other keys typed meanwhile go to `onTyped`. */
export function runInterruptibly(
  device: Device,
  work: () => void,
  onTyped: (bytes: Uint8Array) => void,
): boolean {
  const { words, typed } = (shared ??= startWorker(device));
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
    const length = Atomics.exchange(words, LENGTH, 0);
    if (length > 0) onTyped(typed.slice(0, length));
  }
}
