// Records the frames that errors are thrown from. V8 often mispredicts whether a rejection will be
// caught, so the variables are copied at every throw and kept for as long as the error lives.
import type { Runtime } from 'node:inspector';
import { types } from 'node:util';
import { errorCode } from '#core/errors.js';
import { fetchValue, post } from '#sources/values/inspector/inspector.js';
import { programFrames, type Frame } from './frame.js';
import { listen, type Pause } from './pauses.js';

/** Above this rate, only throws that V8 predicts to be uncaught are recorded, for one period. */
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

let isRecording = false;

export const areThrowsRecorded = (): boolean => isRecording;

/** Starts recording. The returned function finds the frames of an uncaught error. */
export function recordThrows(): (uncaught: unknown) => Throw {
  const errors = new WeakMap<object, readonly Frame[]>();
  let latestNonError: Throw | undefined;
  let periodStart = 0;
  let throwsInPeriod = 0;

  function throttle(): void {
    const now = performance.now();
    if (now - periodStart > PERIOD_MS) [periodStart, throwsInPeriod] = [now, 0];
    throwsInPeriod++;
    if (throwsInPeriod !== MAX_THROWS_PER_PERIOD) return;
    pauseOn('uncaught');
    setTimeout(pauseOn, PERIOD_MS, 'all').unref();
  }

  function onPause(pause: Pause): void {
    if (!isThrow(pause) || pause.callFrames.length === 0) return;
    throttle();
    const error = fetchValue(pause.data as Runtime.RemoteObject);
    const isError = types.isNativeError(error);
    // Keep the first throw's frames: at a rethrow, the variables that explain the error are gone.
    if (isError && errors.has(error)) return;
    const frames = programFrames(pause.callFrames);
    for (const frame of frames) frame.leave();
    if (frames.length === 0) return;
    if (isError) errors.set(error, frames);
    else latestNonError = { error, frames };
  }

  isRecording = true;
  listen({ onPause });
  pauseOn('all');
  return (error) => {
    if (!types.isNativeError(error)) {
      const isLatest = latestNonError && Object.is(latestNonError.error, error);
      return { error, frames: isLatest ? latestNonError!.frames : [] };
    }
    // Node wraps a rejection's reason in an error if it is not one.
    const isWrapper = errorCode(error) === 'ERR_UNHANDLED_REJECTION';
    if (isWrapper && latestNonError) return latestNonError;
    return { error, frames: errors.get(error) ?? [] };
  };
}
