// Searching the text of a lens.
import type { Task } from '../support/task.js';
import { stripStyles } from '../text/styled-text.js';
import type { Direction } from '../tree/motion.js';
import type { Pattern } from '../tree/pattern.js';
import type { Tally } from '../tree/search.js';
import type { LensRun } from '../lens/run.js';

const BATCH_LINES = 500;

/** The matching lines among the next batch from `start`; `undefined` past the end. */
function* batchFrom(run: LensRun, pattern: Pattern, start: number): Task<number[] | undefined> {
  yield* run.pull(start + BATCH_LINES);
  if (start >= run.lines.length) return undefined;
  const texts = run.lines.slice(start, start + BATCH_LINES).map(stripStyles);
  yield { label: 'Searching lines', done: start };
  return pattern.testAll(texts).flatMap((isMatch, offset) => (isMatch ? start + offset : []));
}

/** The nearest matching line from `from` on, wrapping round. */
export function* findLine(
  run: LensRun,
  pattern: Pattern,
  from: number,
  direction: Direction,
): Task<number | undefined> {
  let first: number | undefined;
  let last: number | undefined;
  for (let start = 0; ; start += BATCH_LINES) {
    const matches = yield* batchFrom(run, pattern, start);
    if (!matches) return direction === 1 ? first : last;
    for (const line of matches) {
      if (direction === 1 && line >= from) return line;
      if (direction === -1 && line > from && last !== undefined && last <= from) return last;
      first ??= line;
      last = line;
    }
    const isPast = start + BATCH_LINES > from && last !== undefined && last <= from;
    if (direction === -1 && isPast) return last;
  }
}

/** Counting stops here, so that an endless lens is not run to its limit for a number. */
const MOST_COUNTED_LINES = 100_000;

export function* countLines(run: LensRun, pattern: Pattern, current: number, tally: Tally): Task {
  for (let start = 0; start < Math.max(MOST_COUNTED_LINES, current + 1); start += BATCH_LINES) {
    const matches = yield* batchFrom(run, pattern, start);
    tally.isComplete = matches === undefined;
    if (!matches) return;
    if (matches.includes(current)) tally.ordinal = tally.total + matches.indexOf(current) + 1;
    tally.total += matches.length;
  }
}
