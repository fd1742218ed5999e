// Gives scry turns without the event loop: in a batch job, or during a step. A *tick* runs between
// two of the program's statements, so it must leave alone whatever it has interrupted.
import { sharedIntegers } from '#core/runtime/mailbox.js';
import { packageFile } from '#core/runtime/package-files.js';
import { startWorker } from '#core/runtime/workers.js';
import { bridge, BRIDGE, exposeBridge } from '#sources/values/inspector/inspector.js';
import {
  IS_RESTING,
  PENDING,
  READY,
  STOPPED,
  TICK,
  WANTS_PAUSE,
  type TickerData,
} from './tick-protocol.js';
import { keepLastMatch } from '../last-match.js';

const MAX_FRAMES = 100;
const WAKE_INTERVAL_MS = 20;
/** A second atomic wait on the same thread, which scry may make, corrupts V8's memory. */
const WAITING = /\bwait \(<anonymous>\)|wasm-function/;
/** Node's lists of timers and callbacks, which scry adds to, may be half changed. */
const SCHEDULING =
  /node:(?:timers|internal\/(?:timers|linkedlist|priority_queue|fixed_queue|async_hooks|process\/task_queues))\b/;

let nextId = 1;

/** The frames below `tick` and the inspector's expression, innermost first. */
function interruptedFrames(tick: () => void): string[] {
  const own = Object.entries({
    stackTraceLimit: MAX_FRAMES,
    prepareStackTrace: (_: unknown, sites: unknown[]) => sites.join('\n'),
  });
  const before = own.map(([name]): [string, unknown] => [name, Reflect.get(Error, name)]);
  for (const [name, value] of own) Reflect.set(Error, name, value);
  const holder = { stack: '' };
  Error.captureStackTrace(holder, tick);
  const frames = holder.stack.split('\n').slice(1);
  for (const [name, value] of before) Reflect.set(Error, name, value);
  return frames;
}

function isSafeToInterrupt(frames: readonly string[]): boolean {
  const scryFolder = packageFile('dist/');
  // run-typescript.cjs only starts the program, and may be below any of its frames.
  const isScrys = (frame: string) =>
    frame.includes(scryFolder) && !frame.includes('run-typescript');
  if (frames.some((frame) => isScrys(frame) || WAITING.test(frame))) return false;
  const innermost = frames.find((frame) => !frame.endsWith('(<anonymous>)'));
  return !SCHEDULING.test(innermost ?? '');
}

export interface Ticker {
  /** No ticks come while it rests. */
  setResting(isResting: boolean): void;
  /** Has V8 pause at the next statement that runs. Reset this at every pause. */
  setWantsPause(wantsPause: boolean): void;
  stop(): void;
}

/** Calls `onTick` many times a second, until it returns false. It must not throw. */
export function startTicker(onTick: () => boolean): Ticker {
  const name = `tick${nextId++}`;
  const state = sharedIntegers(3);
  const workerData: TickerData = { state, expression: `globalThis.${BRIDGE}?.${name}?.()` };
  startWorker('tick', { workerData })
    .on('error', () => {})
    .unref();
  const hideBridge = exposeBridge();

  let wakeTimer: NodeJS.Timeout | undefined;
  function setWantsPause(wantsPause: boolean): void {
    clearInterval(wakeTimer);
    // An idle program runs no statement to pause at.
    if (wantsPause) wakeTimer = setInterval(() => {}, WAKE_INTERVAL_MS).unref();
    Atomics.store(state, WANTS_PAUSE, Number(wantsPause));
    Atomics.notify(state, WANTS_PAUSE);
  }
  function stop(): void {
    if (Atomics.load(state, TICK) === STOPPED) return;
    setWantsPause(false);
    Atomics.store(state, TICK, STOPPED);
    delete bridge[name];
    hideBridge?.();
  }
  function tick(): void {
    const restoreMatch = keepLastMatch();
    try {
      if (isSafeToInterrupt(interruptedFrames(tick)) && !onTick()) stop();
    } finally {
      restoreMatch();
      Atomics.compareExchange(state, TICK, PENDING, READY);
    }
  }
  bridge[name] = tick;
  const setResting = (isResting: boolean) => Atomics.store(state, IS_RESTING, Number(isResting));
  return { setResting, setWantsPause, stop };
}
