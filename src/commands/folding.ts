import { within, type Task } from '../support/task.js';
import { openShownRows, openToDepth, setChildrenOpen, showActivated } from '../tree/expansion.js';
import { displayPath, isSameKey } from '../tree/path.js';
import type { Row } from '../tree/row.js';
import type { Choice } from '../tree/selection.js';
import type { Viewer } from '../viewer/viewer.js';
import { command, type CommandGroup } from './command.js';

/** In a larger selection, getters and queries are not run by opening: that is seldom meant. */
const MOST_ACTIVATED = 1000;

function* activateAll(rows: readonly Row[]): Task {
  for (const [done, row] of rows.entries()) {
    const { key } = row.node;
    const work = row.node.activate?.();
    if (!work) continue;
    const progress = { label: 'Opening rows', done, total: rows.length };
    showActivated(row, yield* rows.length > 1 ? within(progress, work) : work);
    // The row that loads a page becomes that page's first item, which nobody asked to open.
    row.override = isSameKey(key, row.node.key);
  }
}

function activate(viewer: Viewer, rows: Iterable<Row>): void {
  const waiting = [...rows]
    .filter(({ node }) => node.activate !== undefined)
    .map((row) => row.keep());
  // One lane for each row, so that a second press does not run its code twice at once.
  const lane = `open ${waiting[0] && displayPath(waiting[0].keys())}`;
  if (waiting.length === 0 || viewer.jobs.has(viewer.tab, lane)) return;
  viewer.start({ label: 'Opening', lane, runsUserCode: true }, activateAll(waiting));
}

function choicesOf({ tab }: Viewer): readonly Choice[] {
  return tab.selection.isEmpty ? [{ scope: 'row', row: tab.cursor }] : tab.selection.choices;
}

function expand(viewer: Viewer): void {
  const { selection, cursor } = viewer.tab;
  if ((selection.size() ?? Infinity) <= MOST_ACTIVATED) activate(viewer, viewer.tab.targets());
  for (const { scope, row } of choicesOf(viewer)) {
    if (scope === 'row') row.override = true;
    else if (scope === 'children') setChildrenOpen(row, true, selection.excluded);
    else openShownRows(row, selection.excluded);
  }
  if (selection.isEmpty && cursor.cycleTarget) {
    viewer.say(`This is ${displayPath(cursor.cycleTarget.keys())} again`);
  }
}

function collapseTargets(viewer: Viewer): void {
  const { excluded } = viewer.tab.selection;
  for (const { scope, row } of choicesOf(viewer)) {
    if (scope === 'row') row.override = false;
    else if (scope === 'children') setChildrenOpen(row, false, excluded);
    else if (excluded.has(row)) setChildrenOpen(row, false, excluded);
    else openToDepth(row, 0);
  }
}

function collapse(viewer: Viewer, count = 1): void {
  const { tab } = viewer;
  if (!tab.selection.isEmpty) return collapseTargets(viewer);
  for (let left = Math.min(count, tab.cursor.depth + 1); left > 0; left--) {
    if (!tab.cursor.isOpen) tab.cursor = tab.cursor.parent ?? tab.cursor;
    tab.cursor.override = false;
  }
}

function openTargetsToDepth(viewer: Viewer, levels: number): void {
  const { excluded } = viewer.tab.selection;
  for (const { scope, row } of choicesOf(viewer)) {
    if (scope !== 'children') {
      openToDepth(row, levels);
      continue;
    }
    row.override = row.isOpen;
    row.reach = levels + 1;
    for (const child of row.kept?.values() ?? [])
      if (!excluded.has(child)) openToDepth(child, levels);
  }
}

function collapseRecursively(viewer: Viewer): void {
  const { tab } = viewer;
  if (tab.selection.isEmpty && tab.cursor.count === 0) tab.cursor = tab.cursor.parent ?? tab.cursor;
  openTargetsToDepth(viewer, 0);
}

export function toggleRow(viewer: Viewer, row: Row): void {
  row.override = !row.isOpen;
  activate(viewer, [row]);
}

export const FOLDING_COMMANDS: CommandGroup = {
  title: 'Open and close',
  commands: [
    command('expand', ['right', 'l'], 'expand; run a getter or a query', expand),
    command('collapse', ['left', 'h'], 'collapse; if closed, collapse the parent', collapse),
    command('expand-recursively', ['L'], 'expand recursively', (viewer, count) =>
      openTargetsToDepth(viewer, count ?? Infinity),
    ),
    command('collapse-recursively', ['H'], 'collapse recursively', collapseRecursively),
    command('expand-all', ['e'], 'expand all (3e: to depth 3)', ({ tab }, count) =>
      openToDepth(tab.root, count ?? Infinity),
    ),
    command('collapse-all', ['E'], 'collapse all', ({ tab }) => openToDepth(tab.root, 1)),
  ],
};
