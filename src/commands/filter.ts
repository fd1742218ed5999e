// `&` as a test of rows at any depth.
import { fitsHeap } from '../documents/heap.js';
import type { RowFilter, Tab } from '../state/tab.js';
import { InputError } from '../support/errors.js';
import type { Task } from '../support/task.js';
import { filterRows, type Filtered } from '../tree/filter.js';
import { Pattern } from '../tree/pattern.js';
import { Row } from '../tree/row.js';
import { matching, patternTest, type RowStream } from '../tree/search.js';
import { Walker } from '../tree/walk.js';
import { command, type Command, type CommandContext } from './command.js';
import { isPredicate, predicateFilter } from './predicate.js';
import { clearSearch, PLAIN_TEXT_NOTE } from './search.js';

const MATCHES_PER_CHECK = 20_000;
/** Room for that many more matches, with plenty to spare. */
const RESERVE_BYTES = 128 * 2 ** 20;

/** Each match is held as a row, and running out of memory cannot be caught. */
function* withinMemory(matches: RowStream): RowStream {
  let count = 0;
  for (const item of matches) {
    yield item;
    if (!(item instanceof Row)) continue;
    count++;
    if (count % MATCHES_PER_CHECK === 0 && !fitsHeap(RESERVE_BYTES)) {
      throw new InputError('The matches do not fit in memory: filter the list as a table (#)');
    }
  }
}

function* runFilter({ wholeRoot, isLoading, source }: Tab, filter: RowFilter): Task<Filtered> {
  for (;;) {
    const { root } = source;
    const rows = new Walker(filter.needle, isLoading).rows(wholeRoot, 1);
    const filtered = yield* filterRows(
      wholeRoot,
      withinMemory(matching(rows, filter.test, 'Filtering')),
    );
    // A file that was read anew meanwhile has to be filtered anew.
    if (source.root === root) return filtered;
  }
}

export function clearFilter({ tab, cancel }: CommandContext): void {
  cancel('filter');
  tab.clearFilter();
}

/** Runs the tab's filter again, after its data has changed. */
export function refilter({ tab, start, isRunning }: CommandContext): void {
  const { filter } = tab;
  if (!filter || isRunning('filter')) return;
  const update = function* (): Task {
    tab.updateFiltered(yield* runFilter(tab, filter));
  };
  start(
    { label: 'Filtering', lane: 'filter', isQuiet: true, runsUserCode: filter.runsUserCode },
    update(),
  );
}

function patternFilter(pattern: Pattern): RowFilter {
  const { source: text, needle } = pattern;
  return { text, test: patternTest(pattern), needle, runsUserCode: false };
}

/** The ways to read what was typed, in the order to try them. */
function readingsOf(text: string, { tab, host }: CommandContext): RowFilter[] {
  if (isPredicate(text)) return [predicateFilter(text, tab.scopeAt(tab.cursor, host.scope))];
  const pattern = new Pattern(text);
  return [pattern, pattern.asPlainText()].flatMap((each) => (each ? patternFilter(each) : []));
}

export function startFilter(context: CommandContext, text: string): void {
  const { tab } = context;
  const readings = readingsOf(text, context);
  function* apply(): Task {
    for (const filter of readings) {
      const filtered = yield* runFilter(tab, filter);
      if (filtered.matches === 0) continue;
      if (filter !== readings[0]) context.say(PLAIN_TEXT_NOTE);
      return tab.showFiltered(filter, filtered);
    }
    readings[0]!.explainNoMatch?.();
    throw new InputError(`No row matches ${text}`);
  }
  clearSearch(context);
  const { runsUserCode } = readings[0]!;
  context.start({ label: 'Filtering', lane: 'filter', runsUserCode, movesCursor: true }, apply());
}

function askForFilter(context: CommandContext): void {
  context.ask({
    label: '&',
    hint: 'a pattern, or a test such as $.age > 30',
    history: 'filter',
    onSubmit: (text) => (text.trim() === '' ? clearFilter(context) : startFilter(context, text)),
  });
}

export const FILTER_COMMAND: Command = command(
  'filter',
  ['&'],
  'show only matches: a pattern, or $.age > 30',
  askForFilter,
);
