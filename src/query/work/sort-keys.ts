// Making the keys that records are sorted by.
import { finish } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { cellOfNode, cellOfValue, type Cell } from '../cells.js';
import { fieldNode, fieldsReadBy, fieldValue, type Field } from '../fields.js';
import { isReadable, type Notation } from '../notations.js';
import { Keys, type KeyBatch } from '../sorting/keys.js';
import { sortSlots } from '../sorting/radix-sort.js';
import type { Sort } from '../steps.js';
import type { Collector, ScannedRecord } from './collector.js';

export interface SortKeysWork {
  readonly kind: 'sort';
  /** Highest priority first. */
  readonly sorts: readonly (Sort & { readonly notation: Notation })[];
  /** How many of the first records are wanted. Keys that cannot be among them are left out. */
  readonly wanted: number;
}

export interface SortKeys {
  readonly batch: KeyBatch;
  /** For each sort, a string that is a number or a date, but not in its notation. */
  readonly unread: readonly (string | undefined)[];
}

export class SortKeysCollector implements Collector<SortKeys> {
  readonly fields: readonly Field[];
  readonly #work: SortKeysWork;
  readonly #keys = new Keys();
  #unread: (string | undefined)[] = [];
  /** The last of the best `wanted` records so far. Any that sorts after it is dropped. */
  #cutoff: { readonly key: Uint8Array; readonly position: number } | undefined;

  constructor(work: SortKeysWork) {
    this.#work = work;
    this.fields = work.sorts.flatMap(({ field }) => fieldsReadBy(field));
  }

  addScanned(record: ScannedRecord, position: number): void {
    const value = record.value();
    const { sorts } = this.#work;
    for (let index = 0; index < sorts.length; index++) {
      this.#write(cellOfValue(fieldValue(value, sorts[index]!.field)), index);
    }
    this.#close(position);
  }

  addNode(record: Node, position: number): void {
    for (const [index, { field }] of this.#work.sorts.entries()) {
      this.#write(cellOfNode(fieldNode(record, field)), index);
    }
    this.#close(position);
  }

  take(): SortKeys {
    const unread = this.#unread;
    this.#unread = [];
    const keys = this.#keys;
    const { wanted } = this.#work;
    if (keys.count <= wanted) return { batch: keys.take(), unread };

    const first = keys.only(finish(sortSlots(keys)).subarray(0, wanted));
    const last = wanted - 1;
    this.#cutoff = { key: first.keyAt(last).slice(), position: first.positions.at(last) };
    keys.take();
    return { batch: first.take(), unread };
  }

  #write(cell: Cell, index: number): void {
    const { notation, descending } = this.#work.sorts[index]!;
    const isRead = this.#keys.write(cell, notation, descending);
    if (isRead || notation === 'text' || this.#unread[index] !== undefined) return;
    if (isReadable(cell as string)) this.#unread[index] = cell as string;
  }

  #close(position: number): void {
    const cutoff = this.#cutoff;
    const order = cutoff ? this.#keys.compareOpenKey(cutoff.key) || position - cutoff.position : -1;
    if (order > 0) this.#keys.discardOpenKey();
    else this.#keys.close(position);
  }
}
