// Tallying the items of a list, and each field of those that are records.
import { finish, type Task } from '#core/task.js';
import { extraColumns } from '#core/tree/hidden-rows.js';
import type { Node } from '#core/tree/node.js';
import { asData, dataChildAt } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';
import { fieldKey, fieldNode, fieldValue, type Field } from '../fields.js';
import { isRecord } from '../lists.js';
import { isScannable } from '../scan/members.js';
import { Tally, type TallyData } from '../summary/tally.js';
import { FieldReaders, type Observed, type TypeTable } from '../types/field-readers.js';
import type { Collector, ScannedRecord } from './collector.js';

export const MAX_FIELDS = 200;

export interface StatsWork {
  readonly kind: 'stats';
  /** How many different values, and how many numbers, each tally may hold. */
  readonly capacity: number;
  readonly types?: TypeTable;
  /** The top-level fields that a sample had. Others are tallied as they turn up. */
  readonly names?: readonly string[];
  /** Fields to tally besides, at any depth. */
  readonly paths?: readonly Field[];
  /** Nothing but `paths` is wanted. */
  readonly hasChosenFields?: boolean;
}

export interface ListTally {
  /** The items that are no records. */
  readonly items: TallyData;
  /** The top-level fields by name. */
  readonly fields: Map<string, TallyData>;
  /** One for each of the work's `paths`. */
  readonly paths: TallyData[];
  records: number;
  hasMoreFields: boolean;
  readonly observed: Observed;
}

/** What to ask the scanner for. It gives an object only with the fields inside it that are named. */
function scannedFields(names: readonly string[], paths: readonly Field[]): Field[] {
  if (!paths.flat().every(isScannable)) return [[]];
  const parents = new Set(
    paths.flatMap((path) => path.map((_, end) => fieldKey(path.slice(0, end)))),
  );
  const all = names
    .filter(isScannable)
    .flatMap((name) => [[name], ...paths.filter(([top]) => top === name)]);
  return all.filter((field) => !parents.has(fieldKey(field)));
}

export class StatsCollector implements Collector<ListTally> {
  readonly wantsTopFields: boolean;
  readonly takesEveryChild = true;
  fields: readonly Field[];
  readonly #work: StatsWork;
  readonly #readers: FieldReaders;
  readonly #knownNames: Set<string>;
  readonly #items: Tally;
  readonly #tallies = new Map<string, Tally>();
  readonly #paths: readonly { readonly path: Field; readonly tally: Tally }[];
  /** The tallies for the latest rows, by position. */
  #columns: { names: readonly string[]; tallies: (Tally | undefined)[] } = {
    names: [],
    tallies: [],
  };
  #records = 0;
  #hasMoreFields = false;

  constructor(work: StatsWork) {
    const { names = [], paths = [], hasChosenFields = false } = work;
    this.#work = work;
    this.#readers = new FieldReaders(work.types);
    this.#knownNames = new Set(names);
    this.#items = this.#newTally([], 0);
    this.#paths = paths.map((path) => ({ path, tally: this.#newTally(path, 0) }));
    this.wantsTopFields = !hasChosenFields;
    this.fields = hasChosenFields ? paths : scannedFields(names, paths);
  }

  addScanned(record: ScannedRecord, position: number): void {
    const row = this.wantsTopFields ? record.row?.() : undefined;
    if (row) return this.#addRow(row.names, row.values, position);
    const value = record.value();
    const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
    if (!isObject && this.wantsTopFields) return this.#items.addValue(value);
    this.#records++;
    for (const { path, tally } of this.#paths) tally.addValue(fieldValue(value, path));
    if (!this.wantsTopFields) return;
    for (const [name, cell] of Object.entries(value!)) {
      this.#tallyOf(name, position)?.addValue(cell);
    }
  }

  addNode(item: Node, position: number): void {
    if (!isRecord(item) && this.wantsTopFields) return this.#items.addNode(item);
    this.#records++;
    for (const { path, tally } of this.#paths) {
      const cell = fieldNode(item, path);
      if (cell) tally.addNode(cell);
    }
    if (!this.wantsTopFields) return;
    for (const [name, cell] of this.#topCells(item)) this.#tallyOf(name, position)?.addNode(cell);
  }

  *finish(): Task {
    const ofPaths = this.#paths.map(({ tally }) => tally);
    for (const tally of [this.#items, ...this.#tallies.values(), ...ofPaths]) yield* tally.finish();
  }

  take(): ListTally {
    return {
      items: finish(this.#items.finish()),
      fields: new Map(Array.from(this.#tallies, ([name, tally]) => [name, finish(tally.finish())])),
      paths: this.#paths.map(({ tally }) => finish(tally.finish())),
      records: this.#records,
      hasMoreFields: this.#hasMoreFields,
      // Finishing a tally reads its strings, so this comes last.
      observed: this.#readers.take(),
    };
  }

  #topCells(record: Node): Map<string, Node> {
    const { children } = asData(record);
    const count = children?.count ?? 0;
    this.#hasMoreFields ||= count > MAX_FIELDS;
    // Of a repeated key, the last counts.
    const cells = new Map<string, Node>();
    for (let index = 0; index < Math.min(count, MAX_FIELDS); index++) {
      const cell = dataChildAt(children!, index);
      if (!cell.isMetadata) cells.set(String(plainStep(cell.key)), cell);
    }
    // A getter that V8 has refused for the whole sample is slow to ask again.
    const isWanted = (name: string) => !this.#work.names || this.#knownNames.has(name);
    for (const cell of extraColumns(record, isWanted)) cells.set(String(plainStep(cell.key)), cell);
    return cells;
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
    for (const { path, tally } of this.#paths) {
      tally.addValue(fieldValue(values[names.indexOf(String(path[0]))], path, 1));
    }
  }

  #newTally(field: Field, position: number): Tally {
    return new Tally(position, this.#work.capacity, this.#readers.of(field).column);
  }

  #tallyOf(name: string, position: number): Tally | undefined {
    return this.#tallies.get(name) ?? this.#addTally(name, position);
  }

  #addTally(name: string, position: number): Tally | undefined {
    const isNew = !this.#knownNames.has(name);
    if (isNew && this.#knownNames.size >= MAX_FIELDS) {
      this.#hasMoreFields = true;
      return undefined;
    }
    const tally = this.#newTally([name], position);
    this.#tallies.set(name, tally);
    this.#knownNames.add(name);
    if (isNew) this.fields = scannedFields([...this.#knownNames], this.#work.paths ?? []);
    return tally;
  }
}
