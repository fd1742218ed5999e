// The columns at which the parts of a row start.
import type { Tab } from '../state/tab.js';
import type { Row } from '#core/tree/row.js';

const HINTS_WIDTH = 3;
const MIN_WIDTH_FOR_HINTS = 30;
const MIN_WIDTH_FOR_GUTTER = 8;

export function hasRoomForHints(width: number): boolean {
  return width >= MIN_WIDTH_FOR_HINTS;
}

export function gutterWidth(width: number): number {
  if (hasRoomForHints(width)) return HINTS_WIDTH + 1;
  return width >= MIN_WIDTH_FOR_GUTTER ? 1 : 0;
}

/** Deep in a tree, all rows move left together so that the cursor's row stays in sight. */
export function indentOf({ settings, cursor }: Tab, row: Row, width: number): number {
  const step = Math.max(1, Math.floor(width / 4));
  const excess = cursor.depth * settings.indent - 2 * step;
  const shift = excess > 0 ? Math.ceil(excess / step) * step : 0;
  return Math.max(0, row.depth * settings.indent - shift);
}

export function markerColumn(tab: Tab, row: Row, width: number): number {
  const { wrapsLines, pan } = tab.viewport;
  return gutterWidth(width) + indentOf(tab, row, width) - (wrapsLines ? 0 : pan);
}
