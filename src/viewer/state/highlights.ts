// Which rows have just changed, so that they light up.
import { plainText } from '#core/text/spans.js';
import { closedSpans, valueSpans } from '#core/tree/describe.js';
import type { Row } from '#core/tree/row.js';

const HIGHLIGHT_MS = 1200;
/** Changes are looked for in about as much of a value as a wide screen shows. */
const COMPARED_LENGTH = 200;

function shownValue({ node, isOpen }: Row): string {
  return plainText((isOpen ? valueSpans : closedSpans)(node, COMPARED_LENGTH));
}

export class Highlights {
  readonly #litUntil = new WeakMap<Row, number>();
  #anyLitUntil = 0;

  get isFading(): boolean {
    return performance.now() < this.#anyLitUntil;
  }

  has(row: Row): boolean {
    const until = this.#litUntil.get(row);
    return until !== undefined && performance.now() < until;
  }

  /** Lights up those of the rows that read differently after `change`. */
  watch(rows: readonly Row[], change: () => void): void {
    const before = rows.map(shownValue);
    change();
    for (const [index, row] of rows.entries()) {
      if (row.isRemoved || shownValue(row) === before[index]) continue;
      this.#anyLitUntil = performance.now() + HIGHLIGHT_MS;
      this.#litUntil.set(row, this.#anyLitUntil);
    }
  }
}
