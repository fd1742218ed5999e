// Groups as a list of records, which later steps treat like any other.
import type { Node } from '#core/tree/node.js';
import { amended, indexKey, listOf, propertyKey } from '#core/tree/nodes.js';
import { valueNode } from '#sources/values/index.js';
import type { GroupKey } from '../cells.js';
import { isFormula } from '../expression/formula.js';
import { fieldKey, wholeRecords, type Criterion, type Field } from '../fields.js';
import type { Inherited, ColumnTypes } from '../types/column-types.js';
import type { ColumnType } from '../types/decide.js';
import { FieldReaders, type FieldReader, type TypeTable } from '../types/field-readers.js';
import { familyOf, type Notation } from '../types/notations.js';
import { groupFieldNames, type Figure, type GroupBy, type Grouping } from './grouping.js';
import type { Groups } from './groups.js';
import { cached } from '#core/cached.js';

const MAX_RECENT_GROUPS = 1000;

export interface Group {
  /** These two have an entry for each field that is grouped by. */
  readonly keys: readonly GroupKey[];
  readonly values: readonly Node[];
  readonly count: number;
}

/** The records that were grouped, and how they were read. */
interface Origin {
  readonly list: Node;
  readonly types: ColumnTypes;
  readonly table: TypeTable;
}

/** It is not native, so that a figure that is `null` passes no comparison. */
const fixedType = (notation: Notation): ColumnType => ({
  notation,
  isNative: false,
  recheckOn: 'nothing',
});

const isoTime = (ms: number) => new Date(ms).toISOString();

/** The end of a day is `24:00:00`. */
const clockTime = (ms: number) =>
  `${Math.floor(ms / 3_600_000)}`.padStart(2, '0') + isoTime(ms).slice(13, 19);

function recordNode(fields: readonly Node[], names: readonly string[], position: number): Node {
  const named = fields.map((field, index) => {
    return amended(field, { key: propertyKey(names[index]!), isMetadata: false, note: undefined });
  });
  return {
    key: indexKey(position),
    kind: 'object',
    type: 'Object',
    children: listOf(named),
    text: () => '',
    value: () => Object.fromEntries(named.map((field, index) => [names[index]!, field.value()])),
  };
}

/** `[['a', 'b'], node]` as `{ a: { b: node } }`. Of two with the same path, the first counts. */
function nestedRecord(entries: readonly (readonly [Field, Node])[], position: number): Node {
  const names = [...new Set(entries.map(([path]) => String(path[0])))];
  const fields = names.map((name) => {
    const inside = entries.filter(([path]) => String(path[0]) === name);
    const whole = inside.find(([path]) => path.length === 1);
    const rests = inside.map(([path, node]) => [path.slice(1), node] as const);
    return whole ? whole[1] : nestedRecord(rests, position);
  });
  return recordNode(fields, names, position);
}

/** The groups as they were at one moment, in the order in which they are shown. */
export class GroupList {
  readonly ranking: Uint32Array;
  /** The total of the counts. */
  readonly recordCount: number;
  readonly #counts: readonly number[];
  readonly #largest = new Map<number | undefined, number>();
  /** A value may have to be read from its record, and each frame asks for it several times. */
  readonly #recentValues = new Map<number, Node[]>();
  readonly #groups: Groups;
  readonly #grouping: Grouping;
  readonly #names: readonly string[];
  readonly #origin: Origin;
  readonly #readers: readonly FieldReader[];

  constructor(groups: Groups, grouping: Grouping, origin: Origin) {
    this.ranking = groups.ranking();
    this.#counts = [...groups.table.counts];
    this.recordCount = this.#counts.reduce((sum, count) => sum + count, 0);
    this.#groups = groups;
    this.#grouping = grouping;
    this.#names = groupFieldNames(grouping);
    this.#origin = origin;
    const readers = new FieldReaders(origin.table);
    this.#readers = grouping.by.map(({ field }) => readers.of(field));
  }

