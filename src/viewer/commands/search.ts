import type { LensRun } from '#lens/run.js';
import type { ActiveSearch } from '../state/active-search.js';
import type { Tab } from '../state/tab.js';
import { Targets } from '../state/targets.js';
import { InputError } from '#core/errors.js';
import { isWait, mapSteps, type Task } from '#core/task.js';
import type { Search } from '#core/search/search.js';
import { addRows } from '#core/tree/expansion.js';
import type { Direction } from '#core/tree/motion.js';
import { Pattern } from '#core/search/pattern.js';
import type { Row } from '#core/tree/row.js';
import { command, rowCommand, type Action, type Command, type CommandContext } from './command.js';
import { currentRun, startLensJob } from './lens-rendering.js';
import { seekLine, type SearchRequest } from './lens-search.js';
import { withUnsearched } from '../state/seekers.js';

export const PLAIN_TEXT_NOTE = 'Nothing matched it as a pattern, so it was taken as plain text';

/** The label of a bar, which has room for 22 characters. */
const COMPUTED_LABEL = 'No match yet: getters';

const SEARCH_JOB = { label: 'Searching', lane: 'search', movesCursor: true } as const;

export function clearSearch({ tab, cancel }: CommandContext): void {
  cancel('search');
  cancel('count');
  tab.restoreSearch(undefined);
}

export function clearFilter({ tab, cancel }: CommandContext): void {
  cancel('filter');
  tab.clearFilter();
}

function noMatchError({ pattern, seekers }: ActiveSearch, { source }: Tab): InputError {
  const limit = source.unsearched === undefined ? '' : ` (${source.unsearched})`;
  return new InputError(withUnsearched(`No match for /${pattern.source}${limit}`, seekers));
}

/** Live objects form a graph, in which the first match in tree order may have a very long path. */
function isGraph({ origin, isTable }: Tab): boolean {
  return !isTable && origin.completeness === undefined;
}

function* findWith(
  context: CommandContext,
  finder: Search,
  seeking: SearchRequest,
): Task<Row | undefined> {
  const { direction, times, isFresh } = seeking;
  let row = context.tab.focus;
  const nearest = isFresh && isGraph(context.tab) ? yield* finder.findNearest(row) : undefined;
  if (nearest) return nearest;
  for (let step = 0; step < times; step++) {
    const found = yield* finder.find(row, direction, isFresh);
    if (!found) return undefined;
    if (found.wrapped && !isFresh) context.say(`Wrapped to the ${direction === 1 ? 'top' : 'end'}`);
    row = found.row;
  }
  return row;
}

/** Stored data answers first. Slow getters are waited for only if that has no match. */
function* findRow(
  context: CommandContext,
  active: ActiveSearch,
  seeking: SearchRequest,
): Task<Row | undefined> {
  const row = yield* findWith(context, active.finders.quick, seeking);
  if (row || !active.seekers.mayHaveSkipped) return row;
  // `n` after "No match" asks for the getters that would have taken too long.
  const finder = active.foundNothing ? active.finders.full : active.finders.bounded;
  return yield* mapSteps(findWith(context, finder, seeking), function* (step) {
    return yield step && !isWait(step) ? { ...step, label: COMPUTED_LABEL } : step;
  });
}

/** Says whether there was a match. */
function* seekRow(
  context: CommandContext,
  active: ActiveSearch,
  seeking: SearchRequest,
  goTo: (row: Row) => void,
): Task<boolean> {
  const { tab } = context;
  const total = active.totalFrom(tab.focus);
  const times = total === undefined ? seeking.times : ((seeking.times - 1) % total) + 1;
  const row = yield* findRow(context, active, { ...seeking, times });
  if (!row) return false;
  if (tab.search?.pattern !== active.pattern || !row.isUnder(tab.root)) return true;
  goTo(row);
  if (total !== undefined) {
    active.stepTo(tab.focus, seeking.direction, times);
    return true;
  }
  const counting = active.count(active.startCount(tab.focus), tab.focus);
  context.start({ label: 'Counting', lane: 'count', isQuiet: true }, counting);
  return true;
}

