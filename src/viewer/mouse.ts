import type { InputEvent } from '../support/input.js';
import { toggleRow } from '../commands/folding.js';
import { scrollTree } from '../commands/motion.js';
import { scrollLens } from '../commands/view.js';
import { tabSlots } from '../screen/tab-bar.js';
import { markerColumn } from '../screen/tree-pane.js';
import type { Viewer } from './viewer.js';

const WHEEL_ROWS = 3;

export function handleMouse(
  viewer: Viewer,
  { action, x, y }: InputEvent & { type: 'mouse' },
): void {
  if (viewer.prompt || viewer.helpPage !== undefined) return;
  const { tab } = viewer;
  const { treeWidth, bodyTop, hasTabBar } = viewer.layout();
  const isOnTree = x < treeWidth;
  if (action !== 'click') {
    const scroll = isOnTree ? scrollTree : scrollLens;
    scroll(viewer, action === 'wheel-up' ? -WHEEL_ROWS : WHEEL_ROWS);
  } else if (hasTabBar && y === bodyTop - 1) {
    const slot = tabSlots(viewer).find(({ start, end }) => x >= start && x < end);
    if (slot) viewer.activeIndex = slot.index;
  } else if (isOnTree) {
    const row = tab.shownRows[y - bodyTop];
    if (!row || row.isRemoved || row.lineage()[0] !== tab.root) return;
    const marker = markerColumn(tab, row, treeWidth);
    tab.goTo(row);
    if (x === marker || x === marker + 1) toggleRow(viewer, tab.cursor);
  }
}
