// The frames from which errors were thrown. Whether an error is caught shows only later, and V8's
// forecast is often wrong for promises: so the variables are copied at each throw, and kept for
// as long as the error lives.
import type { Runtime } from 'node:inspector';
import { types } from 'node:util';
import { errorCode } from '#core/errors.js';
import { fetchValue, post } from '#sources/values/inspector/inspector.js';
import { programFrames, type Frame } from './frame.js';
import { listen, type Pause } from './pauses.js';

/** A program that throws more often than this is, for a while, watched by V8's forecast alone. */
const MAX_THROWS_PER_PERIOD = 200;
const PERIOD_MS = 2000;

interface Throw {
  readonly error: unknown;
  readonly frames: readonly Frame[];
}

export function isThrow({ reason }: Pause): boolean {
  return reason === 'exception' || reason === 'promiseRejection';
}

const pauseOn = (state: 'all' | 'uncaught') => post('Debugger.setPauseOnExceptions', { state });

/** Starts recording. The function given back tells where an error that nobody caught came from. */
export function recordThrows(): (uncaught: unknown) => Throw {
  const errors = new WeakMap<object, readonly Frame[]>();
  let latestNonError: Throw | undefined;
  let periodStart = 0;
  let throwsInPeriod = 0;

  function ration(): void {
    const now = performance.now();
    if (now - periodStart > PERIOD_MS) [periodStart, throwsInPeriod] = [now, 0];
    throwsInPeriod++;
    if (throwsInPeriod !== MAX_THROWS_PER_PERIOD) return;
    pauseOn('uncaught');
    setTimeout(pauseOn, PERIOD_MS, 'all').unref();
  }

  function onPause(pause: Pause): void {
    if (!isThrow(pause) || pause.callFrames.length === 0) return;
    ration();
    const error = fetchValue(pause.data as Runtime.RemoteObject);
    const isError = types.isNativeError(error);
    // Where it is thrown again, the variables that explain it are gone.
    if (isError && errors.has(error)) return;
    const frames = programFrames(pause.callFrames);
    for (const frame of frames) frame.leave();
    if (frames.length === 0) return;
    if (isError) errors.set(error, frames);
    else latestNonError = { error, frames };
  }

  listen({ onPause });
  pauseOn('all');
  return (error) => {
    if (!types.isNativeError(error)) {
      const isLatest = latestNonError && Object.is(latestNonError.error, error);
      return { error, frames: isLatest ? latestNonError!.frames : [] };
    }
    // Node wraps the reason of a rejection that is no error.
    const isWrapper = errorCode(error) === 'ERR_UNHANDLED_REJECTION';
    if (isWrapper && latestNonError) return latestNonError;
    return { error, frames: errors.get(error) ?? [] };
  };
}
