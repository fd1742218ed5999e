import { attempt } from '../task.js';
import { advance, nextRow } from './motion.js';
import type { Row } from './row.js';

/** One row, the children of a row, or all visible rows under the root. */
export interface Choice {
  readonly scope: 'row' | 'children' | 'all';
  readonly row: Row;
}

/** Counting all rows stops after about 200 times this many steps. */
const COUNTING_STEPS = 50;

/** The selected rows in the order of selection, as rules with exceptions. It holds stored rows. */
export class Selection {
  choices: Choice[] = [];
  readonly excluded = new Set<Row>();

  get isEmpty(): boolean {
    return this.choices.length === 0;
  }

  has(row: Row): boolean {
    return !this.excluded.has(row) && this.choices.some((choice) => covers(choice, row));
  }

  clear(): void {
    this.choices = [];
    this.excluded.clear();
  }

  copy(): Selection {
    const copy = new Selection();
    copy.choices = [...this.choices];
    for (const row of this.excluded) copy.excluded.add(row);
    return copy;
  }

  toggleRow(row: Row): void {
    const choice = this.choices.find((each) => covers(each, row));
    if (!choice) this.choices.push({ scope: 'row', row });
    else if (choice.scope === 'row') this.choices = this.choices.filter((each) => each !== choice);
    else if (this.excluded.has(row)) this.excluded.delete(row);
    else this.excluded.add(row);
    if (choice?.scope === 'children' && this.#sizeOf(choice) === 0) this.#remove(choice);
  }

  toggleSiblings(row: Row): void {
    if (!row.parent) this.toggleRow(row);
    else this.#toggleRule({ scope: 'children', row: row.parent });
  }

  toggleAll(root: Row): void {
    this.#toggleRule({ scope: 'all', row: root });
  }

  /** Selects all that the rule covers, or nothing of it if all was selected. */
  #toggleRule(rule: Choice): void {
    const isSet = this.choices.some(({ scope, row }) => scope === rule.scope && row === rule.row);
    const isWhole = isSet && ![...this.excluded].some((row) => covers(rule, row));
    if (rule.scope === 'all' || this.choices[0]?.scope === 'all') this.clear();
    this.#remove(rule);
    if (!isWhole) this.choices.push(rule);
  }

  #remove(rule: Choice): void {
    this.choices = this.choices.filter(({ scope, row }) =>
      scope === 'row' ? !covers(rule, row) : row !== rule.row,
    );
    for (const row of this.excluded) if (covers(rule, row)) this.excluded.delete(row);
  }

  dropRemoved(): void {
    this.choices = this.choices.filter(({ row }) => !row.isRemoved);
    for (const row of this.excluded) if (row.isRemoved) this.excluded.delete(row);
  }

  #sizeOf(choice: Choice): number | undefined {
    if (choice.scope === 'row') return 1;
    const excluded = [...this.excluded].filter(
      (row) => covers(choice, row) && isShown(row, choice),
    );
    if (choice.scope === 'children') return choice.row.count - excluded.length;
    const end = attempt(advance(choice.row, Infinity), COUNTING_STEPS);
    return end && end.moved + 1 - excluded.length;
  }

  /** `undefined` if counting would take too long. */
  size(): number | undefined {
    let total = 0;
    for (const choice of this.choices) {
      const size = this.#sizeOf(choice);
      if (size === undefined) return undefined;
      total += size;
    }
    return total;
  }

  /** The selected rows, made one at a time and not stored. */
  *rows(): Iterable<Row> {
    for (const choice of [...this.choices]) {
      for (const row of rowsOf(choice)) if (!this.excluded.has(row)) yield row;
    }
  }

  heldRows(): Row[] {
    return [...this.choices.map(({ row }) => row), ...this.excluded];
  }
}

function covers({ scope, row: anchor }: Choice, row: Row): boolean {
  return scope === 'all' || anchor === (scope === 'row' ? row : row.parent);
}

function isShown(row: Row, { scope }: Choice): boolean {
  return scope !== 'all' || row.lineage().every((each) => each === row || each.isOpen);
}

function* rowsOf({ scope, row }: Choice): Iterable<Row> {
  if (scope === 'row') {
    yield row;
  } else if (scope === 'children') {
    // The children of an open pipe might otherwise never end.
    const { count } = row;
    for (let index = 0; index < Math.min(count, row.count); index++) yield row.peek(index);
  } else {
    for (let each: Row | undefined = row; each; each = nextRow(each, 'peek')) yield each;
  }
}
