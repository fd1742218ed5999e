// Runs a task in short slices, so that the program's event loop keeps turning.
import { setImmediate } from 'node:timers/promises';
import { InputError } from '#core/errors.js';
import { isWait, type Step, type Task, type Wait } from '#core/task.js';
import { createPacer } from '#core/write/walking.js';

const NAP_MS = 5;

/** A short wait, for a task that polls. It is the only one that needs no event loop. */
export const NAP: Wait = {
  start: () => new Promise((resolve) => setTimeout(resolve, NAP_MS).unref()),
};

interface Guard {
  /** Cancels the task. */
  readonly signal: AbortSignal;
  /** Runs one slice, and aborts `signal` if the slice was interrupted. */
  run(slice: () => void): void;
}

/** Rejects with what the task throws. */
export async function runInSlices(task: Task, guard: Guard): Promise<void> {
  const { signal } = guard;
  let resume = () => task.next();
  let next!: IteratorResult<Step, void>;
  function slice(): void {
    const isDue = createPacer();
    next = resume();
    resume = () => task.next();
    while (!next.done && !isWait(next.value) && !isDue()) next = task.next();
  }

  while (!signal.aborted) {
    guard.run(slice);
    // An interrupted generator can be neither resumed nor closed.
    if (signal.aborted || next.done) return;
    const step = next.value;
    try {
      const answer = await (isWait(step) ? step.start(signal) : setImmediate());
      resume = () => task.next(answer);
    } catch (error) {
      resume = () => task.throw(error);
    }
  }
  task.return();
}

/** Runs one slice where no promise settles. Returns whether the task is done. */
export function runSlice(task: Task): boolean {
  const isDue = createPacer();
  let next = task.next();
  while (!next.done && next.value !== NAP) {
    if (isWait(next.value)) {
      next = task.throw(new InputError('nothing can be awaited while the event loop is busy'));
    } else if (isDue()) break;
    else next = task.next();
  }
  return next.done === true;
}
