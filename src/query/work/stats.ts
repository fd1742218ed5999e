// Tallying the items of a list, and each field of those that are records.
import type { Node } from '#core/tree/node.js';
import { plainStep } from '#core/tree/path.js';
import { type Field } from '../fields.js';
import type { Notation } from '../notations.js';
import { isScannable } from '../scan/members.js';
import { Tally, type TallyData } from '../summary/tally.js';
import type { Collector, ScannedRecord } from './collector.js';
import { asData, dataChildAt } from '#core/tree/nodes.js';
import { isRecord } from '../lists.js';
import { extraColumns } from '#core/tree/hidden-rows.js';

export const MAX_FIELDS = 200;

export interface StatsWork {
  readonly kind: 'stats';
  /** How many different values, and how many numbers, each tally may hold. */
  readonly capacity: number;
  /** The fields that a sample had, and how to read their strings. Absent for the sample itself. */
  readonly notations?: { readonly items: Notation; readonly fields: Map<string, Notation> };
}

export interface ListTally {
  /** The items that are no records. */
  readonly items: TallyData;
  readonly fields: Map<string, TallyData>;
  records: number;
  hasMoreFields: boolean;
}

export class StatsCollector implements Collector<ListTally> {
  readonly wantsTopFields = true;
  readonly takesEveryChild = true;
  fields: readonly Field[];
  readonly #work: StatsWork;
  readonly #items: Tally;
  readonly #tallies = new Map<string, Tally>();
  /** The tallies for the latest rows, by position. */
  #columns: { names: readonly string[]; tallies: (Tally | undefined)[] } = {
    names: [],
    tallies: [],
  };
  #records = 0;
  #hasMoreFields = false;

  constructor(work: StatsWork) {
    this.#work = work;
    this.#items = new Tally(0, work.capacity, work.notations?.items);
    this.fields = [...(work.notations?.fields.keys() ?? [])]
      .filter(isScannable)
      .map((name) => [name]);
  }

  addScanned(record: ScannedRecord, position: number): void {
    const row = record.row?.();
    if (row) return this.#addRow(row.names, row.values, position);
    const value = record.value();
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      this.#items.addValue(value);
      return;
    }
    this.#records++;
    for (const [name, cell] of Object.entries(value)) this.#tallyOf(name, position)?.addValue(cell);
  }

  addNode(item: Node, position: number): void {
    if (!isRecord(item)) {
      this.#items.addNode(item);
      return;
    }
    this.#records++;
    const { children } = asData(item);
    const count = children?.count ?? 0;
    this.#hasMoreFields ||= count > MAX_FIELDS;
    // Of a repeated key, the last counts.
    const cells = new Map<string, Node>();
    for (let index = 0; index < Math.min(count, MAX_FIELDS); index++) {
      const cell = dataChildAt(children!, index);
      if (!cell.isMetadata) cells.set(String(plainStep(cell.key)), cell);
    }
    // A getter that V8 has refused for the whole sample is slow to ask again.
    const isWanted = (name: string) => this.#work.notations?.fields.has(name) ?? true;
    for (const cell of extraColumns(item, isWanted)) cells.set(String(plainStep(cell.key)), cell);
    for (const [name, cell] of cells) this.#tallyOf(name, position)?.addNode(cell);
  }

  take(): ListTally {
    const fields = new Map(Array.from(this.#tallies, ([name, tally]) => [name, tally.finish()]));
    const items = this.#items.finish();
    return { items, fields, records: this.#records, hasMoreFields: this.#hasMoreFields };
  }

  #addRow(names: readonly string[], values: readonly unknown[], position: number): void {
    if (names !== this.#columns.names) this.#columns = { names, tallies: [] };
    const { tallies } = this.#columns;
    this.#records++;
    for (let index = 0; index < values.length; index++) {
      if (values[index] === undefined) continue;
      tallies[index] ??= this.#tallyOf(names[index]!, position);
      tallies[index]?.addValue(values[index]);
    }
  }

  #tallyOf(name: string, position: number): Tally | undefined {
    return this.#tallies.get(name) ?? this.#addTally(name, position);
  }

  #addTally(name: string, position: number): Tally | undefined {
    const { capacity, notations } = this.#work;
    const isNew = !notations?.fields.has(name);
    if (isNew && Math.max(this.#tallies.size, this.fields.length) >= MAX_FIELDS) {
      this.#hasMoreFields = true;
      return undefined;
    }
    // All threads must read a field alike, so one that the sample lacked is not guessed at.
    const tally = new Tally(
      position,
      capacity,
      notations && (notations.fields.get(name) ?? 'point'),
    );
    this.#tallies.set(name, tally);
    if (isNew && isScannable(name)) this.fields = [...this.fields, [name]];
    return tally;
  }
}
