// What the cells of a column show about its type. Cells that the same notations read are counted
// together, so the evidence of any number of cells is small, and adds up across threads.
import { parseWrittenNumber } from '#core/text/written-numbers.js';
import { copyOfText, type Cell, type Compound } from '../cells.js';
import { epochMs, lacksYear, readIsoString, type Instant } from './dates.js';
import { isPlaceholder, MAX_READ_LENGTH, readIn, type Notation } from './notations.js';
import { plainNumber } from './numbers.js';

/** The notations that cells can show, in the order of preference. */
export const GUESSED_NOTATIONS = [
  'number',
  'number-comma',
  'date',
  'date-mdy',
  'date-dmy',
  'clock',
  'duration',
  'size',
  'version',
] as const satisfies Notation[];

export type GuessedNotation = (typeof GUESSED_NOTATIONS)[number];

/** A cell's traits are bits: one for each notation that reads it, and then these. */
export enum Trait {
  /** A number or a Date, and no string. */
  Native = 1 << 9,
  /** Two notations read it differently, as they do `1,250` and `03/04/2024`. */
  Ambiguous = 1 << 10,
  LeadingZero = 1 << 11,
  EpochSized = 1 << 12,
  DottedDate = 1 << 13,
  NoYear = 1 << 14,
  EpochSeconds = 1 << 15,
}

export const bitOf = (notation: GuessedNotation) => 1 << GUESSED_NOTATIONS.indexOf(notation);

const POINT = bitOf('number');
const COMMA = bitOf('number-comma');
const MONTH_FIRST = bitOf('date-mdy');
const DAY_FIRST = bitOf('date-dmy');
const ANY_DATE = bitOf('date') | MONTH_FIRST | DAY_FIRST;
const ANY_WHOLE_NUMBER = POINT | COMMA | bitOf('size');
const [DURATION, VERSION] = [bitOf('duration'), bitOf('version')];

/** `3:45` may start with hours or minutes, and `1,250 MB` may have a decimal comma. */
const AMBIGUOUS_AMOUNT = /^\s*(?:\d+:\d\d\s*$|[1-9]\d{0,2},\d{3} ?[kmgtp])/i;
const MAX_UNITS = 4;
/** Among the units, for a number other than zero that has none. */
export const NO_UNIT = '';
const MAX_EXAMPLE_LENGTH = 200;

interface TraitCount {
  count: number;
  readonly example: string;
  /** The example's position in the list. */
  readonly position: number;
}

/** Plain data, for a worker to send. */
export interface Evidence {
  /** The strings, numbers and dates, by their traits. Missing cells are left out. */
  readonly cells: Map<number, TraitCount>;
  /** The first few currencies, and `%`. */
  readonly units: Set<string>;
}

export const emptyEvidence = (): Evidence => ({ cells: new Map(), units: new Set() });

function epochTrait(number: number): number {
  const ms = epochMs(number);
  if (ms === undefined) return 0;
  return ms > number ? Trait.EpochSized | Trait.EpochSeconds : Trait.EpochSized;
}

/** A shortcut for the commonest cells, such as `42` and `-1.5`. */
function traitsOfPlainNumber(text: string): number | undefined {
  const number = plainNumber(text, '.');
  if (number === undefined) return undefined;
  const pointAt = text.indexOf('.');
  // With three decimals, the point may mark thousands.
  if (pointAt >= 0 && pointAt === text.length - 4) return undefined;
  if (pointAt >= 0) return POINT | (text[0] === '-' ? 0 : VERSION) | epochTrait(number);
  if (text === '0') return ANY_WHOLE_NUMBER | DURATION;
  return ANY_WHOLE_NUMBER | (text[0] === '0' ? Trait.LeadingZero : epochTrait(number));
}

