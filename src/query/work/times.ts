// The time of each record of a log, for putting several logs in order.
import type { Node } from '#core/tree/node.js';
import { TIME_KEYS } from '#sources/files/log/summary.js';
import { fieldValue, subjectOf } from '../fields.js';
import { epochMs, lacksYear, readDate, type DateOrder } from '../types/dates.js';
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
const FIELDS = [...TIME_KEYS, ...OTHER_TIME_KEYS].map((name) => [name]);
const ENDS_IN_ZONE = /(?:[+-]\d\d:?\d\d|(?<![AP])[A-Z])$/;
const NUMERIC_DATE = /^(\d\d?)[-/.](\d\d?)[-/.]/;
const NUMBER = /^\d+(?:\.\d+)?$/;

export interface TimesWork {
  readonly kind: 'times';
  readonly order: DateOrder;
}

export interface Times {
  /** Milliseconds since 1970, or NaN. */
  readonly times: Float64Array;
  /** What the first of them leaves open. */
  readonly lacks?: 'zone' | 'year' | undefined;
  /** The orders in which some date such as `03/14/2024` cannot be read. */
  readonly misfits: ReadonlySet<DateOrder>;
  readonly hasNumericDates: boolean;
}

export class TimesCollector implements Collector<Times> {
  readonly fields = FIELDS;
  readonly #times: number[] = [];
  #lacks: Times['lacks'];
  #hasSeenText = false;
  /** Many records in a row have the same time. */
  #last: { text: string; ms: number | undefined } = { text: '', ms: undefined };

  readonly #order: DateOrder;
  readonly #misfits = new Set<DateOrder>();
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
      lacks: this.#lacks,
      misfits: this.#misfits,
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
    if (Number(first) > 12) this.#misfits.add('month-first');
    if (Number(second) > 12) this.#misfits.add('day-first');
    const instant = readDate(text, first === undefined ? undefined : this.#order);
    if (instant && !this.#hasSeenText) {
      this.#hasSeenText = true;
      if (lacksYear(text)) this.#lacks = 'year';
      else if (!ENDS_IN_ZONE.test(text)) this.#lacks = 'zone';
    }
    this.#last = { text, ms: instant && instant.ms + instant.nanoseconds / 1e6 };
    return this.#last.ms;
  }
}
