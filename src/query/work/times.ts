// The time of each record of a log, for putting several logs in order.
import type { Node } from '#core/tree/node.js';
import { TIME_KEYS } from '#sources/files/log/summary.js';
import { fieldValue, subjectOf } from '../fields.js';
import { epochMs, lacksYear, readDate, type DateOrder, ASSUMED_YEAR } from '../types/dates.js';
import type { Collector, ScannedRecord } from './collector.js';

/** Besides the keys of a row's summary: those that other loggers, and tables of events, use. */
const OTHER_TIME_KEYS = [
  'asctime',
  'datetime',
  'date',
  'created_at',
  'createdAt',
  'Time',
  'Timestamp',
  '@t',
];
/** `_time` is that of the line itself, where its data has a `time` too. */
const FIELDS = ['_time', ...TIME_KEYS, ...OTHER_TIME_KEYS].map((name) => [name]);
const ENDS_IN_ZONE = /(?:[+-]\d\d:?\d\d|(?<![AP])[A-Z])$/;
const NUMERIC_DATE = /^(\d\d?)[-/.](\d\d?)[-/.]/;
const NUMBER = /^\d+(?:\.\d+)?$/;

/** A clock in another zone may be this far ahead. */
const MAX_AHEAD_MS = 2 * 86_400_000;

/** A log holds no future, so in January a time of December is that of last year. */
function inPastYear(ms: number): number {
  return ms > Date.now() + MAX_AHEAD_MS ? new Date(ms).setUTCFullYear(ASSUMED_YEAR - 1) : ms;
}

export interface TimesWork {
  readonly kind: 'times';
  readonly order: DateOrder;
}

export interface Times {
  /** Milliseconds since 1970, or NaN. */
  readonly times: Float64Array;
  /** What some of the timestamps omit. */
  readonly missingPart?: 'zone' | 'year' | undefined;
  /** The orders in which some date such as `03/14/2024` cannot be read. */
  readonly impossibleOrders: ReadonlySet<DateOrder>;
  readonly hasNumericDates: boolean;
}

export class TimesCollector implements Collector<Times> {
  readonly fields = FIELDS;
  readonly #times: number[] = [];
  #missingPart: Times['missingPart'];
  /** Many records in a row have the same time. */
  #last: { text: string; ms: number | undefined } = { text: '', ms: undefined };

  readonly #order: DateOrder;
  readonly #impossibleOrders = new Set<DateOrder>();
  #hasNumericDates = false;

  constructor({ order }: TimesWork) {
    this.#order = order;
  }

  addScanned(record: ScannedRecord): void {
    this.#add(record.value());
  }

  addNode(record: Node): void {
    this.#add(record.lazyValue?.() ?? subjectOf(record, FIELDS));
  }

  take(): Times {
    const times = Float64Array.from(this.#times.splice(0));
    return {
      times,
      missingPart: this.#missingPart,
      impossibleOrders: this.#impossibleOrders,
      hasNumericDates: this.#hasNumericDates,
    };
  }

  #add(record: unknown): void {
    let ms: number | undefined;
    for (let index = 0; ms === undefined && index < FIELDS.length; index++) {
      const value = fieldValue(record, FIELDS[index]!);
      if (typeof value === 'string') ms = this.#timeOfText(value);
      else if (typeof value === 'number' || typeof value === 'bigint') ms = epochMs(Number(value));
    }
    this.#times.push(ms ?? NaN);
  }

  #timeOfText(text: string): number | undefined {
    if (text === this.#last.text) return this.#last.ms;
    if (NUMBER.test(text)) return epochMs(Number(text));
    const [, first, second] = NUMERIC_DATE.exec(text) ?? [];
    this.#hasNumericDates ||= first !== undefined;
    if (Number(first) > 12) this.#impossibleOrders.add('month-first');
    if (Number(second) > 12) this.#impossibleOrders.add('day-first');
    const instant = readDate(text, first === undefined ? undefined : this.#order);
    let ms = instant && instant.ms + instant.nanoseconds / 1e6;
    if (ms !== undefined && lacksYear(text)) {
      this.#missingPart = 'year';
      ms = inPastYear(ms);
    } else if (ms !== undefined && !ENDS_IN_ZONE.test(text)) {
      this.#missingPart ??= 'zone';
    }
    this.#last = { text, ms };
    return this.#last.ms;
  }
}
