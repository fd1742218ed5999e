// What has to change in a tab before it can be drawn. Building the screen then changes nothing.
import { maxLensScroll } from '../screen/lens-pane.js';
import { rowHeight } from '../screen/tree-pane.js';
import type { Layout } from '../state/layout.js';
import type { Tab } from '../state/tab.js';

export function arrange(tab: Tab, { treeWidth: width, bodyHeight: height }: Layout): void {
  const { viewport, lens } = tab;
  tab.settle();
  if (width > 0 && height > 0) {
    viewport.place({
      cursor: tab.cursor,
      height,
      tracking: tab.settings.cursorTracking,
      heightOf: (row) => rowHeight(tab, row, { width, height }),
      showsAncestors: true,
    });
  }
  if (lens.mode !== 'hidden') lens.scrollTo(Math.min(lens.scroll, maxLensScroll(tab, height)));
  tab.pruneIfDue();
}
