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

const shownValues = (rows: readonly Row[]) => new Map(rows.map((row) => [row, shownValue(row)]));

export class Highlights {
  #litUntil = new WeakMap<Row, number>();
  #anyLitUntil = 0;
  #beforeStep: Map<Row, string> | undefined;

  get isFading(): boolean {
    return performance.now() < this.#anyLitUntil;
  }

  has(row: Row): boolean {
    const until = this.#litUntil.get(row);
    return until !== undefined && performance.now() < until;
  }

  /** Notes what the rows read now, as a step changes live objects before they are read again. */
  noteBeforeStep(rows: readonly Row[]): void {
    this.#litUntil = new WeakMap();
    this.#beforeStep = shownValues(rows);
  }

  /** For a step that ends in another function, whose variables only share their names. */
  skipStep(): void {
    this.#beforeStep = new Map();
  }

  /** Lights up the rows that read differently after `change`: for a moment, or until the next step. */
  watch(rows: readonly Row[], change: () => void): void {
    const isStep = this.#beforeStep !== undefined;
    const before = this.#beforeStep ?? shownValues(rows);
    this.#beforeStep = undefined;
    change();
    for (const [row, value] of before) {
      if (row.isRemoved || shownValue(row) === value) continue;
      if (!isStep) this.#anyLitUntil = performance.now() + HIGHLIGHT_MS;
      this.#litUntil.set(row, isStep ? Infinity : this.#anyLitUntil);
    }
  }
}
