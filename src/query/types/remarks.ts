// What a column's type leaves open, in words that follow the column's name.
import { clip, quote } from '#core/text/escape.js';
import { plural } from '#core/text/numbers.js';
import { ASSUMED_YEAR } from './dates.js';
import { isTied, type ColumnType } from './decide.js';
import {
  bitOf,
  cellsWhere,
  GUESSED_NOTATIONS,
  Trait,
  type Evidence,
  type GuessedNotation,
} from './evidence.js';
import { definitionOf, familyOf, type Notation } from './notations.js';

const MAX_EXAMPLE_LENGTH = 30;

/** For a type that is a guess between two: the one that is taken, and the other. */
const GUESSES: Partial<Record<Notation, { as: string; other: Notation }>> = {
  number: { as: 'a decimal point', other: 'number-comma' },
  'date-mdy': { as: 'the month first', other: 'date-dmy' },
};

/** `3 cells, such as "x",` or `1 cell, "x",`. */
export function cellsSuchAs(count: number, example: string): string {
  const shown = quote(clip(example, MAX_EXAMPLE_LENGTH));
  return `${plural(count, 'cell')}, ${count > 1 ? 'such as ' : ''}${shown},`;
}

function guessedAs(notation: Notation): GuessedNotation | undefined {
  if (notation === 'code' || notation === 'epoch') return 'number';
  return GUESSED_NOTATIONS.find((each) => each === notation);
}

export function unreadRemarks(type: ColumnType, evidence: Evidence): string[] {
  const notation = guessedAs(type.notation);
  if (!notation) return [];
  const isUnread = (traits: number) => !(traits & (bitOf(notation) | Trait.Native));
  const { count, example = '' } = cellsWhere(evidence, isUnread);
  const { label } = definitionOf(notation);
  return count > 0 ? [`${cellsSuchAs(count, example)} could not be read as a ${label}`] : [];
}

export function ambiguityRemarks(type: ColumnType, evidence: Evidence): string[] {
  const notation = guessedAs(type.notation);
  const guess = notation && GUESSES[notation];
  if (!guess || type.isChosen || !isTied(evidence, notation)) return [];
  const isAmbiguous = (traits: number) => traits & Trait.Ambiguous && traits & bitOf(notation);
  const { count, example = '' } = cellsWhere(evidence, isAmbiguous);
  if (count === 0) return [];
  return [
    `${cellsSuchAs(count, example)} could be read two ways: took ${guess.as}, not ${guess.other} (~ or --type chooses)`,
  ];
}

export function assumptionRemarks({ notation }: ColumnType, evidence: Evidence): string[] {
  const family = familyOf(notation);
  if (family === 'date' && cellsWhere(evidence, (traits) => traits & Trait.NoYear).count > 0) {
    return [`times without a year were taken to be in ${ASSUMED_YEAR}`];
  }
  const hasMixedUnits = family === 'number' && evidence.units.size > 1;
  return hasMixedUnits ? [`amounts in ${[...evidence.units].join(' and ')} were read alike`] : [];
}
