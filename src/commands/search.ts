import { InputError } from '../support/errors.js';
import type { Task } from '../support/task.js';
import { stripStyles } from '../text/styled-text.js';
import { textWidth } from '../text/width.js';
import type { Direction } from '../tree/motion.js';
import { Pattern } from '../tree/pattern.js';
import type { Row } from '../tree/row.js';
import { Search, type Tally } from '../tree/search.js';
import type { LensRun } from '../lens/run.js';
import { currentRun, startLensJob } from '../viewer/lens-work.js';
import type { ActiveSearch, Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';
import { command, type CommandGroup } from './command.js';
import { askForFilter } from './filter.js';
import { countLines, findLine } from './lens-search.js';

interface Seeking {
  readonly direction: Direction;
  readonly times: number;
  /** Whether the starting place itself may be the match. */
  readonly isFresh: boolean;
}

/** A file's index is waited for. A pipe may never end, so it is searched as far as it has come. */
export function awaitsGrowth(tab: Tab): () => boolean {
  return () => tab.origin.progress?.total !== undefined;
}

function searchFor(tab: Tab, pattern: Pattern): ActiveSearch {
  return { search: new Search(pattern, tab.root, awaitsGrowth(tab)) };
}

/** Forgets what the search has learned, after rows have changed. */
export function restartSearch(tab: Tab): void {
  if (tab.search) tab.search = searchFor(tab, tab.search.search.pattern);
}

export function clearSearch(viewer: Viewer): void {
  viewer.jobs.cancel(viewer.tab, 'search');
  viewer.jobs.cancel(viewer.tab, 'count');
  viewer.tab.search = undefined;
}

const newTally = (): Tally => ({ total: 0, isComplete: false });

function reportNoMatch(viewer: Viewer, active: ActiveSearch): void {
  active.tally = { total: 0, isComplete: true };
  if (!viewer.prompt) viewer.fail(new InputError(`No match for /${active.search.pattern.source}`));
}

function* seekRow(
  viewer: Viewer,
  active: ActiveSearch,
  seeking: Seeking,
  goTo: (row: Row) => void,
): Task {
  const { tab } = viewer;
  const { direction, times, isFresh } = seeking;
  const { search, tally } = active;
  const isNumbered =
    tally?.isComplete && tally.ordinal !== undefined && active.current === tab.cursor;
  const steps = isNumbered ? ((times - 1) % tally.total) + 1 : times;
  let row = tab.cursor;
  for (let step = 0; step < steps; step++) {
    const found = yield* search.find(row, direction, isFresh);
    if (!found) return reportNoMatch(viewer, active);
    if (found.wrapped && !isFresh) viewer.say(`Wrapped to the ${direction === 1 ? 'top' : 'end'}`);
    row = found.row;
  }
  if (tab.search?.search.pattern !== search.pattern) return;
  goTo(row);
  active.current = tab.cursor;
  if (isNumbered) {
    tally.ordinal = ((tally.ordinal! - 1 + direction * steps + tally.total) % tally.total) + 1;
    return;
  }
  active.tally = newTally();
  const options = { label: 'Counting', lane: 'count', isQuiet: true };
  viewer.jobs.start(tab, options, search.count(active.tally, tab.cursor));
}

function* seekLine(viewer: Viewer, active: ActiveSearch, run: LensRun, seeking: Seeking): Task {
  const { lens: view, wrapsLines } = viewer.tab;
  const { pattern } = active.search;
  const { direction, times, isFresh } = seeking;
  let line = isFresh ? view.scroll - 1 : (view.matchLine ?? view.scroll - 1);
  for (let step = 0; step < times; step++) {
    const found = yield* findLine(run, pattern, line + direction, direction);
    if (found === undefined) return reportNoMatch(viewer, active);
    line = found;
  }
  const { bodyHeight, lensWidth } = viewer.layout();
  const isInView =
    line >= view.scroll + (run.lens.headerLines ?? 0) && line < view.scroll + bodyHeight - 2;
  if (!isInView || wrapsLines)
    view.scroll = Math.max(0, line - (wrapsLines ? 0 : Math.floor(bodyHeight / 3)));
  const text = stripStyles(run.lines[line]!);
  const column = textWidth(text.slice(0, pattern.rangesIn([text])[0]![0]?.[0] ?? 0));
  if (column < view.pan || column >= view.pan + lensWidth - 5) {
    view.pan = Math.max(0, column - Math.floor(lensWidth / 2));
  }
  view.matchLine = line;
  active.current = undefined;
  const tally = (active.tally = newTally());
  startLensJob(viewer, run, countLines(run, pattern, line, tally), {
    lane: 'count',
    isQuiet: true,
  });
}

function seek(viewer: Viewer, seeking: Seeking, goTo = (row: Row) => viewer.tab.goTo(row)): void {
  const active = viewer.tab.search;
  if (!active) throw new InputError('There is no search: press / to start one');
  const run = viewer.tab.lens.mode === 'full' ? currentRun(viewer) : undefined;
  if (run) startLensJob(viewer, run, seekLine(viewer, active, run, seeking), { lane: 'search' });
  else viewer.start({ label: 'Searching', lane: 'search' }, seekRow(viewer, active, seeking, goTo));
}

function askForSearch(viewer: Viewer): void {
  const { tab } = viewer;
  const { cursor, top, search: earlier } = tab;
  const { scroll } = tab.lens;
  // The rows opened for a match are closed again when the next letter leads elsewhere.
  let opened: [row: Row, override: boolean | undefined][] = [];
  function goTo(row: Row): void {
    const ancestors = row.keep().lineage().slice(0, -1);
    opened = ancestors.filter(({ isOpen }) => !isOpen).map((each) => [each, each.override]);
    tab.goTo(row);
  }
  function goBack(): void {
    clearSearch(viewer);
    for (const [row, override] of opened.splice(0)) row.override = override;
    if (cursor.isRemoved || cursor.lineage()[0] !== tab.root) return;
    tab.cursor = cursor.keep();
    tab.top = top.keep();
    tab.lens.scroll = scroll;
  }
  viewer.ask({
    label: '/',
    hint: 'a regular expression; capitals make it match case',
    history: 'search',
    onChange(text) {
      goBack();
      if (text === '') return;
      tab.search = searchFor(tab, new Pattern(text));
      seek(viewer, { direction: 1, times: 1, isFresh: true }, goTo);
    },
    onSubmit(text) {
      if (text === '') tab.search = earlier;
      else if (tab.search?.tally?.isComplete && tab.search.tally.total === 0)
        reportNoMatch(viewer, tab.search);
    },
    onCancel() {
      goBack();
      tab.search = earlier;
    },
  });
}

function again(direction: Direction) {
  return (viewer: Viewer, times = 1) => seek(viewer, { direction, times, isFresh: false });
}

export const SEARCH_COMMANDS: CommandGroup = {
  title: 'Search',
  commands: [
    command('search', ['/'], 'search keys and values, closed rows too', askForSearch),
    command('next-match', ['n'], 'next match', again(1)),
    command('previous-match', ['N'], 'previous match', again(-1)),
    command('filter', ['&'], 'show only matches: a pattern, or $.age > 30', (viewer) =>
      askForFilter(viewer),
    ),
  ],
};
