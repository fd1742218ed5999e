import type { Tab } from '../state/tab.js';
import { Targets } from '../state/targets.js';
import { within, type Task } from '#core/task.js';
import {
  openChildrenToDepth,
  openShownRows,
  openToDepth,
  setChildrenOpen,
  showActivated,
} from '#core/tree/expansion.js';
import { displayPath, isSameKey } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import type { Choice } from '#core/tree/selection.js';
import { command, type CommandContext, type CommandGroup } from './command.js';
import { actions } from './lazy-actions.js';

/** Expanding a larger selection runs no getters or queries, since that is seldom intended. */
const MAX_ACTIVATED = 1000;

function* activateAll(rows: readonly Row[]): Task {
  for (const [done, row] of rows.entries()) {
    const { key } = row.node;
    const work = row.node.activate?.();
    if (!work) continue;
    const progress = { label: 'Opening rows', done, total: rows.length };
    showActivated(row, yield* rows.length > 1 ? within(progress, work) : work);
    // The row that loads a page becomes that page's first item, which nobody asked to open.
    row.setOpen(isSameKey(key, row.node.key));
  }
}

function activate(context: CommandContext, rows: Iterable<Row>): void {
  const waiting = [...rows]
    .filter(({ node }) => node.activate !== undefined)
    .map((row) => row.store());
  if (waiting.length === 0) return;
  // One lane for each row, so that a second press does not run its code twice at once.
  const lane = `open ${displayPath(waiting[0]!.keys())}` as const;
  if (context.isRunning(lane)) return;
  context.start({ label: 'Opening', lane, runsUserCode: true }, activateAll(waiting));
}

function choicesOf({ selection, cursor }: Tab): readonly Choice[] {
  return selection.isEmpty ? [{ scope: 'row', row: cursor }] : selection.choices;
}

function expand(context: CommandContext): void {
  const { tab } = context;
  const { selection, cursor } = tab;
  if (selection.isEmpty && tab.isOnGroup) return actions().drillDown(context);
  const targets = new Targets(tab);
  if ((targets.count ?? Infinity) <= MAX_ACTIVATED) activate(context, targets.rows());
  for (const { scope, row } of choicesOf(tab)) {
    if (scope === 'row') row.setOpen(true);
    else if (scope === 'children') setChildrenOpen(row, true, selection.excluded);
    else openShownRows(row, selection.excluded);
  }
  if (selection.isEmpty && cursor.cycleTarget) {
    context.say(`This is ${displayPath(cursor.cycleTarget.keys())} again`);
  }
}

function collapseSelection({ selection }: Tab): void {
  const { excluded } = selection;
  for (const { scope, row } of selection.choices) {
    if (scope === 'row') row.setOpen(false);
    else if (scope === 'children' || excluded.has(row)) setChildrenOpen(row, false, excluded);
    else openToDepth(row, 0);
  }
}

function collapse({ tab }: CommandContext, count = 1): void {
  if (!tab.selection.isEmpty) return collapseSelection(tab);
  for (let left = Math.min(count, tab.cursor.depth + 1); left > 0; left--) {
    if (!tab.cursor.isOpen) tab.goTo(tab.cursor.parent ?? tab.cursor);
    tab.cursor.setOpen(false);
  }
}

function openTargetsToDepth(tab: Tab, levels: number): void {
  for (const { scope, row } of choicesOf(tab)) {
    if (scope === 'children') openChildrenToDepth(row, levels, tab.selection.excluded);
    else openToDepth(row, levels);
  }
}

function collapseRecursively({ tab }: CommandContext): void {
  const { selection, cursor } = tab;
  if (selection.isEmpty && cursor.count === 0) tab.goTo(cursor.parent ?? cursor);
  openTargetsToDepth(tab, 0);
}

export function toggleRow(context: CommandContext, row: Row): void {
  row.setOpen(!row.isOpen);
  activate(context, [row]);
}

export const FOLDING_COMMANDS: CommandGroup = {
  title: 'Open and close',
  commands: [
    command('expand', ['right', 'l'], 'expand; run a getter or a query', expand),
    command('collapse', ['left', 'h'], 'collapse; if closed, collapse the parent', collapse),
    command('expand-recursively', ['L'], 'expand recursively', ({ tab }, count) =>
      openTargetsToDepth(tab, count ?? Infinity),
    ),
    command('collapse-recursively', ['H'], 'collapse recursively', collapseRecursively),
    command('expand-all', ['e'], 'expand all (3e: to depth 3)', ({ tab }, count) =>
      openToDepth(tab.root, count ?? Infinity),
    ),
    command('collapse-all', ['E'], 'collapse all', ({ tab }) => openToDepth(tab.root, 1)),
  ],
};
