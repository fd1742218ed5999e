// Running a task inside a plain generator, such as a lens or a writer.
import { isWait, NeedsEventLoop, type Progress, type Task } from '#core/task.js';

/** Runs a task where nothing can be awaited, as in a lens. `show` says what to yield at a pause. */
export function* withoutWaiting<Result, Pause>(
  task: Task<Result>,
  show: (progress: Progress | undefined) => Pause,
): Generator<Pause, Result, unknown> {
  try {
    let next = task.next();
    while (!next.done) {
      const step = next.value;
      yield show(isWait(step) ? undefined : step);
      next = isWait(step) ? task.throw(new NeedsEventLoop()) : task.next();
    }
    return next.value;
  } finally {
    task.return(undefined as Result);
  }
}
