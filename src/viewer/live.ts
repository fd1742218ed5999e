// Keeping tabs up to date with values and files that change.
import { nearestShown } from '../tree/expansion.js';
import { locate } from '../tree/locate.js';
import { plainStep } from '../tree/path.js';
import { refresh } from '../tree/refresh.js';
import type { SourceChange } from '../tree/source.js';
import { refilter } from '../commands/filter.js';
import { restartSearch } from '../commands/search.js';
import { LONG_WORK_MS } from '../state/jobs.js';
import { watchForChanges } from '../screen/row-text.js';
import type { Tab } from '../state/tab.js';
import type { Viewer } from './viewer.js';

const POLL_MS = 250;

/** Reads the tab's values again. Cursor, expansion and selection stay. */
export function rereadTab(viewer: Viewer, tab: Tab): void {
  const { cursor } = tab;
  const steps = cursor.keys().slice(1).map(plainStep);
  tab.prune();
  watchForChanges(tab.shownRows);
  refresh(tab.wholeRoot, tab.source.onChange ? tab.source.root : undefined);
  tab.selection.dropRemoved();
  tab.lens.stop();
  restartSearch(tab);
  if (tab.filter) refilter(viewer, tab);

  // In a large file that was rewritten, the cursor's row may not have been indexed yet.
  if (cursor.isRemoved && !tab.filter && tab.source.progress) {
    const parked = nearestShown(cursor);
    viewer.jobs.start(
      tab,
      { label: 'Reloading', lane: 'motion', isQuiet: true },
      (function* () {
        const { row } = yield* locate(tab.root, steps);
        if (tab.cursor === parked) tab.goTo(row);
      })(),
    );
  }
}

export function watchSource(viewer: Viewer, tab: Tab): void {
  const { source } = tab;
  const startedAt = performance.now();
  let isIndexing = source.progress?.total !== undefined;
  let knownCount = tab.root.count;
  source.onChange?.((change: SourceChange) => {
    if (isIndexing && !source.progress) {
      isIndexing = false;
      if (performance.now() - startedAt > LONG_WORK_MS) viewer.ringBell();
    }
    const wasAtEnd = tab.cursor.parent === tab.root && tab.cursor.index === knownCount - 1;
    if (!viewer.tabs.includes(tab)) return viewer.host.wake();
    if (change === 'replaced') rereadTab(viewer, tab);
    else if (tab.filter) refilter(viewer, tab);
    knownCount = tab.root.count;
    if (tab.isFollowing && wasAtEnd && knownCount > 0) tab.goTo(tab.root.child(knownCount - 1));
    viewer.host.wake();
  });
}

/** Rereads live values on a timer: all of a tab that is followed, else the promises on screen. */
export class Poller {
  #dueAt = 0;

  constructor(private readonly viewer: Viewer) {}

  get #isFollowingValues(): boolean {
    const { tab } = this.viewer;
    return tab.isFollowing && !tab.source.follow;
  }

  /** Milliseconds until the next poll, if there is anything to poll. */
  get delay(): number | undefined {
    const { tab, host } = this.viewer;
    if (!host.hasEventLoop) return undefined;
    const isNeeded = this.#isFollowingValues || tab.shownRows.some(({ node }) => node.pending);
    return isNeeded ? Math.max(0, this.#dueAt - performance.now()) : undefined;
  }

  poll(): void {
    const { viewer } = this;
    if (this.delay !== 0) return;
    const startedAt = performance.now();
    if (this.#isFollowingValues) rereadTab(viewer, viewer.tab);
    else for (const row of viewer.tab.shownRows) if (row.node.pending) refresh(row);
    // A costly value is read less often, so that the program keeps most of the time.
    this.#dueAt = performance.now() + Math.max(POLL_MS, 10 * (performance.now() - startedAt));
  }
}
