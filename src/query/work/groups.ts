// Dividing records into groups, and finding those of one group.
import type { Node } from '#core/tree/node.js';
import { copyOfText, type GroupKey } from '../cells.js';
import { fieldsReadBy, type Field } from '../fields.js';
import { CellGatherer, type GatheredCells } from '../groups/gathered-cells.js';
import {
  fieldsOfGrouping,
  measuredFields,
  type GroupBy,
  type Grouping,
} from '../groups/grouping.js';
import { joinKeys, KeyReader, type PassedOver } from '../groups/keys.js';
import { NumberList } from '../positions.js';
import { FieldReaders, type Observed, type TypeTable } from '../types/field-readers.js';
import type { Collector, ScannedRecord } from './collector.js';
import type { Matches } from './where.js';
import { FieldlessLines } from '../log-lines.js';

export interface GroupWork extends Grouping {
  readonly kind: 'group';
  readonly types: TypeTable;
}

export interface EqualsWork {
  readonly kind: 'equals';
  readonly by: GroupBy;
  readonly key: GroupKey;
  readonly types?: TypeTable;
}

/** Three lists of one length, in the order in which the groups first occur. */
export class GroupTable {
  readonly keys: GroupKey[] = [];
  readonly counts: number[] = [];
  /** The position of each group's first record. */
  readonly firsts: number[] = [];
  readonly #indexes = new Map<GroupKey, number>();

  /** Gives the group's index. */
  add(key: GroupKey, count: number, position: number): number {
    const index = this.#indexes.get(key);
    if (index !== undefined) {
      this.counts[index]! += count;
      return index;
    }
    const kept = typeof key === 'string' ? copyOfText(key) : key;
    this.#indexes.set(kept, this.keys.length);
    this.counts.push(count);
    this.firsts.push(position);
    return this.keys.push(kept) - 1;
  }
}

/** The groups among some records. */
export interface GroupedRecords extends Pick<GroupTable, 'keys' | 'counts' | 'firsts'> {
  /** The index of each record's group, if there are figures. */
  readonly groupOfRecord: Uint32Array;
  /** For each field that has figures. */
  readonly cells: readonly GatheredCells[];
  /** For each field that is grouped by. */
  readonly passedOver: readonly PassedOver[];
  readonly observed: Observed;
  readonly linesWithoutFields: number;
}

export class GroupCollector implements Collector<GroupedRecords> {
  readonly fields: readonly Field[];
  readonly numberFields: readonly string[];
  readonly #readers: FieldReaders;
  readonly #fieldlessLines: FieldlessLines;
  readonly #keyReaders: readonly KeyReader[];
  readonly #gatherers: readonly CellGatherer[];
  readonly #groupOfRecord = new NumberList();
  #table = new GroupTable();

  constructor(work: GroupWork) {
    const readers = (this.#readers = new FieldReaders(work.types));
    this.fields = fieldsOfGrouping(work).flatMap(fieldsReadBy);
    const asWritten = [
      ...work.by,
      ...work.figures.filter(({ statistic }) => statistic === 'distinct'),
    ];
    this.numberFields = readers.numberFields(
      measuredFields(work),
      asWritten.map(({ field }) => field),
    );
    this.#fieldlessLines = new FieldlessLines(this.fields);
    this.#keyReaders = work.by.map((by) => new KeyReader(by, readers));
    this.#gatherers = measuredFields(work).map((field) => new CellGatherer(field, work, readers));
  }

  addScanned(record: ScannedRecord, position: number): void {
    const value = this.fields.length > 0 ? record.value() : undefined;
    this.#fieldlessLines.addScanned(record, value);
    const readers = this.#keyReaders;
    // Most groupings have one field, and are faster without an array for each record.
    if (readers.length === 1) this.#add(readers[0]!.keyIn(value), position);
    else this.#add(joinKeys(readers.map((reader) => reader.keyIn(value))), position);
    for (const gatherer of this.#gatherers) gatherer.addValue(value);
  }

  addNode(record: Node, position: number): void {
    this.#fieldlessLines.addNode(record);
    this.#add(joinKeys(this.#keyReaders.map((reader) => reader.keyOf(record))), position);
    for (const gatherer of this.#gatherers) gatherer.addNode(record);
  }

  take(): GroupedRecords {
    const { keys, counts, firsts } = this.#table;
    const passedOver = this.#keyReaders.map((reader) => reader.passedOver);
    this.#table = new GroupTable();
    for (const reader of this.#keyReaders) reader.passedOver = { count: 0 };
    return {
      keys,
      counts,
      firsts,
      groupOfRecord: this.#groupOfRecord.take(),
      cells: this.#gatherers.map((gatherer) => gatherer.take()),
      passedOver,
      observed: this.#readers.take(),
      linesWithoutFields: this.#fieldlessLines.take(),
    };
  }

  #add(key: GroupKey, position: number): void {
    const index = this.#table.add(key, 1, position);
    if (this.#gatherers.length > 0) this.#groupOfRecord.push(index);
  }
}

export class EqualsCollector implements Collector<Matches> {
  readonly fields: readonly Field[];
  readonly #readers: FieldReaders;
  readonly #keyReader: KeyReader;
  readonly #key: GroupKey;
  readonly #positions = new NumberList();

  constructor({ by, key, types }: EqualsWork) {
    this.fields = fieldsReadBy(by.field);
    this.#readers = new FieldReaders(types);
    this.#keyReader = new KeyReader(by, this.#readers);
    this.#key = key;
  }

  addScanned(record: ScannedRecord, position: number): void {
    this.#add(this.#keyReader.keyIn(record.value()), position);
  }

  addNode(record: Node, position: number): void {
    this.#add(this.#keyReader.keyOf(record), position);
  }

  take(): Matches {
    return { positions: this.#positions.take(), observed: this.#readers.take() };
  }

  #add(key: GroupKey, position: number): void {
    if (key === this.#key || Object.is(key, this.#key)) this.#positions.push(position);
  }
}