  groupAt(position: number): Group {
    const index = this.ranking[position];
    if (index === undefined) return { keys: [], values: [], count: 0 };
    const keys = this.#groups.keysOf(index);
    if (this.#recentValues.size > MAX_RECENT_GROUPS) this.#recentValues.clear();
    const values = cached(this.#recentValues, index, () =>
      keys.map((key, at) => this.#valueNode(key, at, index)),
    );
    return { keys, values, count: this.#counts[index]! };
  }

  /** The largest count, or the largest size of the figure with this index. */
  largest(figureIndex: number | undefined): number {
    const figure = this.#grouping.figures[figureIndex ?? -1];
    const sizeOf = (index: number) =>
      figure ? Math.abs(Number(this.#groups.figure(figure, index))) : this.#counts[index]!;
    return cached(this.#largest, figureIndex, () =>
      this.ranking.reduce((largest, index) => Math.max(largest, sizeOf(index)), 0),
    );
  }

  /** The group as a record. A query can also call its values by their fields' own names. */
  recordAt(position: number): Node {
    const { values, count } = this.groupAt(position);
    const index = this.ranking[position] ?? 0;
    const figures = this.#grouping.figures.map((figure) => this.#figureNode(figure, index));
    const fields = [...values, valueNode(count), ...figures];
    const record = recordNode(fields, this.#names, position);
    const byName = fields.map((field, at) => [[this.#names[at]!], field] as const);
    const byPath = values.flatMap((value, at) => {
      const { field } = this.#grouping.by[at]!;
      return isFormula(field) || field.length === 0 ? [] : [[field, value] as const];
    });
    wholeRecords.set(record, nestedRecord([...byName, ...byPath], position));
    return record;
  }

  /** The type of a column of the groups. A group's value has that of the field that it came from. */
  typeOf(field: Criterion): Inherited | undefined {
    const { by, figures } = this.#grouping;
    const key = fieldKey(field);
    const named = this.#names.findIndex((name) => fieldKey([name]) === key);
    const groupedBy = named >= 0 ? by[named] : by.find((each) => fieldKey(each.field) === key);
    if (groupedBy && !groupedBy.span) return { types: this.#origin.types, field: groupedBy.field };
    if (groupedBy) return fixedType(this.#isClock(groupedBy) ? 'clock' : 'date');
    if (named < 0) return undefined;
    const figure = figures[named - by.length - 1];
    return fixedType(figure ? this.#notationOfFigure(figure) : 'number');
  }

  /** So that `--having` can compare the longest time taken with `"1s"`. */
  #notationOfFigure(figure: Figure): Notation {
    if (this.#isDate(figure)) return 'date';
    const notation = this.#notationOf(figure.field);
    const keepsUnit = ['duration', 'size', 'clock', 'epoch'].includes(notation);
    return keepsUnit && figure.statistic !== 'distinct' ? notation : 'number';
  }

  #notationOf(field: Criterion): Notation {
    return this.#origin.table.get(fieldKey(field))?.notation ?? 'text';
  }

  #isClock({ field }: GroupBy): boolean {
    return this.#notationOf(field) === 'clock';
  }

  #isDate({ field, statistic }: Figure): boolean {
    return statistic !== 'distinct' && familyOf(this.#notationOf(field)) === 'date';
  }

  #figureNode(figure: Figure, index: number): Node {
    const value = this.#groups.figure(figure, index);
    if (value === null || !this.#isDate(figure)) return valueNode(value);
    return valueNode(figure.statistic === 'sum' ? null : isoTime(Math.round(Number(value))));
  }

  #valueNode(key: GroupKey, at: number, index: number): Node {
    const by = this.#grouping.by[at]!;
    if (by.span && typeof key === 'number') {
      return valueNode(this.#isClock(by) ? clockTime(key) : isoTime(key));
    }
    const records = this.#origin.list.children!;
    // A plain string's key is the value itself, which saves reading the record from the file.
    const isPlain = typeof key === 'string' && records.file && key >= ' ';
    if (key === null || isPlain) return valueNode(key);
    const first = records.at(this.#groups.table.firsts[index]!);
    return this.#readers[at]!.nodeOf(first) ?? valueNode(null);
  }
}
