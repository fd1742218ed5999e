// Runs a task in short slices, so that the program's event loop keeps turning.
import { setImmediate } from 'node:timers/promises';
import { isWait, type Step, type Task } from '#core/task.js';
import { createPacer } from '#core/write/walking.js';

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
