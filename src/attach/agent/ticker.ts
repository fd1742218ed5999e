// Gives scry turns in a program whose event loop does not turn, such as a batch job. A *tick* runs
// between two of the program's statements, so it must leave alone whatever it has interrupted.
import { sharedIntegers } from '#core/runtime/mailbox.js';
import { packageFile } from '#core/runtime/package-files.js';
import { startWorker } from '#core/runtime/workers.js';
import { bridge, BRIDGE, exposeBridge } from '#sources/values/inspector/inspector.js';
import { PENDING, READY, STOPPED, type TickerData } from './tick-protocol.js';
import { keepLastMatch } from '../last-match.js';

const MAX_FRAMES = 100;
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
  if (frames.some((frame) => frame.includes(scryFolder) || WAITING.test(frame))) return false;
  const innermost = frames.find((frame) => !frame.endsWith('(<anonymous>)'));
  return !SCHEDULING.test(innermost ?? '');
}

/** Calls `onTick` many times a second, until it returns false. It must not throw. */
export function startTicker(onTick: () => boolean): void {
  const name = `tick${nextId++}`;
  const state = sharedIntegers(1);
  const workerData: TickerData = { state, expression: `${BRIDGE}.${name}()` };
  startWorker('tick', { workerData })
    .on('error', () => {})
    .unref();
  const hideBridge = exposeBridge();

  function stop(): void {
    Atomics.store(state, 0, STOPPED);
    delete bridge[name];
    hideBridge?.();
  }
  function tick(): void {
    const restoreMatch = keepLastMatch();
    try {
      if (isSafeToInterrupt(interruptedFrames(tick)) && !onTick()) stop();
    } finally {
      restoreMatch();
      Atomics.compareExchange(state, 0, PENDING, READY);
    }
  }
  bridge[name] = tick;
}
