// One of the logs that are merged: the times of its records, and their text.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Source } from '#core/tree/source.js';
import { lineFields } from '#sources/files/log/text-line.js';
import { asList } from '../lists.js';
import { positionsIn } from '../positions.js';
import { scan } from '../scan/scan.js';
import { wholeList } from '../stages/stage.js';
import type { DateOrder } from '../types/dates.js';
import type { Times } from '../work/times.js';
import { entriesOf } from '../output/json-text.js';

export interface NamedSource {
  readonly name: string;
  readonly source: Source;
}

/** Records in time order. */
export interface TimedRecords {
  readonly positions: Uint32Array;
  readonly times: Float64Array;
}

function inTimeOrder(times: Float64Array, first: number): TimedRecords {
  const indexes = new Uint32Array(times.length).map((_zero, index) => index);
  const isSorted = times.every((time, index) => index === 0 || times[index - 1]! <= time);
  if (!isSorted) indexes.sort((a, b) => times[a]! - times[b]! || a - b);
  return {
    positions: indexes.map((index) => first + index),
    times: isSorted ? times : times.map((_time, index) => times[indexes[index]!]!),
  };
}

export class MergedLog {
  readonly name: string;
  readonly source: Source;
  /** What the timestamps omit, or `time` if there are records and none has one. */
  missingPart: Times['missingPart'] | 'time';

  #root: Node | undefined;
  #list: Node | undefined;
  #takenCount = 0;
  #lastTime: number | undefined;
  #order: DateOrder = 'month-first';
  #hasNumericDates = false;
  readonly #impossibleOrders = new Set<DateOrder>();
  readonly #nameJson: string;

  constructor({ name, source }: NamedSource) {
    this.name = name;
    this.source = source;
    this.#nameJson = JSON.stringify(name);
  }

  /** Whether it has dates such as `03/04/2024`, and none shows which part is the month. */
  get hasAmbiguousDates(): boolean {
    return this.#hasNumericDates && this.#impossibleOrders.size === 0;
  }

  /** Whether records that were taken are gone, as when the file was rewritten. */
  get wasReplaced(): boolean {
    return this.#takenCount > 0 && this.source.root !== this.#root;
  }

  /** The records since the last call. One without a time stays behind the record before it. */
  *takeNew(): Task<TimedRecords> {
    this.#root = this.source.root;
    const list = (this.#list = asList(this.#root));
    const first = this.#takenCount;
    const { count } = wholeList(list).members;
    let times = yield* this.#readTimes(first, count);
    if (this.#order === 'month-first' && this.#impossibleOrders.has(this.#order)) {
      this.#order = 'day-first';
      times = yield* this.#readTimes(first, count);
    }
    this.#takenCount = count;
    this.#fillGaps(times);
    return inTimeOrder(times, first);
  }

  /** The records at these ascending positions as JSON, each with the name of the file. */
  *jsonAt(positions: Uint32Array): Task<string[]> {
    const lines: string[] = [];
    const work = { kind: 'text', format: { kind: 'jsonl' }, projection: undefined } as const;
    const records = { list: this.#list!, members: positionsIn(positions) };
    yield* scan(records, 0, { label: 'Merging', work }, (pieces) => {
      for (const piece of pieces) {
        for (const json of piece.slice(0, -1).split('\n')) lines.push(this.#withFile(json));
      }
      return false;
    });
    return lines;
  }

  *#readTimes(first: number, count: number): Task<Float64Array> {
    const times = new Float64Array(count - first);
    let filled = 0;
    const records = { list: this.#list!, members: { count, at: (index: number) => index } };
    const work = { kind: 'times', order: this.#order } as const;
    yield* scan(records, first, { label: 'Merging', work }, (found) => {
      times.set(found.times, filled);
      filled += found.times.length;
      this.missingPart ??= found.missingPart;
      this.#hasNumericDates ||= found.hasNumericDates;
      for (const order of found.impossibleOrders) this.#impossibleOrders.add(order);
      return false;
    });
    return times;
  }

  #fillGaps(times: Float64Array): void {
    this.#lastTime ??= times.find((time) => !Number.isNaN(time));
    if (this.#lastTime === undefined && times.length > 0) this.missingPart = 'time';
    else if (this.#lastTime !== undefined && this.missingPart === 'time') {
      this.missingPart = undefined;
    }
    for (let index = 0; index < times.length; index++) {
      // Records that have no time at all come last, and never count as late.
      if (Number.isNaN(times[index])) times[index] = this.#lastTime ?? Number.MAX_VALUE;
      else this.#lastTime = times[index];
    }
  }

  /** A line of text becomes a record of its fields, since a string has no room for the name. */
  #withFile(json: string): string {
    if (json.startsWith('"')) {
      const message = JSON.parse(json) as string;
      return JSON.stringify({ file: this.name, ...(lineFields(message) ?? { message }) });
    }
    if (!json.startsWith('{')) return `{"file":${this.#nameJson},"value":${json}}`;
    let key = 'file';
    if (json.includes('"file":')) {
      const names = entriesOf(json).map(([name]) => name);
      while (names.includes(key)) key = `_${key}`;
    }
    return `{"${key}":${this.#nameJson}${json === '{}' ? '' : ','}${json.slice(1)}`;
  }
}
