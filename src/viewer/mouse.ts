import type { CommandContext } from './commands/command.js';
import { toggleRow } from './commands/folding.js';
import { scrollTree } from './commands/motion.js';
import { tabLabels } from './models/tab-bar.js';
import { columnSlots } from './models/table-geometry.js';
import { markerColumn } from './models/tree-geometry.js';
import type { ViewerState } from './state/viewer-state.js';
import type { InputEvent } from '#core/input.js';
import type { Row } from '#core/tree/row.js';

const WHEEL_ROWS = 3;

function clickTab({ tabList, size }: ViewerState, x: number): void {
  const label = tabLabels(tabList, size.columns).find(({ start, end }) => x >= start && x < end);
  if (label) tabList.show(tabList.all[label.index]!);
}

function clickCell({ tab, layout }: CommandContext, row: Row, x: number): void {
  const slot = columnSlots(tab, layout().treeWidth).findLast(({ start }) => start <= x);
  if (row.parent) tab.goTo(row);
  tab.list!.result.columns.moveTo(slot?.index ?? 0);
}

function clickRow(context: CommandContext, x: number, line: number): void {
  const { tab } = context;
  const row = tab.shownRows[line];
  if (!row || row.isRemoved || !row.isUnder(tab.root)) return;
  if (tab.isTable) return clickCell(context, row, x);
  const marker = markerColumn(tab, row, context.layout().treeWidth);
  tab.goTo(row);
  if (x === marker || x === marker + 1) toggleRow(context, tab.cursor);
}

export function handleMouse(
  state: ViewerState,
  context: CommandContext,
  { action, x, y }: InputEvent & { type: 'mouse' },
): void {
  if (state.prompt || state.helpPage !== undefined) return;
  const { treeWidth, bodyTop, hasTabBar } = state.layout();
  const isOnTree = x < treeWidth;
  if (action === 'click') {
    if (hasTabBar && y === bodyTop - 1) clickTab(state, x);
    else if (isOnTree) clickRow(context, x, y - bodyTop);
    return;
  }
  const rows = action === 'wheel-up' ? -WHEEL_ROWS : WHEEL_ROWS;
  const { lens } = context.tab;
  if (isOnTree) scrollTree(context, rows);
  else if (lens.mode !== 'hidden') lens.scrollTo(lens.scroll + rows);
}
