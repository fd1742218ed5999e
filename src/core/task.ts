// core/ holds what every other folder builds on: tasks (this file), errors, safe and styled text
// (text/), nodes and rows (tree/), search, the writers, and helpers for Node itself (runtime/).

/** How far a piece of work has come. Without `total` the end is unknown. */
export interface Progress {
  readonly label: string;
  readonly done: number;
  readonly total?: number;
  /** Work inside this work: it gets a bar of its own. */
  readonly inner?: Progress;
}

/** A request to pause until a promise settles. The promise is only started if it can be awaited. */
export interface Wait {
  readonly start: (signal: AbortSignal) => unknown;
}

export type Step = Progress | Wait | undefined;

/**
 * Work that runs in slices, so that keys are handled meanwhile. It yields at least every few
 * milliseconds, and is cancelled by `return()`. Being a generator and not an async function,
 * it also runs while `scry.sync` blocks the event loop.
 */
export type Task<Result = void> = Generator<Step, Result, unknown>;

export class NeedsEventLoop extends Error {
  override name = 'NeedsEventLoop';

  constructor() {
    super('this needs the event loop, which does not run in a pause, a probe or scry.sync');
  }
}

export function isWait(step: Step): step is Wait {
  return step !== undefined && 'start' in step;
}

/** The `await` of tasks. Throws `NeedsEventLoop` under `scry.sync`. */
export function* wait<Result>(
  start: (signal: AbortSignal) => Result | PromiseLike<Result>,
): Task<Result> {
  return (yield { start }) as Result;
}

/** Runs `task`, yielding what `map` makes of each of its steps. */
export function* mapSteps<Result, Given>(
  task: Generator<Given, Result, unknown>,
  map: (step: Given) => Task<unknown>,
): Task<Result> {
  try {
    let next = task.next();
    while (!next.done) {
      let answer: unknown;
      try {
        answer = yield* map(next.value);
      } catch (error) {
        next = task.throw(error);
        continue;
      }
      next = task.next(answer);
    }
    return next.value;
  } finally {
    task.return(undefined as Result);
  }
}

/** Runs `task` as one part of `outer`, nesting the progress that it reports. */
export function* within<Result>(outer: Progress, task: Task<Result>): Task<Result> {
  yield outer;
  return yield* mapSteps(task, function* (step) {
    return yield step === undefined || isWait(step) ? step : { ...outer, inner: step };
  });
}

/** Runs a task synchronously, or returns `undefined` after `maxSteps` pauses. */
export function attempt<Result>(task: Task<Result>, maxSteps: number): Result | undefined {
  let next = task.next();
  for (let steps = 0; !next.done; steps++) {
    if (steps >= maxSteps) {
      task.return(undefined as Result);
      return undefined;
    }
    next = isWait(next.value) ? task.throw(new NeedsEventLoop()) : task.next();
  }
  return next.value;
}

/** Runs a task to its end synchronously. */
export function finish<Result>(task: Task<Result>): Result {
  return attempt(task, Infinity) as Result;
}

/** Runs a task to its end, awaiting what it waits for. The result is boxed: it may be a thenable. */
export async function settle<Result>(
  task: Task<Result>,
  signal: AbortSignal = new AbortController().signal,
): Promise<{ result: Result }> {
  let next = task.next();
  while (!next.done) {
    let answer: unknown;
    try {
      if (isWait(next.value)) answer = await next.value.start(signal);
    } catch (error) {
      next = task.throw(error);
      continue;
    }
    next = task.next(answer);
  }
  return { result: next.value };
}
