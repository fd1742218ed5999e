import type { Column } from '#query/query-bundle.js';
import type { Key } from '#core/tree/node.js';
import { stepsOf } from '#core/tree/path.js';

/** The columns of a table, and where the cell cursor stands among them. */
export class Columns {
  #all: readonly Column[] = [];
  #rowCount = 0;
  #cursor = 0;
  #startsAtLast = false;
  #firstScrolled = 1;
  /** By name. They only grow, so that scrolling does not make the table jump about. */
  readonly #widths = new Map<string, number>();

  get all(): readonly Column[] {
    return this.#all;
  }

  /** How many rows the table had when they were found. */
  get rowCount(): number {
    return this.#rowCount;
  }

  get cursor(): number {
    return this.#cursor;
  }

  get current(): Column | undefined {
    return this.#all[this.#cursor];
  }

  /** The first column stays in place. This one is drawn next to it. */
  get firstScrolled(): number {
    return this.#firstScrolled;
  }

  /** The same columns and cursor, for the next step, whose rows will have widths of their own. */
  copy(): Columns {
    const copy = new Columns();
    copy.#all = this.#all;
    copy.#cursor = this.#cursor;
    copy.#firstScrolled = this.#firstScrolled;
    return copy;
  }

  /** The cursor stays on its column if that is still there. */
  replace(columns: readonly Column[], rowCount = 0): void {
    this.#rowCount = rowCount;
    const same = columns.findIndex(({ name }) => name === this.current?.name);
    this.#all = columns;
    if (this.#startsAtLast) this.moveTo(Infinity);
    else this.moveTo(same >= 0 ? same : this.#cursor);
    this.#startsAtLast = false;
  }

  /** Drops the columns. The cursor will be on the last of those that replace them. */
  startAtLast(): void {
    this.#all = [];
    this.#startsAtLast = true;
  }

  moveTo(index: number): void {
    this.#cursor = Math.max(0, Math.min(index, this.#all.length - 1));
  }

  /** Moves to the column that holds the row at these keys below a record, or lies inside it. */
  moveToKeys(keys: readonly Key[]): void {
    const steps = stepsOf(keys).map(String);
    const index = this.#all.findIndex(({ field }) =>
      field.slice(0, steps.length).every((step, depth) => String(step) === steps[depth]),
    );
    if (steps.length > 0 && index >= 0) this.moveTo(index);
  }

  widthOf({ name }: Column): number {
    return this.#widths.get(name) ?? 0;
  }

  widen(column: Column, width: number): void {
    if (width > this.widthOf(column)) this.#widths.set(column.name, width);
  }

  scrollTo(first: number): void {
    this.#firstScrolled = Math.max(1, first);
  }
}
