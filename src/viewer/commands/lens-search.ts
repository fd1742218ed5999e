// Searching the text of a lens.
import type { LensRun } from '#lens/run.js';
import type { ActiveSearch } from '../state/active-search.js';
import type { Task } from '#core/task.js';
import { stripStyles } from '#core/text/styled-text.js';
import { textWidth } from '#core/text/width.js';
import type { Direction } from '#core/tree/motion.js';
import type { Pattern } from '#core/search/pattern.js';
import type { MatchCount } from '#core/search/search.js';
import type { CommandContext } from './command.js';
import { startLensJob } from './lens-rendering.js';

const BATCH_LINES = 500;

export interface SearchRequest {
  readonly direction: Direction;
  readonly times: number;
  /** Whether the search has just been typed, so that the starting place itself may be the match. */
  readonly isFresh: boolean;
}

/** The matching lines among the next batch from `start`; `undefined` past the end. */
function* batchFrom(run: LensRun, pattern: Pattern, start: number): Task<number[] | undefined> {
  yield* run.pull(start + BATCH_LINES);
  if (start >= run.lines.length) return undefined;
  const texts = run.lines.slice(start, start + BATCH_LINES).map(stripStyles);
  yield { label: 'Searching lines', done: start };
  return pattern.testAll(texts).flatMap((isMatch, offset) => (isMatch ? start + offset : []));
}

/** The nearest matching line from `from` on, wrapping round. */
function* findLine(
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

/** Counting stops here, since a lens may have no end. */
const MAX_COUNTED_LINES = 100_000;

function* countLines(run: LensRun, pattern: Pattern, current: number, tally: MatchCount): Task {
  for (let start = 0; start < Math.max(MAX_COUNTED_LINES, current + 1); start += BATCH_LINES) {
    const matches = yield* batchFrom(run, pattern, start);
    tally.isComplete = matches === undefined;
    if (!matches) return;
    if (matches.includes(current)) tally.ordinal = tally.total + matches.indexOf(current) + 1;
    tally.total += matches.length;
  }
}

function scrollToMatch(
  { tab, layout }: CommandContext,
  run: LensRun,
  pattern: Pattern,
  line: number,
): void {
  const { lens: view, viewport } = tab;
  const { bodyHeight, lensWidth } = layout();
  const isInView =
    line >= view.scroll + (run.lens.headerLines ?? 0) && line < view.scroll + bodyHeight - 2;
  if (viewport.wrapsLines) view.scrollTo(line);
  else if (!isInView) view.scrollTo(line - Math.floor(bodyHeight / 3));
  const text = stripStyles(run.lines[line]!);
  const [start = 0] = pattern.rangesIn([text])[0]![0] ?? [];
  const column = textWidth(text.slice(0, start));
  if (column < view.pan || column >= view.pan + lensWidth - 5) {
    view.panTo(column - Math.floor(lensWidth / 2));
  }
  view.markMatch(line);
}

/** Scrolls the lens to a match. Says whether there was one. */
export function* seekLine(
  context: CommandContext,
  active: ActiveSearch,
  run: LensRun,
  { direction, times, isFresh }: SearchRequest,
): Task<boolean> {
  const { lens: view } = context.tab;
  const { pattern } = active;
  let line = (isFresh ? undefined : view.matchLine) ?? view.scroll - 1;
  for (let step = 0; step < times; step++) {
    const found = yield* findLine(run, pattern, line + direction, direction);
    if (found === undefined) return false;
    line = found;
  }
  scrollToMatch(context, run, pattern, line);
  const counting = countLines(run, pattern, line, active.startCount(undefined));
  startLensJob(context, run, counting, { lane: 'count', isQuiet: true });
  return true;
}
