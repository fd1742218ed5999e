// Scrolls a tab and sizes its columns before it is drawn. Building the screen then changes nothing.
import { maxLensScroll } from './models/lens-pane.js';
import { columnSlots, firstColumnFor } from './models/table-geometry.js';
import { rowHeight } from './models/tree-pane.js';
import type { Layout } from './state/layout.js';
import type { Tab } from './state/tab.js';
import { continuationLines } from './models/continuation.js';

function arrangeColumns(tab: Tab, paneWidth: number): void {
  const { columns } = tab.list!.result;
  columns.scrollTo(firstColumnFor(tab, paneWidth));
  for (const { column, width } of columnSlots(tab, paneWidth)) columns.widen(column, width);
}

export function arrange(tab: Tab, { treeWidth: width, bodyHeight: height }: Layout): void {
  const { viewport, lens } = tab;
  tab.settle();
  if (width > 0 && height > 0) {
    viewport.place({
      cursor: tab.cursor,
      height,
      tracking: tab.settings.cursorTracking,
      heightOf: (row) =>
        tab.isTable ? 1 + continuationLines(row).length : rowHeight(tab, row, { width, height }),
    });
    if (tab.isTable) arrangeColumns(tab, width);
  }
  if (lens.mode !== 'hidden') lens.scrollTo(Math.min(lens.scroll, maxLensScroll(tab, height)));
  tab.pruneIfDue();
}
