// A notation is a way to read the strings of a column, such as numbers with a decimal comma.
import { readDate, readTimeOfDay, type Instant } from './dates.js';
import { readNumber } from './numbers.js';
import { naturalKey, versionKey } from './text-order.js';
import { readDuration, readSize } from './units.js';

/** A string is a sort key, and is never shown. */
export type Reading = number | bigint | Instant | string;

/** Readings of one family can be compared with each other. */
export type Family = 'number' | 'date' | 'duration' | 'size' | 'version' | 'text';

interface Definition {
  readonly family: Family;
  /** For the status line. */
  readonly label: string;
  readonly read: (text: string) => Reading | undefined;
  /** What its readings count, where the cells do not say. */
  readonly unit?: string;
}

const withPoint = (text: string) => readNumber(text, '.');

const DEFINITIONS = {
  text: { family: 'text', label: 'text', read: () => undefined },
  natural: { family: 'text', label: 'text, in natural order', read: naturalKey },
  number: { family: 'number', label: 'number, as 1,234.5', read: withPoint },
  'number-comma': {
    family: 'number',
    label: 'number, as 1.234,5',
    read: (text) => readNumber(text, ','),
  },
  /** Digits with leading zeros, such as postcodes. They have an order, but no sum. */
  code: { family: 'number', label: 'code of digits', read: withPoint },
  /** Numbers that can also be compared with dates. */
  epoch: { family: 'number', label: 'time since 1970', read: withPoint },
  date: { family: 'date', label: 'date', read: (text) => readDate(text) },
  'date-mdy': {
    family: 'date',
    label: 'date, month first',
    read: (text) => readDate(text, 'month-first'),
  },
  'date-dmy': {
    family: 'date',
    label: 'date, day first',
    read: (text) => readDate(text, 'day-first'),
  },
  clock: {
    family: 'duration',
    label: 'time of day',
    read: readTimeOfDay,
    unit: 'milliseconds since midnight',
  },
  duration: { family: 'duration', label: 'duration', read: readDuration, unit: 'milliseconds' },
  size: { family: 'size', label: 'size', read: readSize, unit: 'bytes' },
  version: { family: 'version', label: 'version', read: versionKey },
} satisfies Record<string, Definition>;

export type Notation = keyof typeof DEFINITIONS;

/** Those that `~` and `--type` take. */
export const CHOOSABLE_NOTATIONS = [
  'text',
  'natural',
  'number',
  'number-comma',
  'date-dmy',
  'date-mdy',
  'duration',
  'size',
] as const satisfies Notation[];

/** No number or date is longer. */
export const MAX_READ_LENGTH = 100;

const MISSING = /^\s*(?:|-+|[\u2013\u2014?.]|#?n\/?a|n\.a\.|nan|null|nil|none|\\n)\s*$/i;

export const definitionOf = (notation: Notation): Definition => DEFINITIONS[notation];

export const labelOf = ({ notation }: { readonly notation: Notation }) =>
  DEFINITIONS[notation].label;

export const familyOf = (notation: Notation): Family => DEFINITIONS[notation].family;

/** Whether its cells are numbers of some unit, which have a sum and stand at the right. */
export function isQuantity(notation: Notation): boolean {
  return ['number', 'duration', 'size'].includes(familyOf(notation));
}

export const isTime = (notation: Notation) => notation === 'epoch' || familyOf(notation) === 'date';

/** Whether the text is blank or such as `NA`. In a column of text, only an empty one is missing. */
export const isPlaceholder = (text: string) => MISSING.test(text);

export function readIn(notation: Notation, text: string): Reading | undefined {
  const isTooLong = text.length > MAX_READ_LENGTH && notation !== 'natural';
  return isTooLong ? undefined : DEFINITIONS[notation].read(text);
}
