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
const NUMBER = /^\d+(?:\.\d+)?$/;

export interface Times {
  /** Milliseconds since 1970, or NaN. */
  readonly times: Float64Array;
  /** What the first of them leaves open. */
  readonly lacks?: 'zone' | 'year' | undefined;
}

export class TimesCollector implements Collector<Times> {
  readonly fields = FIELDS;
  readonly #times: number[] = [];
  #lacks: Times['lacks'];
  #hasSeenText = false;
  /** Many records in a row have the same time. */
  #last: { text: string; ms: number | undefined } = { text: '', ms: undefined };

  addScanned(record: ScannedRecord): void {
    this.#add(record.value());
  }

  addNode(record: Node): void {
    this.#add(record.lazyValue?.() ?? subjectOf(record, FIELDS));
  }

  take(): Times {
    return { times: Float64Array.from(this.#times.splice(0)), lacks: this.#lacks };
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
    // Nest writes the date as the locale does: only the one with AM and PM has the month first.
    const order: DateOrder = text.endsWith('M') ? 'month-first' : 'day-first';
    const instant = readDate(text, /^\d\d?[/.]\d/.test(text) ? order : undefined);
    if (instant && !this.#hasSeenText) {
      this.#hasSeenText = true;
      if (lacksYear(text)) this.#lacks = 'year';
      else if (!ENDS_IN_ZONE.test(text)) this.#lacks = 'zone';
    }
    this.#last = { text, ms: instant && instant.ms + instant.nanoseconds / 1e6 };
    return this.#last.ms;
  }
}
