// Reading cells by their column's type, for sorts, comparisons, figures and spans of time.
import type { Cell, Compound } from '../cells.js';
import { readDate, timeOfNumber, type Instant } from './dates.js';
import type { ColumnType } from './decide.js';
import { Trait, traitsOfText } from './evidence.js';
import { familyOf, isPlaceholder, readIn, type Family, type Reading } from './notations.js';

/** A cell as it is compared. A string that its column's type cannot read stays as it is. */
export type TypedCell = null | boolean | Reading | Compound;

const instantAt = (date: Date): Instant => ({ ms: date.getTime(), nanoseconds: 0 });

export class ColumnReader {
  readonly family: Family;
  /** It has met a cell for which the type must be checked against the whole list. */
  isInDoubt = false;

  constructor(readonly type: ColumnType) {
    this.family = familyOf(type.notation);
  }

  /** `null` for a missing cell, and `undefined` for one that the type cannot read. */
  read(text: string): Reading | null | undefined {
    const { notation, doubts } = this.type;
    if (text === '') return null;
    if (doubts === 'any string') this.isInDoubt = true;
    if (notation === 'text') return undefined;
    const reading = readIn(notation, text);
    if (reading !== undefined) {
      if (doubts === 'unread or ambiguous') this.isInDoubt ||= this.#isAmbiguous(text);
      return reading;
    }
    if (isPlaceholder(text)) return null;
    if (doubts !== 'none') this.isInDoubt = true;
    return undefined;
  }

  typed(cell: Cell): TypedCell {
    if (typeof cell === 'number' || typeof cell === 'bigint') {
      const isText = this.family === 'version' || (this.family === 'text' && this.type.isChosen);
      return isText ? this.typed(String(cell)) : cell;
    }
    if (typeof cell !== 'string') return cell instanceof Date ? instantAt(cell) : cell;
    const reading = this.read(cell);
    return reading === undefined ? cell : reading;
  }

  /** The cell as a number, which for a date is milliseconds. `undefined` if it is none. */
  quantity(cell: Cell): number | bigint | null | undefined {
    const typed = this.typed(cell);
    if (typed === null || Number.isNaN(typed)) return null;
    if (typeof typed === 'string') return undefined;
    if (typeof typed !== 'object') {
      if (this.family === 'date') return undefined;
      return typeof typed === 'boolean' ? Number(typed) : typed;
    }
    if (this.family !== 'date' || !('ms' in typed)) return undefined;
    return Number.isNaN(typed.ms) ? null : typed.ms;
  }

  /** The cell as milliseconds since 1970, or since midnight. `undefined` if it is no time. */
  time(cell: Cell): number | null | undefined {
    const typed = this.typed(cell);
    if (typed === null) return null;
    if (typeof typed === 'string') return readDate(typed)?.ms;
    if (typeof typed === 'object') return 'ms' in typed && !isNaN(typed.ms) ? typed.ms : undefined;
    return this.type.notation === 'clock' ? Number(typed) : timeOfNumber(Number(typed));
  }

  #isAmbiguous(text: string): boolean {
    const mayBe = this.family === 'date' || text.includes(',') || text.includes('.');
    return mayBe && (traitsOfText(text) & Trait.Ambiguous) !== 0;
  }
}
