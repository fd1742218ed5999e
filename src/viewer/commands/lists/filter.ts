// `&`: a test of rows at any depth, or of a list's records.
import { fitsHeap } from '#sources/files/memory.js';
import type { QueryStep } from '#query/query-bundle.js';
import { queryEngine } from '#query/engine.js';
import { PatternSeekers, withUnsearched, type Seekers } from '../../state/seekers.js';
import type { RowFilter, Tab } from '../../state/tab.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { filterRows, type Filtered } from '#core/search/filter.js';
import { Pattern } from '#core/search/pattern.js';
import { Row } from '#core/tree/row.js';
import { matching, patternTest, type RowStream } from '#core/search/search.js';
import { Walker } from '#core/search/walk.js';
import type { CommandContext } from '../command.js';
import { mainListIn } from './find-list.js';
import { addStep, updateList } from './list-steps.js';
import { parsePredicate, predicateFilter, readsRecordsOf, type Predicate } from './predicate.js';
import { clearSearch, PLAIN_TEXT_NOTE, clearFilter } from '../search.js';
import { plural } from '#core/text/numbers.js';

const MIN_LONG_LIST = 10_000;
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

function* runFilter(
  { wholeRoot, isLoading, source, shownRows }: Tab,
  filter: RowFilter,
): Task<Filtered & { readonly seekers: Seekers }> {
  for (;;) {
    const { root } = source;
    const seekers = filter.createSeekers();
    const walker = new Walker(seekers.seekerOf, isLoading);
    for (const row of shownRows) walker.neverSkip(row);
    const rows = walker.rows(wholeRoot, 1);
    const filtered = yield* filterRows(
      wholeRoot,
      withinMemory(matching(rows, filter.test, 'Filtering')),
    );
    // If the file was reloaded meanwhile, it is filtered again.
    if (source.root === root) return { ...filtered, seekers };
  }
}

/** Runs the tab's filter and its list's steps again, after its data has changed. */
export function runFiltersAgain(context: CommandContext): void {
  const { tab } = context;
  const { filter, list } = tab;
  function* update(): Task {
    if (filter) tab.updateFiltered(yield* runFilter(tab, filter));
    yield* updateList(context);
  }
  const runsUserCode = filter?.runsUserCode || list?.result.query.runsUserCode;
  context.start({ label: 'Filtering', lane: 'filter', isQuiet: true, runsUserCode }, update());
}

function patternFilter(pattern: Pattern): RowFilter {
  return {
    text: pattern.source,
    test: patternTest(pattern),
    createSeekers: () => new PatternSeekers(pattern),
    runsUserCode: false,
  };
}

/** A pattern that finds nothing is tried again as plain text. */
function patternFilters(text: string): RowFilter[] {
  const pattern = new Pattern(text);
  return [pattern, pattern.asPlainText()].flatMap((each) => (each ? patternFilter(each) : []));
}

function innerMatchesNotes({ innerMatches }: Filtered): string[] {
  if (innerMatches === 0) return [];
  return [`Not counted: ${plural(innerMatches, 'match', 'matches')} inside the rows that match`];
}

function filterTree(context: CommandContext, text: string, predicate?: Predicate): void {
  const { tab } = context;
  const filters = predicate ? [predicateFilter(predicate)] : patternFilters(text);
  function* apply(): Task {
    let message = `No row matches ${text}`;
    for (const filter of filters) {
      const { seekers, ...filtered } = yield* runFilter(tab, filter);
      if (filter === filters[0]) message = withUnsearched(message, seekers);
      if (filtered.matches === 0) continue;
      if (filter !== filters[0]) context.say(PLAIN_TEXT_NOTE);
      const notes = [
        ...(filter.warnings?.() ?? []),
        ...(predicate ? innerMatchesNotes(filtered) : []),
      ];
      if (notes.length > 0) context.say(notes.join('; '));
      return tab.showFiltered(filter, filtered);
    }
    filters[0]!.explainNoMatch?.();
    throw new InputError([message, ...(filters[0]!.warnings?.() ?? [])].join('; '));
  }
  clearSearch(context);
  const { runsUserCode } = filters[0]!;
  context.start({ label: 'Filtering', lane: 'filter', runsUserCode, movesCursor: true }, apply());
}

function filterRecords(
  context: CommandContext,
  list: Row,
  text: string,
  predicate?: Predicate,
): void {
  const keep = (step: QueryStep, onEmpty: (warnings: readonly string[]) => void) =>
    addStep(context, list, (query) => query.with(step), { onEmpty });
  const giveUp = (warnings: readonly string[] = []) =>
    context.fail(new InputError([`No record matches ${text}`, ...warnings].join('; ')));
  if (predicate) return keep({ kind: 'where', expression: predicate.expression }, giveUp);
  const pattern = new Pattern(text);
  keep({ kind: 'match', pattern }, () => {
    const plain = pattern.asPlainText();
    if (!plain) return giveUp();
    keep({ kind: 'match', pattern: plain }, giveUp);
    context.say(PLAIN_TEXT_NOTE);
  });
}

/** A long list in a file is filtered by its records, which workers can do, and not row by row. */
function longListFor({ cursor, root, filter }: Tab, predicate?: Predicate): Row | undefined {
  const isLong = ({ node, count }: Row) =>
    node.children?.file && (count >= MIN_LONG_LIST || node.children.growing);
  const around = cursor.lineage().find(isLong);
  const inside = predicate ? mainListIn(root) : undefined;
  const list = around ?? (inside && isLong(inside) ? inside : undefined);
  if (!list || filter) return undefined;
  return !predicate || readsRecordsOf(predicate, list) ? list : undefined;
}

function startFilter(context: CommandContext, text: string): void {
  const { tab, host } = context;
  const scope = tab.scopeAt(tab.list?.listRow ?? tab.cursor, host.scope);
  const predicate = parsePredicate(text, tab.root.node, scope);
  const list = tab.list?.result.root ?? longListFor(tab, predicate);
  if (list) filterRecords(context, list, text, predicate);
  else filterTree(context, text, predicate);
}

/** In a table: the test that keeps the records whose cell is like the one under the cursor. */
function suggestedFilter({ list, cursor }: Tab): string | undefined {
  const column = list?.isTable && cursor.parent ? list.result.columns.current : undefined;
  if (!column) return undefined;
  if (list!.result.query.isGrouped && column.field[0] === 'count') return '$.count > 1';
  const { cellTest, fieldNode } = queryEngine();
  return cellTest(column.field, fieldNode(cursor.node, column.field));
}

export function askForFilter(context: CommandContext): void {
  const offer = suggestedFilter(context.tab);
  context.ask({
    label: '&',
    hint: 'a pattern, or a test such as $.age > 30',
    offer,
    history: 'filter',
    onSubmit(typed) {
      const text = typed.trim() === '' ? offer : typed;
      if (text !== undefined) startFilter(context, text);
      else if (!context.tab.isTable) clearFilter(context);
    },
  });
}