function numberTraits(text: string, readBy: number): number {
  const withPoint = readIn('number', text);
  const isAmbiguous =
    readBy & POINT && readBy & COMMA && withPoint !== readIn('number-comma', text);
  const leadingZero = /^0\d+$/.test(text) ? Trait.LeadingZero : 0;
  return (isAmbiguous ? Trait.Ambiguous : 0) | leadingZero | epochTrait(Number(withPoint));
}

function dateTraits(text: string, readBy: number): number {
  if (readBy & bitOf('date')) return lacksYear(text) ? Trait.NoYear : 0;
  const msIn = (notation: Notation) => (readIn(notation, text) as Instant).ms;
  const isAmbiguous =
    readBy & MONTH_FIRST && readBy & DAY_FIRST && msIn('date-mdy') !== msIn('date-dmy');
  return (isAmbiguous ? Trait.Ambiguous : 0) | (/^\s*\d+\./.test(text) ? Trait.DottedDate : 0);
}

export function traitsOfText(text: string): number {
  const plain = traitsOfPlainNumber(text);
  if (plain !== undefined) return plain;
  if (text.length > MAX_READ_LENGTH || !/\d/.test(text)) return 0;
  if (readIsoString(text)) return ANY_DATE;
  let readBy = 0;
  for (const [index, notation] of GUESSED_NOTATIONS.entries()) {
    if (readIn(notation, text) !== undefined) readBy |= 1 << index;
  }
  if (readBy & (POINT | COMMA)) return readBy | numberTraits(text, readBy);
  if (readBy & ANY_DATE) return readBy | dateTraits(text, readBy);
  return readBy && AMBIGUOUS_AMOUNT.test(text) ? readBy | Trait.Ambiguous : readBy;
}

function traitsOf(cell: Exclude<Cell, Compound>): number | undefined {
  if (typeof cell === 'string') return isPlaceholder(cell) ? undefined : traitsOfText(cell);
  if (cell instanceof Date) return Trait.Native | ANY_DATE;
  if (typeof cell !== 'number' && typeof cell !== 'bigint') return undefined;
  return Trait.Native | ANY_WHOLE_NUMBER | epochTrait(Number(cell));
}

function noteUnit({ units }: Evidence, text: string, traits: number): void {
  if (units.size >= MAX_UNITS || !(traits & (POINT | COMMA))) return;
  const mayHaveUnit = /[^\d.,-]/.test(text);
  const unit = mayHaveUnit ? parseWrittenNumber(text, traits & POINT ? '.' : ',')!.unit : NO_UNIT;
  if (!units.has(unit) && (unit !== NO_UNIT || /[1-9]/.test(text))) units.add(copyOfText(unit));
}

export function addCell(evidence: Evidence, cell: Cell, position: number): void {
  if (typeof cell === 'object' && !(cell instanceof Date)) return;
  const traits = traitsOf(cell);
  if (traits === undefined) return;
  if (typeof cell === 'string') noteUnit(evidence, cell, traits);
  const alike = evidence.cells.get(traits);
  if (alike) {
    alike.count++;
  } else {
    const example = copyOfText(String(cell).slice(0, MAX_EXAMPLE_LENGTH));
    evidence.cells.set(traits, { count: 1, example, position });
  }
}

/** `later` is of records after those of `evidence`. */
export function addEvidence(evidence: Evidence, later: Evidence): void {
  for (const [traits, alike] of later.cells) {
    const known = evidence.cells.get(traits);
    if (known) known.count += alike.count;
    else evidence.cells.set(traits, alike);
  }
  for (const unit of later.units) if (evidence.units.size < MAX_UNITS) evidence.units.add(unit);
}

/** How many cells have traits that pass the test, and the first of them. */
export function cellsWhere({ cells }: Evidence, test: (traits: number) => boolean | number) {
  const found = [...cells].filter(([traits]) => test(traits)).map(([, alike]) => alike);
  found.sort((a, b) => a.position - b.position);
  return { count: found.reduce((sum, { count }) => sum + count, 0), example: found[0]?.example };
}
