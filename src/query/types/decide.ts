// The one rule for a column's type. It is the same for a sample and for the whole list.
import {
  bitOf,
  cellsWhere,
  GUESSED_NOTATIONS,
  Trait,
  type Evidence,
  type GuessedNotation,
} from './evidence.js';
import type { Notation } from './notations.js';
import { epochMs } from './dates.js';
import { readNumber } from './numbers.js';

/** The share of a column's cells that a notation must read, not counting the missing ones. */
export const MIN_READ_SHARE = 0.6;
/** `512` is a size and `1.5` a version too, so these need a share of cells that are no numbers. */
const MIN_OWN_SHARE = 0.1;
const MIN_CODE_SHARE = 0.01;
const MIN_EPOCH_SHARE = 0.9;
/** A sample is no proof of text if a notation reads this share of it. */
const DOUBTFUL_SHARE = 0.3;
/** Nor is a sample with fewer cells than this. */
const MIN_SAMPLED_CELLS = 20;

/** `time`, `@timestamp`, `ts`, `created_at`, `updatedAt`, `start_time_ms`; but not `timeout`. */
const TIME_NAME =
  /(?:^|[^a-z])(?:time|timestamp|ts|date|datetime|epoch|created|updated|modified|expires|iat|exp|[mac]time|at$)(?:$|[^a-z])/;

/** Notations that read some cells differently. */
const RIVALS: Partial<Record<Notation, GuessedNotation>> = {
  number: 'number-comma',
  'number-comma': 'number',
  'date-mdy': 'date-dmy',
  'date-dmy': 'date-mdy',
};

/** These rest on a share of the cells or on a few odd ones, which a sample does not show for sure. */
const UNPROVEN_BY_SAMPLES: readonly Notation[] = ['code', 'clock', 'size', 'version'];

/** Plain data, for a worker to read cells by. */
export interface ColumnType {
  readonly notation: Notation;
  /** Most of its cells are numbers or Dates already. */
  readonly isNative: boolean;
  /** Which cells would show that the type must be checked against the whole list. */
  readonly recheckOn: 'nothing' | 'unread' | 'unread or ambiguous' | 'any string';
  /** The units of its numbers. Another one also calls for that check. */
  readonly units?: ReadonlySet<string>;
  /** For times since 1970, and for their differences. */
  readonly msPerUnit?: number | undefined;
  /** The user chose it. */
  readonly isChosen?: boolean;
}

const countOf = (evidence: Evidence, test: (traits: number) => boolean | number) =>
  cellsWhere(evidence, test).count;

const countReadBy = (evidence: Evidence, notation: GuessedNotation) =>
  countOf(evidence, (traits) => traits & bitOf(notation));

function candidates(evidence: Evidence, total: number): GuessedNotation[] {
  const anyNumber = bitOf('number') | bitOf('number-comma');
  return GUESSED_NOTATIONS.filter((notation) => {
    if (notation !== 'size' && notation !== 'version') return true;
    const isOwn = (traits: number) => traits & bitOf(notation) && !(traits & anyNumber);
    return countOf(evidence, isOwn) >= total * MIN_OWN_SHARE;
  });
}

/** Whether the notation's rival reads as many of the cells. */
export function isTied(evidence: Evidence, notation: GuessedNotation): boolean {
  const rival = RIVALS[notation];
  return rival !== undefined && countReadBy(evidence, rival) === countReadBy(evidence, notation);
}

const isTimeName = (name: string) =>
  TIME_NAME.test(name.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase());

function refined(notation: GuessedNotation, evidence: Evidence, name: string): Notation {
  const share = (trait: Trait) =>
    countOf(evidence, (traits) => traits & trait) / countReadBy(evidence, notation);
  // Nobody writes the month first with dots.
  if (notation === 'date-mdy' && isTied(evidence, notation) && share(Trait.DottedDate) > 0) {
    return 'date-dmy';
  }
  if (notation !== 'number') return notation;
  if (share(Trait.LeadingZero) >= MIN_CODE_SHARE) return 'code';
  return share(Trait.EpochSized) >= MIN_EPOCH_SHARE && isTimeName(name) ? 'epoch' : notation;
}

function epochUnit(evidence: Evidence): number {
  const first = Number(
    readNumber(cellsWhere(evidence, (traits) => traits & Trait.EpochSized).example!, '.'),
  );
  return 10 ** Math.round(Math.log10(epochMs(first)! / first));
}

/** `name` is the column's. Unless `isWhole`, the evidence is that of a sample. */
export function decideType(evidence: Evidence, name: string, isWhole: boolean): ColumnType {
  const total = countOf(evidence, () => true);
  const isNative = countOf(evidence, (traits) => traits & Trait.Native) * 2 > total;
  const scores = candidates(evidence, total).map((notation) => {
    return { notation, count: countReadBy(evidence, notation) };
  });
  const best = scores.reduce((leader, each) => (each.count > leader.count ? each : leader));
  const isText = total === 0 || best.count < total * MIN_READ_SHARE;
  const notation = isText ? 'text' : refined(best.notation, evidence, name);
  const type = {
    notation,
    isNative,
    msPerUnit: notation === 'epoch' ? epochUnit(evidence) : undefined,
  };
  if (isWhole) return { ...type, recheckOn: 'nothing' };
  if (isText) {
    const isDoubtful = total < MIN_SAMPLED_CELLS || best.count >= total * DOUBTFUL_SHARE;
    return { ...type, recheckOn: isDoubtful ? 'any string' : 'nothing' };
  }
  if (UNPROVEN_BY_SAMPLES.includes(notation)) return { ...type, recheckOn: 'any string' };
  const recheckOn = isTied(evidence, best.notation) ? 'unread or ambiguous' : 'unread';
  return { ...type, recheckOn, units: evidence.units };
}
