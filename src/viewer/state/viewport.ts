// Which rows of a tab are on the screen.
import type { Settings } from '#config/settings.js';
import { nearestShown } from '#core/tree/expansion.js';
import { nextRow, previousRow } from '#core/tree/motion.js';
import { compareRows, type Row } from '#core/tree/row.js';

/** One line of the tree pane. */
export interface ViewportLine {
  readonly row: Row;
  /** Which of a wrapped row's lines this is, from 0. */
  readonly part: number;
  /** An ancestor of the rows below, drawn over the first lines. */
  readonly isPinned: boolean;
}

interface Placement {
  readonly cursor: Row;
  readonly height: number;
  readonly tracking: Settings['cursorTracking'];
  /** How many lines a row fills. */
  readonly heightOf: (row: Row) => number;
}

/** The lines kept between the cursor and the edges. Pinned ancestors are drawn over the upper ones. */
export function scrollMargin(height: number): number {
  return Math.min(5, Math.floor(height / 4));
}

/** The lines from the top of the view down to the cursor, counted up to the height. */
function linesAbove(top: Row, { cursor, height, heightOf }: Placement): number {
  if (compareRows(cursor, top) <= 0) return 0;
  let lines = 0;
  for (let row = previousRow(cursor); row && lines < height; row = previousRow(row)) {
    lines += heightOf(row);
    if (row === top) break;
  }
  return lines;
}

/** The lines from the cursor, inclusive, to the end of the tree, counted up to the height. */
function linesBelow({ cursor, height, heightOf }: Placement): number {
  let lines = 0;
  for (let row: Row | undefined = cursor; row && lines < height; row = nextRow(row)) {
    lines += heightOf(row);
  }
  return lines;
}

/** The top row that brings the cursor into view with the least scrolling. */
function topFor(earlierTop: Row, placement: Placement): Row {
  const { cursor, height, tracking, heightOf } = placement;
  const margin = scrollMargin(height);
  const lowest = Math.max(0, height - heightOf(cursor) - Math.floor(margin / 2));
  const preferred =
    tracking === 'center'
      ? Math.floor((height - 1) / 2)
      : Math.max(margin, linesAbove(earlierTop, placement));
  // At the end of the tree the view is filled from above, rather than left half empty.
  const wanted = Math.max(Math.min(preferred, lowest), height - linesBelow(placement));

  let top = cursor;
  let lines = 0;
  for (let row = previousRow(top); row; row = previousRow(row)) {
    lines += heightOf(row);
    if (lines > wanted) break;
    top = row;
  }
  return top;
}

/** The ancestors to draw over the first lines: the outermost, or if too many, the nearest. */
function ancestorsToPin(shown: readonly Row[], { cursor, height }: Placement): Row[] {
  const limit = Math.min(scrollMargin(height), shown.indexOf(cursor));
  let count = 0;
  while (count < limit && shown[count]!.depth > count) count++;
  if (count === 0) return [];
  const below = shown[count]!;
  const ancestors = (below.depth >= count ? below : shown[count - 1]!).lineage().slice(0, -1);
  return ancestors.slice(-count);
}

export class Viewport {
  #top: Row;
  #pan = 0;
  #wasScrolled = false;
  #wrapsLines = false;
  #lines: readonly ViewportLine[] = [];

  constructor(top: Row) {
    this.#top = top;
  }

  /** The first row of the view. */
  get top(): Row {
    return this.#top;
  }

  /** How many cells are cut off at the left. */
  get pan(): number {
    return this.#pan;
  }

  /** Whether a pan key or the wheel has moved the view since the last reset. */
  get isPanned(): boolean {
    return this.#pan > 0 || this.#wasScrolled;
  }

  get wrapsLines(): boolean {
    return this.#wrapsLines;
  }

  /** What the latest `place` chose. */
  get lines(): readonly ViewportLine[] {
    return this.#lines;
  }

  setTop(row: Row): void {
    this.#top = row.store();
  }

  noteScrolling(): void {
    this.#wasScrolled = true;
  }

  panBy(cells: number): void {
    this.#pan = Math.max(0, this.#pan + cells);
  }

  resetPan(): void {
    this.#pan = 0;
    this.#wasScrolled = false;
  }

  toggleWrap(): void {
    this.#wrapsLines = !this.#wrapsLines;
  }

  /** Brings the top back onto a row that is on show. */
  settle(): void {
    this.#top = nearestShown(this.#top);
  }

  /** Scrolls the cursor into view, and chooses the row for each line. */
  place(placement: Placement): void {
    const { height, heightOf } = placement;
    this.#top = topFor(this.#top, placement);
    const lines: ViewportLine[] = [];
    for (let row: Row | undefined = this.#top; row && lines.length < height; row = nextRow(row)) {
      const parts = Math.min(heightOf(row), height - lines.length);
      for (let part = 0; part < parts; part++) lines.push({ row, part, isPinned: false });
    }
    if (this.#top.parent) {
      const shown = lines.map(({ row }) => row);
      for (const [index, row] of ancestorsToPin(shown, placement).entries()) {
        if (shown[index] !== row) lines[index] = { row, part: 0, isPinned: true };
      }
    }
    this.#lines = lines;
  }
}