/** The run of the lens whose text is searched, when that is what the screen shows. */
function searchedRun(context: CommandContext): LensRun | undefined {
  const { tab } = context;
  if (tab.lens.mode !== 'full') return undefined;
  const run = currentRun(context);
  if (!run && Targets.of(tab, tab.cursor).areLoading) {
    throw new InputError('The lens is waiting for the rest of the file');
  }
  return run;
}

function seek(
  context: CommandContext,
  seeking: SearchRequest,
  goTo = (row: Row) => context.tab.goTo(row),
): void {
  const { tab } = context;
  const typed = tab.search;
  if (!typed) throw new InputError('There is no search: press / to start one');
  const run = searchedRun(context);
  const seekWith = (active: ActiveSearch) =>
    run ? seekLine(context, active, run, seeking) : seekRow(context, active, seeking, goTo);

  const find = function* (): Task {
    if (yield* seekWith(typed)) return;
    const plain = seeking.isFresh ? typed.pattern.asPlainText() : undefined;
    const isFoundAsText = plain !== undefined && (yield* seekWith(tab.startSearch(plain)));
    if (isFoundAsText) return context.say(PLAIN_TEXT_NOTE);
    if (plain) tab.restoreSearch(typed);
    typed.noteNoMatch();
    if (!context.isAsking) context.fail(noMatchError(typed, tab));
  };
  if (run) startLensJob(context, run, find(), { lane: 'search' });
  else context.start(SEARCH_JOB, find());
}

/** For a source that is too large to walk: what it finds is added under the root. */
function askSource(context: CommandContext, text: string): void {
  const { tab } = context;
  const pattern = new Pattern(text);
  function* find(): Task {
    const found = yield* tab.origin.search!(pattern);
    const [row] = addRows(tab.root, { origin: 'result', nodes: [found] });
    row!.setOpen(true);
    tab.goTo(row!);
    tab.startSearch(pattern);
  }
  context.start(SEARCH_JOB, find());
}

function askForSearch(context: CommandContext): void {
  const { tab } = context;
  const { cursor, search: earlier } = tab;
  const { top } = tab.viewport;
  const { scroll } = tab.lens;
  const asksSource = tab.source.search && tab.root === tab.wholeRoot && tab.lens.mode !== 'full';
  // The rows opened for a match are closed again when the next letter leads elsewhere.
  let opened: [row: Row, forcedOpen: boolean | undefined][] = [];
  function goTo(row: Row): void {
    const ancestors = row.store().lineage().slice(0, -1);
    if (!tab.isTable) {
      opened = ancestors.filter(({ isOpen }) => !isOpen).map((each) => [each, each.forcedOpen]);
    }
    tab.goTo(row);
  }
  function goBack(): void {
    clearSearch(context);
    for (const [row, forcedOpen] of opened.splice(0)) row.setOpen(forcedOpen);
    if (cursor.isRemoved || !cursor.isUnder(tab.root)) return;
    tab.goTo(cursor);
    tab.viewport.setTop(top);
    tab.lens.scrollTo(scroll);
  }
  context.ask({
    label: '/',
    hint: 'text or a regular expression; capitals make it match case',
    history: 'search',
    onChange(text) {
      goBack();
      if (text === '' || asksSource) return;
      tab.startSearch(new Pattern(text));
      seek(context, { direction: 1, times: 1, isFresh: true }, goTo);
    },
    onSubmit(text) {
      const { search } = tab;
      if (text === '') tab.restoreSearch(earlier);
      else if (asksSource) askSource(context, text);
      else if (search?.foundNothing) context.fail(noMatchError(search, tab));
      else if (search?.pattern.wasForcedPlain && search.tally) context.say(PLAIN_TEXT_NOTE);
    },
    onCancel() {
      goBack();
      tab.restoreSearch(earlier);
    },
  });
}

function again(direction: Direction): Action {
  return (context, times = 1) => seek(context, { direction, times, isFresh: false });
}

export const SEARCH_COMMANDS: readonly Command[] = [
  command('search', ['/'], 'search keys and values, closed rows too', askForSearch),
  rowCommand('next-match', ['n'], 'next match', again(1)),
  rowCommand('previous-match', ['N'], 'previous match', again(-1)),
];
