// The state that the main thread shares with a worker that can interrupt it. A *run* is one call of
// the program's code that Ctrl+C or Esc can stop.
import { IS_NODE } from '#core/runtime/runtime.js';
import { sharedIntegers } from '#core/runtime/mailbox.js';

/** Bun and Deno do not survive the signal, and Windows cannot send it. */
export const CAN_INTERRUPT = IS_NODE && process.platform !== 'win32';

/** Indexes into `runState`: the state, the number of the run, and the length of `typed`. */
export const STATE = 0;
export const RUN = 1;
export const LENGTH = 2;

/** Values of `STATE`. While the worker is `CHECKING`, the run must not end. */
export const IDLE = 0;
export const RUNNING = 1;
const CHECKING = 2;

/** How often the worker checks for a key. A shorter run is never interrupted. */
export const CHECK_INTERVAL_MS = 30;

export interface InterruptData {
  readonly descriptor: number;
  readonly runState: Int32Array;
  /** The keys that the worker read, other than Ctrl+C and Esc. */
  readonly typed: Uint8Array;
}

export const createRunState = () => sharedIntegers(3);

/** Whether these bytes, read as Latin-1, have Ctrl+C or Esc in them. */
export function hasStopKey(typed: string): boolean {
  return /\x03|\x1b(?![[O])/.test(typed);
}

/** For the worker: if run number `run` is still going and `shouldStop` agrees, stops it. */
export function stopRun(runState: Int32Array, run: number, shouldStop: () => boolean): void {
  if (Atomics.load(runState, RUN) !== run) return;
  if (Atomics.compareExchange(runState, STATE, RUNNING, CHECKING) !== RUNNING) return;
  if (shouldStop()) {
    Atomics.store(runState, LENGTH, 0);
    process.kill(process.pid, 'SIGINT');
    Atomics.wait(runState, STATE, CHECKING);
  } else {
    Atomics.store(runState, STATE, RUNNING);
  }
}
