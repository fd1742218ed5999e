// Making the keys that records are sorted by.
import { finish } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { fieldsReadBy, type Field } from '../fields.js';
import { Keys, type KeyBatch } from '../sorting/keys.js';
import { sortSlots } from '../sorting/radix-sort.js';
import type { Sort } from '../steps.js';
import {
  FieldReaders,
  type FieldReader,
  type Observed,
  type TypeTable,
} from '../types/field-readers.js';
import type { Collector, ScannedRecord } from './collector.js';
import { FieldlessLines } from '../log-lines.js';

export interface SortKeysWork {
  readonly kind: 'sort';
  /** Highest priority first. */
  readonly sorts: readonly Sort[];
  readonly types: TypeTable;
  /** How many of the first records are wanted. Keys that cannot be among them are left out. */
  readonly wanted: number;
}

interface SortKeys {
  readonly batch: KeyBatch;
  readonly observed: Observed;
  readonly linesWithoutFields: number;
}

export class SortKeysCollector implements Collector<SortKeys> {
  readonly fields: readonly Field[];
  readonly numberFields: readonly string[];
  readonly #wanted: number;
  readonly #readers: FieldReaders;
  readonly #fieldlessLines: FieldlessLines;
  readonly #sorts: readonly { readonly reader: FieldReader; readonly descending: boolean }[];
  readonly #keys = new Keys();
  /** The last of the best `wanted` records so far. Any that sorts after it is dropped. */
  #cutoff: { readonly key: Uint8Array; readonly position: number } | undefined;

  constructor({ sorts, types, wanted }: SortKeysWork) {
    this.#wanted = wanted;
    this.#readers = new FieldReaders(types);
    this.#sorts = sorts.map(({ field, descending }) => {
      return { reader: this.#readers.of(field), descending };
    });
    this.fields = sorts.flatMap(({ field }) => fieldsReadBy(field));
    this.numberFields = this.#readers.numberFields(sorts.map(({ field }) => field));
    this.#fieldlessLines = new FieldlessLines(this.fields);
  }

  addScanned(record: ScannedRecord, position: number): void {
    const value = record.value();
    this.#fieldlessLines.addScanned(record, value);
    for (const { reader, descending } of this.#sorts) {
      this.#keys.write(reader.column.typed(reader.cellIn(value)), descending);
    }
    this.#close(position);
  }

  addNode(record: Node, position: number): void {
    this.#fieldlessLines.addNode(record);
    for (const { reader, descending } of this.#sorts) {
      this.#keys.write(reader.column.typed(reader.cellOf(record)), descending);
    }
    this.#close(position);
  }

  take(): SortKeys {
    const notes = {
      observed: this.#readers.take(),
      linesWithoutFields: this.#fieldlessLines.take(),
    };
    const [keys, wanted] = [this.#keys, this.#wanted];
    if (keys.count <= wanted) return { batch: keys.take(), ...notes };

    const first = keys.only(finish(sortSlots(keys)).subarray(0, wanted));
    const last = wanted - 1;
    this.#cutoff = { key: first.keyAt(last).slice(), position: first.positions.at(last) };
    keys.take();
    return { batch: first.take(), ...notes };
  }

  #close(position: number): void {
    const cutoff = this.#cutoff;
    const order = cutoff ? this.#keys.compareOpenKey(cutoff.key) || position - cutoff.position : -1;
    if (order > 0) this.#keys.discardOpenKey();
    else this.#keys.close(position);
  }
}
