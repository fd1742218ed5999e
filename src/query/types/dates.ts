// The one reader of dates and times. A time without a zone is taken as UTC.
import { ZERO } from '#sources/files/json/ascii.js';
import { offsetIn, offsetOfZone } from './zones.js';

export interface Instant {
  /** Whole milliseconds since 1970. */
  readonly ms: number;
  /** The nanoseconds beyond `ms`. */
  readonly nanoseconds: number;
}

/** Which comes first in a date such as `03/04/2024`. */
export type DateOrder = 'month-first' | 'day-first';

const CLOCK = String.raw`(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?(?:\s?(?<half>[AP])\.?M\.?)?`;
const ZONE_NAME = String.raw`[a-z]{1,4}|[a-z]+(?:/[a-z_-]+)+`;
/** After an offset a zone's name adds nothing: `+0100 CET`, `+01:00[Europe/Oslo]`, `(Oslo time)`. */
const ZONE = String.raw`(?: ?(?:UTC|GMT)?(?<offset>[+-]\d\d?(?::?\d\d)?)(?: [a-z]{3,4}| \(.+\)|\[.+\])?| ?(?<zone>${ZONE_NAME}))?`;
const TIME = String.raw`(?:(?:T|:|,? +| at )${CLOCK}${ZONE})?`;
const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?`;
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const YEAR = String.raw`(?<year>\d{4})`;
const ANY_YEAR = String.raw`(?<year>\d{4}|\d\d)`;

const whole = (source: string) => new RegExp(`^${source}$`, 'i');

const YEAR_FIRST = whole(String.raw`${YEAR}[-/.](?<month>\d\d?)[-/.](?<day>\d\d?)${TIME}`);
/** As syslog writes a time, without a year; or as `date` does, with the year last. */
const TIME_THEN_YEAR = whole(String.raw`${WEEKDAY}${MONTH} +${DAY} ${CLOCK}${ZONE}(?: ${YEAR})?`);
const UNAMBIGUOUS_FORMS = [
  YEAR_FIRST,
  whole(String.raw`${WEEKDAY}${DAY}\.?[-/ ]${MONTH},?[-/ ]${ANY_YEAR}${TIME}`),
  whole(String.raw`${WEEKDAY}${MONTH} +${DAY},? ${YEAR}${TIME}`),
  TIME_THEN_YEAR,
  // As `git log` writes it.
  whole(String.raw`${WEEKDAY}${MONTH} +${DAY} ${CLOCK} ${YEAR} (?<offset>[+-]\d{4})`),
  whole(String.raw`${YEAR}-(?<month>\d\d)`),
  whole(String.raw`${MONTH}[- ]${YEAR}`),
  whole(
    String.raw`${YEAR}(?<month>\d\d)(?<day>\d\d)T(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)Z?`,
  ),
];

/** With dots and a short year, only `01.02.18` is a date: `1.2.18` is more likely a version. */
function numericForm(first: string, second: string): RegExp {
  const notVersion = String.raw`(?!(?:\d\.\d\d?|\d\d\.\d)\.\d\d(?!\d))`;
  const date = String.raw`(?<${first}>\d\d?)(?<mark>[-/.])(?<${second}>\d\d?)\k<mark>${ANY_YEAR}`;
  return whole(notVersion + date + TIME);
}

const NUMERIC_FORMS: Record<DateOrder, RegExp> = {
  'month-first': numericForm('month', 'day'),
  'day-first': numericForm('day', 'month'),
};

const ISO_STRING = /^\d{4}-(?:0[1-9]|1[0-2])-[0-3]\dT[0-2]\d:[0-5]\d:[0-5]\d(?:\.\d{3})?Z$/;
const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const DAY_MS = 86_400_000;
/** Two-digit years from here on are in the 1900s, as POSIX has it. */
const CENTURY_PIVOT = 69;
/** The years 1973 to 5138 in seconds. Times in smaller units are a power of 1000 larger. */
const MIN_EPOCH_SECONDS = 1e8;
const MAX_EPOCH_SECONDS = 1e11;

/** The year of a time that names none. */
export const ASSUMED_YEAR = new Date().getUTCFullYear();

function monthNumber(text: string): number {
  const name = text.toLowerCase();
  return Number(text) || MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

function yearNumber(text: string | undefined): number {
  if (text === undefined) return ASSUMED_YEAR;
  const year = Number(text);
  if (text.length > 2) return year;
  return year + (year < CENTURY_PIVOT ? 2000 : 1900);
}

/** By year and month. `month` counts from 1, and 13 is January of the next year. */
const monthStarts = new Map<number, number>();

function monthStart(year: number, month: number): number {
  const key = year * 12 + month;
  let start = monthStarts.get(key);
  // Date.UTC would take the years below 100 for the 1900s.
  if (start === undefined) {
    monthStarts.set(key, (start = new Date(0).setUTCFullYear(year, month - 1)));
  }
  return start;
}

/** The millisecond at which the day starts, if the calendar has such a day. */
function dayStart(year: number, month: number, day: number): number | undefined {
  if (month < 1 || month > 12 || day < 1) return undefined;
  const start = monthStart(year, month) + (day - 1) * DAY_MS;
  return day <= 28 || start < monthStart(year, month + 1) ? start : undefined;
}

type Parts = Partial<Record<string, string>>;

/** Whole seconds since midnight, in milliseconds. */
function clockMs({ hour = '0', minute = '0', second = '0', half }: Parts): number | undefined {
  const [hours, minutes, seconds] = [Number(hour), Number(minute), Number(second)];
  if (hours > (half ? 12 : 24) || minutes > 59 || seconds > 60) return undefined;
  const hoursOfDay = half ? (hours % 12) + (half.toUpperCase() === 'P' ? 12 : 0) : hours;
  return ((hoursOfDay * 60 + minutes) * 60 + seconds) * 1000;
}

function instantOf(form: RegExp, text: string): Instant | undefined {
  const parts: Parts | undefined = form.exec(text)?.groups;
  if (!parts) return undefined;
  const { year, month, day = 1, fraction = '', offset, zone = 'UTC' } = parts;
  const start = dayStart(yearNumber(year), monthNumber(month!), Number(day));
  const sinceMidnight = clockMs(parts);
  if (start === undefined || sinceMidnight === undefined) return undefined;
  const ahead = offset ? offsetIn(offset) : offsetOfZone(zone, start + sinceMidnight);
  if (ahead === undefined) return undefined;
  const nanoseconds = Number(fraction.slice(0, 9).padEnd(9, '0'));
  const ms = start + sinceMidnight - ahead + Math.floor(nanoseconds / 1e6);
  return { ms, nanoseconds: nanoseconds % 1e6 };
}

const twoDigitsAt = (text: string, at: number) =>
  (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;

/** A shortcut for what `toISOString` writes, which is most dates. `Date.parse` is far slower. */
export function readIsoString(text: string): Instant | undefined {
  if (!ISO_STRING.test(text)) return undefined;
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
  const start = dayStart(year, twoDigitsAt(text, 5), twoDigitsAt(text, 8));
  const hours = twoDigitsAt(text, 11);
  if (start === undefined || hours > 24) return undefined;
  const seconds = (hours * 60 + twoDigitsAt(text, 14)) * 60 + twoDigitsAt(text, 17);
  const fraction = text.length > 20 ? twoDigitsAt(text, 20) * 10 + text.charCodeAt(22) - ZERO : 0;
  return { ms: start + seconds * 1000 + fraction, nanoseconds: 0 };
}

/** Without an `order`, only dates that have one reading: the year first, or the month by name. */
export function readDate(given: string, order?: DateOrder): Instant | undefined {
  const text = given.trim();
  let instant = readIsoString(text) ?? (order && instantOf(NUMERIC_FORMS[order], text));
  for (let index = 0; !instant && index < UNAMBIGUOUS_FORMS.length; index++) {
    instant = instantOf(UNAMBIGUOUS_FORMS[index]!, text);
  }
  return instant;
}

export function lacksYear(text: string): boolean {
  const parts = TIME_THEN_YEAR.exec(text.trim())?.groups;
  return parts !== undefined && parts.year === undefined;
}

const TIME_OF_DAY = whole(CLOCK);

/** Milliseconds since midnight. */
export function readTimeOfDay(text: string): number | undefined {
  const parts: Parts | undefined = TIME_OF_DAY.exec(text.trim())?.groups;
  const ms = parts && clockMs(parts);
  return ms === undefined ? undefined : ms + Number(`0.${parts!.fraction ?? 0}e3`);
}

/** The milliseconds of a time since 1970, whose unit follows from its size: from seconds to nanoseconds. */
export function epochMs(number: number): number | undefined {
  for (let perSecond = 1; perSecond <= 1e9; perSecond *= 1000) {
    if (number < MIN_EPOCH_SECONDS * perSecond) break;
    if (number < MAX_EPOCH_SECONDS * perSecond) {
      return perSecond === 1 ? number * 1000 : number / (perSecond / 1000);
    }
  }
  return undefined;
}

/** The time that a number stands for: an epoch time, or a day such as 20240301. */
export function timeOfNumber(number: number): number | undefined {
  const isDay = Number.isInteger(number) && number >= 1e7 && number < 3e7;
  if (!isDay) return epochMs(number);
  return dayStart(Math.floor(number / 10_000), Math.floor(number / 100) % 100, number % 100);
}
