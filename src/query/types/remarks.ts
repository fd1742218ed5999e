// What a column's type leaves open, in words that follow the column's name.
import { clip, quote } from '#core/text/escape.js';
import { plural } from '#core/text/numbers.js';
import { ASSUMED_YEAR } from './dates.js';
import { isTied, MIN_READ_SHARE, type ColumnType } from './decide.js';
import {
  bitOf,
  cellsWhere,
  GUESSED_NOTATIONS,
  NO_UNIT,
  Trait,
  type Evidence,
  type GuessedNotation,
} from './evidence.js';
import { familyOf, labelOf, type Notation } from './notations.js';

export const MAX_EXAMPLE_LENGTH = 30;

/** How the cells that have two readings were read, and the type that reads them the other way. */
const GUESSES: Partial<Record<Notation, string>> = {
  number: 'read with a decimal point; the type number-comma has a decimal comma',
  'date-mdy': 'read with the month first; the type date-dmy has the day first',
  clock: 'read as hours and minutes; the type duration has minutes and seconds',
  size: 'read with a comma for thousands',
};

export const quoteBriefly = (text: string) => quote(clip(text, MAX_EXAMPLE_LENGTH));

/** `3 cells, such as "x",` or `1 cell, "x",`. */
export function cellsSuchAs(count: number, example: string): string {
  return `${plural(count, 'cell')}, ${count > 1 ? 'such as ' : ''}${quoteBriefly(example)},`;
}

/** `date` for `date, day first`. */
export const nounOf = (notation: Notation) => labelOf({ notation }).split(',')[0]!;

function guessedAs(notation: Notation): GuessedNotation | undefined {
  if (notation === 'code' || notation === 'epoch') return 'number';
  return GUESSED_NOTATIONS.find((each) => each === notation);
}

export function unreadRemarks(type: ColumnType, evidence: Evidence): string[] {
  const notation = guessedAs(type.notation);
  if (!notation) return [];
  const isUnread = (traits: number) => !(traits & (bitOf(notation) | Trait.Native));
  const { count, example = '' } = cellsWhere(evidence, isUnread);
  return count > 0
    ? [`${cellsSuchAs(count, example)} could not be read (${labelOf({ notation })})`]
    : [];
}

/** Whether nothing in the column shows how its ambiguous cells are meant. */
function isOpen(notation: GuessedNotation, evidence: Evidence): boolean {
  if (notation === 'size') return true;
  if (notation !== 'clock') return isTied(evidence, notation);
  // `5:30` is doubtful only beside `1:02:03`, where the two readings give different orders.
  const hasSeconds = (traits: number) => traits & bitOf('duration') && !(traits & Trait.Ambiguous);
  return cellsWhere(evidence, hasSeconds).count > 0;
}

/** `1.9` and `1.10` are versions only because of other cells, which may be mistyped numbers. */
function versionRemarks(evidence: Evidence): string[] {
  const isNumber = (traits: number) => traits & bitOf('number');
  const numbers = cellsWhere(evidence, isNumber).count;
  const { count, example = '' } = cellsWhere(evidence, (traits) => !isNumber(traits));
  const isClose = count === 1 && numbers >= (numbers + count) * MIN_READ_SHARE;
  return isClose
    ? [`read as versions and not as numbers, because of ${quoteBriefly(example)}`]
    : [];
}

export function ambiguityRemarks(type: ColumnType, evidence: Evidence): string[] {
  const notation = guessedAs(type.notation);
  if (!notation || type.isChosen) return [];
  if (notation === 'version') return versionRemarks(evidence);
  const guess = GUESSES[notation];
  const isAmbiguous = (traits: number) => traits & Trait.Ambiguous && traits & bitOf(notation);
  const { count, example = '' } = cellsWhere(evidence, isAmbiguous);
  if (!guess || count === 0 || !isOpen(notation, evidence)) return [];
  return [`${cellsSuchAs(count, example)} could be read two ways: ${guess} (see ~ or --type)`];
}

function unitRemarks(units: ReadonlySet<string>): string[] {
  const named = [...units].filter((unit) => unit !== NO_UNIT);
  if (named.length > 1) return [`${named.join(' and ')} were treated as one unit`];
  return units.has('%') && units.has(NO_UNIT) ? ['only some cells have %: 5% was read as 5'] : [];
}

export function assumptionRemarks({ notation }: ColumnType, evidence: Evidence): string[] {
  const has = (test: (traits: number) => boolean | number) => cellsWhere(evidence, test).count > 0;
  if (notation === 'epoch') {
    const isFiner = (traits: number) => traits & Trait.EpochSized && !(traits & Trait.EpochSeconds);
    const isMixed = has(isFiner) && has((traits) => traits & Trait.EpochSeconds);
    return isMixed ? ['some times are in seconds and some are not, so their order is wrong'] : [];
  }
  const family = familyOf(notation);
  if (family === 'date' && has((traits) => traits & Trait.NoYear)) {
    return [`times without a year were taken to be in ${ASSUMED_YEAR}`];
  }
  return family === 'number' ? unitRemarks(evidence.units) : [];
}
