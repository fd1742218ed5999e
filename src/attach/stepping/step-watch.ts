// Keeps reading the keys while the program runs a step, even if its event loop does not turn.
import { orUndefined } from '#core/errors.js';
import { sharedIntegers } from '#core/runtime/mailbox.js';
import { patch } from '#core/runtime/patch.js';
import { startWorker } from '#core/runtime/workers.js';
import { bridge, BRIDGE } from '#sources/values/inspector/inspector.js';
import { isMainThread } from '#terminal/real-process.js';
import { calledByDebugger } from '../debugger/pauses.js';
import {
  IDLE,
  PAUSE_WANTED,
  POLL_INTERVAL_MS,
  POLLS,
  RUNNING,
  STATE,
  type WatchData,
} from './watch-protocol.js';

const WAKE_INTERVAL_MS = 20;

const shared = sharedIntegers(2);
let hasWorker: boolean | undefined;
let timer: NodeJS.Timeout | undefined;

function setState(state: number): void {
  Atomics.store(shared, STATE, state);
  Atomics.notify(shared, STATE);
}

/** The inspector lets a worker reach only the main thread. */
function startWatchWorker(): boolean {
  const workerData: WatchData = { shared, poll: `globalThis.${BRIDGE}?.pollKeys?.()` };
  const worker = isMainThread() && orUndefined(() => startWorker('step-watch', { workerData }));
  if (worker) worker.on('error', () => {}).unref();
  return Boolean(worker);
}

export function canPauseStep(): boolean {
  return (hasWorker ??= startWatchWorker());
}

/** A second `Atomics.wait` on the same thread, which the viewer would make, corrupts V8's memory. */
function isInAtomicWait(): boolean {
  const restorers = [
    patch(Error, 'prepareStackTrace', undefined),
    patch(Error, 'stackTraceLimit', 10),
  ];
  const { stack = '' } = new Error();
  for (const restore of restorers) restore();
  return /\bwait \(<anonymous>\)|wasm-function/.test(stack);
}

/** Calls `poll` until `stopWatching`, between any two statements of the program. */
export function watchStep(poll: () => void): void {
  if (!canPauseStep()) return void (timer = setInterval(poll, POLL_INTERVAL_MS).unref());
  bridge.pollKeys = () => {
    if (!isInAtomicWait()) calledByDebugger(poll);
    Atomics.add(shared, POLLS, 1);
  };
  Atomics.add(shared, POLLS, 1);
  setState(RUNNING);
}

export function stopWatching(): void {
  clearInterval(timer);
  delete bridge.pollKeys;
  setState(IDLE);
}

/** Has V8 pause at the statement that is running. Call `stopWatching` at that pause. */
export function pauseProgram(): void {
  clearInterval(timer);
  // An idle program runs no statement to pause at.
  timer = setInterval(() => {}, WAKE_INTERVAL_MS).unref();
  setState(PAUSE_WANTED);
}
