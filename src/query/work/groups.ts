// Counting records by a field, and finding those of one group.
import type { Node } from '#core/tree/node.js';
import { cellOfValue, copyOfText, groupKey, groupKeyOfNode, type GroupKey } from '../cells.js';
import { fieldNode, fieldsReadBy, fieldValue, type Criterion, type Field } from '../fields.js';
import { NumberList } from '../positions.js';
import type { Collector, ScannedRecord } from './collector.js';
import type { Matches } from './where.js';

export interface GroupWork {
  readonly kind: 'group';
  readonly field: Criterion;
}

export interface EqualsWork {
  readonly kind: 'equals';
  readonly field: Criterion;
  readonly key: GroupKey;
}

/** Three lists of one length, in the order in which the groups first occur. */
export class GroupTable {
  readonly keys: GroupKey[] = [];
  readonly counts: number[] = [];
  /** The position of each group's first record. */
  readonly firsts: number[] = [];
  readonly #indexes = new Map<GroupKey, number>();

  add(key: GroupKey, count: number, position: number): void {
    const index = this.#indexes.get(key);
    if (index !== undefined) {
      this.counts[index]! += count;
      return;
    }
    const kept = typeof key === 'string' ? copyOfText(key) : key;
    this.#indexes.set(kept, this.keys.length);
    this.keys.push(kept);
    this.counts.push(count);
    this.firsts.push(position);
  }
}

export type GroupCounts = Pick<GroupTable, 'keys' | 'counts' | 'firsts'>;

abstract class KeyCollector {
  readonly fields: readonly Field[];
  readonly #field: Criterion;

  constructor(field: Criterion) {
    this.fields = fieldsReadBy(field);
    this.#field = field;
  }

  addScanned(record: ScannedRecord, position: number): void {
    this.add(groupKey(cellOfValue(fieldValue(record.value(), this.#field))), position);
  }

  addNode(record: Node, position: number): void {
    this.add(groupKeyOfNode(fieldNode(record, this.#field)), position);
  }

  abstract add(key: GroupKey, position: number): void;
}

export class GroupCollector extends KeyCollector implements Collector<GroupCounts> {
  #table = new GroupTable();

  add(key: GroupKey, position: number): void {
    this.#table.add(key, 1, position);
  }

  take(): GroupCounts {
    const { keys, counts, firsts } = this.#table;
    this.#table = new GroupTable();
    return { keys, counts, firsts };
  }
}

export class EqualsCollector extends KeyCollector implements Collector<Matches> {
  readonly #key: GroupKey;
  readonly #positions = new NumberList();

  constructor({ field, key }: EqualsWork) {
    super(field);
    this.#key = key;
  }

  add(key: GroupKey, position: number): void {
    if (key === this.#key || Object.is(key, this.#key)) this.#positions.push(position);
  }

  take(): Matches {
    return { positions: this.#positions.take() };
  }
}
