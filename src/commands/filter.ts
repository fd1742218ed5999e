import { InputError } from '../support/errors.js';
import type { Task } from '../support/task.js';
import { groupDigits } from '../text/numbers.js';
import {
  filterRows,
  MOST_FILTER_MATCHES,
  unfilteredRow,
  updateFiltered,
  type Filtered,
} from '../tree/filter.js';
import { Pattern } from '../tree/pattern.js';
import { matching, patternTest } from '../tree/search.js';
import { Walker } from '../tree/walk.js';
import type { ActiveFilter, Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';
import { isPredicate, predicateTest } from './predicate.js';
import { awaitsGrowth, clearSearch } from './search.js';

function run(tab: Tab, { test, needle }: ActiveFilter): Task<Filtered> {
  const walker = new Walker(needle, awaitsGrowth(tab));
  return filterRows(tab.wholeRoot, matching(walker.rows(tab.wholeRoot, 1), test, 'Filtering'));
}

export function clearFilter(viewer: Viewer, tab: Tab): void {
  viewer.jobs.cancel(tab, 'filter');
  if (!tab.filter) return;
  tab.filter = undefined;
  tab.show(tab.wholeRoot, unfilteredRow(tab.cursor));
}

/** Runs the tab's filter again, after its data has changed. */
export function refilter(viewer: Viewer, tab: Tab): void {
  const { filter } = tab;
  if (!filter || viewer.jobs.has(tab, 'filter')) return;
  function* update(filter: ActiveFilter): Task {
    const filtered = yield* run(tab, filter);
    updateFiltered(tab.root, filtered);
    tab.selection.dropRemoved();
    filter.matches = filtered.matches;
  }
  const runsUserCode = isPredicate(filter.text);
  viewer.jobs.start(
    tab,
    { label: 'Filtering', lane: 'filter', isQuiet: true, runsUserCode },
    update(filter),
  );
}

function* apply(viewer: Viewer, tab: Tab, filter: ActiveFilter): Task {
  const { root, matches } = yield* run(tab, filter);
  if (matches === 0) throw new InputError(`No row matches ${filter.text}`);
  if (matches >= MOST_FILTER_MATCHES)
    viewer.say(`Only the first ${groupDigits(matches)} matches are shown`);
  tab.filter = { ...filter, matches };
  tab.show(root, root);
}

function startFilter(viewer: Viewer, text: string): void {
  const { tab } = viewer;
  if (text.trim() === '') return clearFilter(viewer, tab);
  clearSearch(viewer);
  const pattern = isPredicate(text) ? undefined : new Pattern(text);
  const test = pattern ? patternTest(pattern) : predicateTest(text, viewer.host.scope);
  const filter = { text, test, needle: pattern?.needle, matches: 0 };
  viewer.start(
    { label: 'Filtering', lane: 'filter', runsUserCode: !pattern },
    apply(viewer, tab, filter),
  );
}

export function askForFilter(viewer: Viewer): void {
  viewer.ask({
    label: '&',
    hint: 'a pattern, or a test such as $.age > 30',
    history: 'filter',
    onSubmit: (text) => startFilter(viewer, text),
  });
}
