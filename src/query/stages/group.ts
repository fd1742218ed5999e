import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { groupDigits } from '#core/text/numbers.js';
import type { Node } from '#core/tree/node.js';
import { amended, indexKey, listOf, propertyKey } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';
import type { GroupKey } from '../cells.js';
import { fieldName, fieldNode, type Criterion } from '../fields.js';
import { scan } from '../scan/scan.js';
import { GroupTable, type GroupCounts } from '../work/groups.js';
import type { Stage } from './stage.js';

const MAX_GROUPS = 1_000_000;
/** While records are read, up to so many groups are shown with their counts so far. */
const MAX_PROVISIONAL_GROUPS = 20_000;
const PROVISIONAL_INTERVAL_MS = 100;
/** Above any group's index, and small enough that a double holds it beside a count. */
const INDEX_RANGE = 2 ** 20;
const MAX_COUNT = 2 ** 32;

export interface Group {
  readonly value: Node;
  readonly count: number;
}

const VALUE_KEY = propertyKey('value');

function groupNode({ value, count }: Group, position: number): Node {
  return {
    key: indexKey(position),
    kind: 'object',
    type: 'Object',
    children: listOf([value, valueNode(count, propertyKey('count'))]),
    text: () => '',
    value: () => ({ value: value.value(), count }),
  };
}

/** The indexes of the groups, commonest first, and else in the order in which they first occur. */
function ranked(counts: readonly number[]): Uint32Array {
  const scores = new Float64Array(counts.length);
  counts.forEach((count, index) => (scores[index] = (MAX_COUNT - count) * INDEX_RANGE + index));
  return new Uint32Array(scores.sort().map((score) => score % INDEX_RANGE));
}

/** A new list, of the values that a field has in the input, each with its number of records. */
export class GroupStage implements Stage {
  readonly sorts = [];
  readonly list: Node;
  epoch = 0;
  /** The sum of the counts on show. */
  recordCount = 0;
  readonly #input: Stage;
  readonly #field: Criterion;
  #inputEpoch: number;
  #table = new GroupTable();
  #countedRecords = 0;
  #shown = {
    table: this.#table,
    ranking: ranked([]),
    counts: [] as number[],
    records: 0,
    at: -Infinity,
  };

  constructor(input: Stage, field: Criterion) {
    this.#input = input;
    this.#inputEpoch = input.epoch;
    this.#field = field;
    const count = () => this.members.count;
    const at = (position: number) => groupNode(this.groupAt(position), position);
    this.list = {
      key: input.list.key,
      kind: 'array',
      type: 'Array',
      children: {
        get count() {
          return count();
        },
        at,
      },
      text: () => '',
      value: () => Array.from({ length: count() }, (_, position) => at(position).value()),
    };
  }

  get members() {
    return { count: this.#shown.ranking.length, at: (index: number) => index };
  }

  groupAt(position: number): Group {
    const { table, ranking, counts } = this.#shown;
    const index = ranking[position] ?? 0;
    const value = this.#valueNode(table.keys[index] ?? null, table.firsts[index]!);
    return { value, count: counts[index] ?? 0 };
  }

  *update(): Task {
    const input = this.#input;
    yield* input.update(Infinity);
    if (input.epoch !== this.#inputEpoch) {
      this.#inputEpoch = input.epoch;
      this.#table = new GroupTable();
      this.#countedRecords = 0;
    }
    const job = { label: 'Grouping', work: { kind: 'group', field: this.#field } } as const;
    yield* scan(input, this.#countedRecords, job, (counts, countedRecords) => {
      this.#add(counts);
      this.#countedRecords = countedRecords;
      const isDue = performance.now() - this.#shown.at > PROVISIONAL_INTERVAL_MS;
      if (isDue && this.#table.keys.length <= MAX_PROVISIONAL_GROUPS) this.#show();
      return false;
    });
    const { table, records } = this.#shown;
    if (table !== this.#table || records !== this.#countedRecords) this.#show();
  }

  #add({ keys, counts, firsts }: GroupCounts): void {
    const table = this.#table;
    keys.forEach((key, index) => table.add(key, counts[index]!, firsts[index]!));
    if (table.keys.length <= MAX_GROUPS) return;
    this.#table = new GroupTable();
    this.#countedRecords = 0;
    const limit = `more than ${groupDigits(MAX_GROUPS)} different values`;
    throw new InputError(`${fieldName(this.#field)} has ${limit}, too many to group: filter first`);
  }

  #show(): void {
    const table = this.#table;
    const counts = [...table.counts];
    const records = this.#countedRecords;
    this.#shown = { table, ranking: ranked(counts), counts, records, at: performance.now() };
    this.recordCount = counts.reduce((sum, count) => sum + count, 0);
    this.epoch++;
  }

  #valueNode(key: GroupKey, first: number): Node {
    const records = this.#input.list.children!;
    // A plain string's key is the value itself, which saves reading the record from the file.
    const isPlain = typeof key === 'string' && records.file && key >= ' ';
    if (key === null || isPlain) return valueNode(key, VALUE_KEY);
    const node = fieldNode(records.at(first), this.#field) ?? valueNode(null);
    return amended(node, { key: VALUE_KEY, isMetadata: false, note: undefined });
  }
}
