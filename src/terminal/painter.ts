import type { Position } from './device-events.js';

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';
const BEGIN_UPDATE = '\x1b[?2026h';
const END_UPDATE = '\x1b[?2026l';

/** The scroll distances that are detected: one key, and one step of the wheel. Positive is up. */
const SCROLLS = [1, -1, 3, -3];
const MIN_LINES_SAVED = 4;

/** The lines from `first` up to `end` are on the screen already, `by` lines further down. */
interface Scroll {
  readonly first: number;
  readonly end: number;
  readonly by: number;
}

const goToLine = (index: number) => `\x1b[${index + 1};1H`;

/** The scroll that saves rewriting the most lines, if it saves enough. */
function findScroll(painted: readonly string[], lines: readonly string[]): Scroll | undefined {
  let best: Scroll | undefined;
  let mostSaved = MIN_LINES_SAVED - 1;
  for (const by of SCROLLS) {
    const scroll = { first: 0, end: 0, by };
    let saved = 0;
    for (let index = 0; index < lines.length; index++) {
      if (lines[index] !== painted[index + by] || lines[index] === painted[index]) continue;
      if (saved === 0) scroll.first = index;
      scroll.end = index + 1;
      saved++;
    }
    if (saved <= mostSaved) continue;
    mostSaved = saved;
    best = scroll;
  }
  return best;
}

/** Turns frames into the bytes that change the screen from one to the next. */
export class Painter {
  #painted: string[] = [];
  /** What put the cursor at the caret, or `''` while it is hidden. */
  #cursor = '';

  /** Makes the next `paint` write every line. Call it after something else wrote to the screen. */
  invalidate(): void {
    this.#painted = [];
  }

  paint(lines: readonly string[], caret?: Position): string {
    const scroll =
      lines.length === this.#painted.length ? findScroll(this.#painted, lines) : undefined;
    let output = scroll ? this.#scroll(scroll) : '';
    for (const [index, line] of lines.entries()) {
      if (line !== this.#painted[index]) output += `${goToLine(index)}\x1b[2K${line}`;
    }
    this.#painted = [...lines];
    const cursor = caret ? `\x1b[${caret.row + 1};${caret.column + 1}H${SHOW_CURSOR}` : '';
    if (output === '' && cursor === this.#cursor) return '';
    // Some terminals would show the cursor jump from line to line.
    const hide = this.#cursor && HIDE_CURSOR;
    this.#cursor = cursor;
    return BEGIN_UPDATE + hide + output + cursor + END_UPDATE;
  }

  /** Deletes lines on one side and inserts as many on the other: no scroll region is left to undo. */
  #scroll({ first, end, by }: Scroll): string {
    const count = Math.abs(by);
    const [deleteAt, insertAt] = by > 0 ? [first, end] : [end - count, first - count];
    this.#painted.splice(deleteAt, count);
    this.#painted.splice(insertAt, 0, ...new Array<string>(count).fill(''));
    return `${goToLine(deleteAt)}\x1b[${count}M${goToLine(insertAt)}\x1b[${count}L`;
  }
}
