// Keeping the cursor in view.
import { nextRow, previousRow } from '../tree/motion.js';
import { compareRows, type Row } from '../tree/row.js';
import type { Tab } from './tab.js';

type HeightOf = (row: Row) => number;

/** The lines kept between the cursor and the edges. Pinned ancestors are drawn over the upper ones. */
export function scrollMargin(height: number): number {
  return Math.min(5, Math.floor(height / 4));
}

/** The lines from the top of the view down to the cursor, counted up to `limit`. */
function linesAbove({ top, cursor }: Tab, limit: number, heightOf: HeightOf): number {
  if (compareRows(cursor, top) <= 0) return 0;
  let lines = 0;
  for (let row = previousRow(cursor); row && lines < limit; row = previousRow(row)) {
    lines += heightOf(row);
    if (row === top) break;
  }
  return lines;
}

/** The lines from the cursor, inclusive, to the end of the tree, counted up to `limit`. */
function linesBelow(cursor: Row, limit: number, heightOf: HeightOf): number {
  let lines = 0;
  for (let row: Row | undefined = cursor; row && lines < limit; row = nextRow(row)) {
    lines += heightOf(row);
  }
  return lines;
}

export function scrollToCursor(tab: Tab, height: number, heightOf: HeightOf): void {
  const margin = scrollMargin(height);
  const lowest = Math.max(0, height - heightOf(tab.cursor) - Math.floor(margin / 2));
  const preferred =
    tab.settings.cursorTracking === 'center'
      ? Math.floor((height - 1) / 2)
      : Math.max(margin, linesAbove(tab, height, heightOf));
  // At the end of the tree the view is filled from above, rather than left half empty.
  const wanted = Math.max(
    Math.min(preferred, lowest),
    height - linesBelow(tab.cursor, height, heightOf),
  );

  let lines = 0;
  tab.top = tab.cursor;
  for (let row = previousRow(tab.top); row; row = previousRow(row)) {
    lines += heightOf(row);
    if (lines > wanted) break;
    tab.top = row;
  }
}
