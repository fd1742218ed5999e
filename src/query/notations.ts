// Numbers and dates that are written as strings, as all cells of a CSV file are.
import { ZERO } from '#sources/files/json/ascii.js';
import { numberValue } from '#sources/files/numbers.js';

/** In the order of preference, where a column can be read in several. */
const NOTATIONS = ['point', 'comma', 'year-first', 'month-first', 'day-first', 'named'] as const;

/** How the strings of one column are read. */
export type Notation = (typeof NOTATIONS)[number] | 'text';

/** The share of a column's strings that a notation must read. The rest may be such as `n/a`. */
export const MIN_READ_SHARE = 0.6;
const MAX_LENGTH = 64;

interface Instant {
  /** Whole milliseconds since 1970. Without a zone, a time is taken as UTC. */
  readonly ms: number;
  /** The nanoseconds beyond `ms`. */
  readonly nanoseconds: number;
}

type Reading = number | bigint | Instant | undefined;

const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const UNITS = /^[$\u20ac\xa3\xa5]\s?|\s?[%$\u20ac\xa3\xa5]$/g;
const WITH_POINT = /^[+-]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[.\s]\d{3})+)(?:,\d+)?(?:e[+-]?\d+)?$/i;

const TIME = String.raw`(?:(?:T|:|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([AP]M)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?)?$`;
const dateWithTime = (date: string) => new RegExp(`^${date}${TIME}`, 'i');
const YEAR_FIRST = dateWithTime(String.raw`(\d{4})[-/.](\d\d?)[-/.](\d\d?)`);
const MONTH_FIRST = dateWithTime(String.raw`(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)`);
// With dots and a short year, a date could not be told from a version number.
const DAY_FIRST = dateWithTime(String.raw`(\d\d?)[-/.](\d\d?)(?:[-/]|\.(?=\d{4}))(\d{4}|\d\d)`);
const WEEKDAY = '(?:[a-z]{3,9},? )?';
const DAY_THEN_NAME = dateWithTime(String.raw`${WEEKDAY}(\d\d?)[-/ ]([a-z]{3,9})[-/ ](\d{4}|\d\d)`);
const NAME_THEN_DAY = dateWithTime(String.raw`${WEEKDAY}([a-z]{3,9})\.? (\d\d?),? (\d{4})`);
const ISO_STRING = /^\d{4}-(?:0[1-9]|1[0-2])-\d\dT\d\d:\d\d:\d\d(?:\.\d{3})?Z$/;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** Two-digit years from here on are in the 1900s, as POSIX has it. */
const CENTURY_PIVOT = 69;

function readNumber(text: string, notation: 'point' | 'comma'): Reading {
  if (notation === 'point' && PLAIN_NUMBER.test(text)) return numberValue(text);
  const bare = text.trim().replace(UNITS, '');
  if (notation === 'point') {
    return WITH_POINT.test(bare) ? numberValue(bare.replace(/^\+|,/g, '')) : undefined;
  }
  if (!WITH_COMMA.test(bare)) return undefined;
  return numberValue(bare.replace(/^\+|[.\s]/g, '').replace(',', '.'));
}

function monthNumber(text: string): number {
  return Number(text) || MONTHS.indexOf(text.slice(0, 3).toLowerCase()) + 1;
}

function yearNumber(text: string): number {
  const year = Number(text);
  if (text.length > 2) return year;
  return year + (year < CENTURY_PIVOT ? 2000 : 1900);
}

/** `yearAt`, `monthAt` and `dayAt` are the numbers of the groups that hold those parts. */
function instantOf(
  match: string[] | null,
  yearAt: number,
  monthAt: number,
  dayAt: number,
): Reading {
  if (!match) return undefined;
  const month = monthNumber(match[monthAt]!);
  const day = Number(match[dayAt]);
  if (month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  const [hours = 0, minutes = 0, seconds = 0, fraction, half] = match.slice(4);
  const [sign, zoneHours, zoneMinutes] = match.slice(9);
  const hour = half ? (Number(hours) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = sign
    ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes ?? 0))
    : 0;
  const nanoseconds = fraction ? Number(fraction.slice(0, 9).padEnd(9, '0')) : 0;
  const year = yearNumber(match[yearAt]!);
  const whole = Date.UTC(year, month - 1, day, hour, Number(minutes) - offset, Number(seconds));
  return { ms: whole + Math.floor(nanoseconds / 1e6), nanoseconds: nanoseconds % 1e6 };
}

const twoDigitsAt = (text: string, at: number) =>
  (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;

/** By year and month, the millisecond at which the month starts. */
const monthStarts = new Map<number, number>();

/** A shortcut for what `toISOString` writes, which is most dates. `Date.parse` is far slower. */
function utcInstant(text: string): Instant | undefined {
  if (!ISO_STRING.test(text)) return undefined;
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
  const month = twoDigitsAt(text, 5) - 1;
  const key = year * 12 + month;
  if (!monthStarts.has(key)) monthStarts.set(key, Date.UTC(year, month));
  const hours = (twoDigitsAt(text, 8) - 1) * 24 + twoDigitsAt(text, 11);
  const seconds = (hours * 60 + twoDigitsAt(text, 14)) * 60 + twoDigitsAt(text, 17);
  const fraction = text.length > 20 ? twoDigitsAt(text, 20) * 10 + text.charCodeAt(22) - ZERO : 0;
  return { ms: monthStarts.get(key)! + seconds * 1000 + fraction, nanoseconds: 0 };
}

/** The number or the instant that the text spells in this notation, if it does. */
export function readIn(notation: Notation, text: string): Reading {
  if (text.length > MAX_LENGTH) return undefined;
  switch (notation) {
    case 'text':
      return undefined;
    case 'point':
    case 'comma':
      return readNumber(text, notation);
    case 'year-first':
      return utcInstant(text) ?? instantOf(YEAR_FIRST.exec(text), 1, 2, 3);
    case 'month-first':
      return instantOf(MONTH_FIRST.exec(text), 3, 1, 2);
    case 'day-first':
      return instantOf(DAY_FIRST.exec(text), 3, 2, 1);
    case 'named':
      return (
        instantOf(DAY_THEN_NAME.exec(text), 3, 2, 1) ?? instantOf(NAME_THEN_DAY.exec(text), 3, 1, 2)
      );
  }
}

export const isNumberNotation = (notation: Notation) =>
  notation === 'point' || notation === 'comma';

const readable = (notation: Notation, texts: readonly string[]) =>
  texts.filter((text) => readIn(notation, text) !== undefined);

/** The notation that reads the most of a column's strings, none of which is empty. */
export function guessNotation(sample: readonly string[]): Notation {
  const counts = NOTATIONS.map((notation) => readable(notation, sample).length);
  const most = Math.max(...counts);
  return most >= sample.length * MIN_READ_SHARE ? NOTATIONS[counts.indexOf(most)]! : 'text';
}

/**
 * A sample cannot always tell: `1,250` and `03/04/2024` each have two readings. Gives a later
 * notation that reads as much of the sample, and also a string that the current one failed on.
 */
export function betterNotation(
  current: Notation,
  sample: readonly string[],
  unread: string,
): Notation | undefined {
  if (current === 'text') return undefined;
  const texts = [...readable(current, sample), unread];
  const later = NOTATIONS.slice(NOTATIONS.indexOf(current) + 1);
  return later.find((notation) => readable(notation, texts).length === texts.length);
}

/** Whether the text is a number or a date in any notation. */
export function isReadable(text: string): boolean {
  return /\d/.test(text) && NOTATIONS.some((notation) => readIn(notation, text) !== undefined);
}
