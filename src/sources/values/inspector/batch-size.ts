/** A batch holds up the program, so it should take about this long. `runAllPure` aborts a slow one. */
const BATCH_MS = 4;
const FIRST_SIZE = 4;
export const MAX_BATCH_SIZE = 1000;
const MAX_GROWTH = 4;

/** How many objects to read in the next batch, judged by the time that the last one took. */
export class BatchSize {
  next = FIRST_SIZE;

  /** Runs a batch of `size` objects. */
  measure<Result>(size: number, run: () => Result): Result {
    const started = performance.now();
    const result = run();
    const affordable = Math.ceil((size * BATCH_MS) / (performance.now() - started));
    this.next = Math.min(affordable, this.next * MAX_GROWTH, MAX_BATCH_SIZE);
    return result;
  }
}
