// Reading cells by their column's type, for sorts, comparisons, figures and spans of time.
import type { Cell, Compound } from '../cells.js';
import { readDate, timeOfNumber, type Instant, lacksYear } from './dates.js';
import type { ColumnType } from './decide.js';
import { Trait, traitsOfText } from './evidence.js';
import { familyOf, isPlaceholder, readIn, type Family, type Reading } from './notations.js';
import { parseWrittenNumber } from '#core/text/written-numbers.js';
import { plainNumber } from './numbers.js';

/** A cell as it is compared. A string that its column's type cannot read stays as it is. */
export type TypedCell = null | boolean | Reading | Compound;

const instantAt = (date: Date): Instant => ({ ms: date.getTime(), nanoseconds: 0 });

const isAmbiguous = (text: string) => (traitsOfText(text) & Trait.Ambiguous) !== 0;

const isDigitAt = (text: string, at: number) => text.charAt(at) >= '0' && text.charAt(at) <= '9';

/** A unit stands at one end of a number, or after its minus. */
const hasNoUnit = (text: string) =>
  isDigitAt(text, text[0] === '-' ? 1 : 0) && isDigitAt(text, text.length - 1);

export class ColumnReader {
  readonly family: Family;
  /** It has met a cell for which the type must be checked against the whole list. */
  needsFullScan = false;
  /** Whether a cell such as `-12.5` is just that number, whatever else the column holds. */
  readonly takesPlainNumbers: boolean;

  constructor(readonly type: ColumnType) {
    this.family = familyOf(type.notation);
    this.takesPlainNumbers = type.notation === 'number' && type.recheckOn !== 'unread or ambiguous';
  }

  /** `null` for a missing cell, and `undefined` for one that the type cannot read. */
  read(text: string): Reading | null | undefined {
    const { notation, recheckOn } = this.type;
    if (text === '') return null;
    if (recheckOn === 'any string') this.needsFullScan = true;
    if (notation === 'text') return undefined;
    // Most cells of numbers are plain, and where the sample was clear they need no more checks.
    const plain = this.takesPlainNumbers ? plainNumber(text, '.') : undefined;
    if (plain !== undefined && text[0] !== '0') return plain;
    const reading = readIn(notation, text);
    if (reading !== undefined) {
      if (recheckOn !== 'nothing') this.needsFullScan ||= this.#isUnlikeSample(text);
      return reading;
    }
    if (isPlaceholder(text)) return null;
    if (recheckOn !== 'nothing') this.needsFullScan = true;
    return undefined;
  }

  typed(cell: Cell): TypedCell {
    if (typeof cell === 'number' || typeof cell === 'bigint') {
      const isText = this.family === 'version' || (this.family === 'text' && this.type.isChosen);
      if (isText) return this.typed(String(cell));
      const ms = this.family === 'date' ? timeOfNumber(Number(cell)) : undefined;
      return ms === undefined ? cell : { ms, nanoseconds: 0 };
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

  /** Whether a cell that has a reading may change the type all the same, or need a warning. */
  #isUnlikeSample(text: string): boolean {
    const { recheckOn, notation, units } = this.type;
    const mayBeAmbiguous = recheckOn === 'unread or ambiguous';
    if (this.family === 'date') {
      // Only a date that starts with a name can lack its year.
      return (mayBeAmbiguous && isAmbiguous(text)) || (text.charAt(0) > '9' && lacksYear(text));
    }
    if (this.family !== 'number') return false;
    if (mayBeAmbiguous && /[.,]/.test(text) && isAmbiguous(text)) return true;
    if (text[0] === '0' && /^0\d+$/.test(text)) return true;
    if (!units || hasNoUnit(text)) return false;
    return !units.has(parseWrittenNumber(text, notation === 'number-comma' ? ',' : '.')!.unit);
  }
}
