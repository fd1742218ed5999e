// The groups of all the records that have been read so far.
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { groupDigits } from '#core/text/numbers.js';
import type { GroupKey } from '../cells.js';
import { fieldKey, shortName, type Criterion } from '../fields.js';
import type { Quantity } from '../summary/sum.js';
import type { TypeTable } from '../types/field-readers.js';
import { cellsSuchAs } from '../types/remarks.js';
import { GroupTable, type GroupedRecords } from '../work/groups.js';
import { FieldFigures } from './figures.js';
import { statisticsOf } from './gathered-cells.js';
import { measuredFields, type Figure, type Grouping } from './grouping.js';
import { addPassedOver, joinKeys, splitKey, type PassedOver } from './keys.js';
import { linesPassedOver } from '../log-lines.js';
import { isFormula } from '../expression/formula.js';

const MAX_GROUPS = 1_000_000;
/** Above any group's index, and small enough that a double holds it beside a count. */
const INDEX_RANGE = 2 ** 20;
const MAX_COUNT = 2 ** 32;

/** The indexes of the groups, commonest first, and else in the order in which they first occur. */
function commonestFirst(counts: readonly number[]): Uint32Array {
  const scores = new Float64Array(counts.length);
  counts.forEach((count, index) => (scores[index] = (MAX_COUNT - count) * INDEX_RANGE + index));
  return new Uint32Array(scores.sort().map((score) => score % INDEX_RANGE));
}

function leftOutHint(field: Criterion, { example }: PassedOver, types: TypeTable): string {
  if (isFormula(field) && example === 'NaN') {
    return ': if blank cells are the cause, write ($.field || 0) to count them as 0';
  }
  const isText = types.get(fieldKey(field))?.notation === 'text';
  return isText ? ': the column is text (see ~ or --type)' : '';
}

export class Groups {
  readonly table = new GroupTable();
  readonly #grouping: Grouping;
  /** By `fieldKey`. */
  readonly #figures: ReadonlyMap<string, FieldFigures>;
  readonly #notTimes: readonly PassedOver[];
  #linesWithoutFields = 0;

  constructor(grouping: Grouping) {
    this.#grouping = grouping;
    this.#figures = new Map(
      measuredFields(grouping).map((field) => {
        return [fieldKey(field), new FieldFigures(statisticsOf(field, grouping))];
      }),
    );
    this.#notTimes = grouping.by.map(() => ({ count: 0 }));
    // The whole list is one group even if it is empty.
    if (grouping.by.length === 0) this.table.add(joinKeys([]), 0, 0);
  }

  add(records: GroupedRecords): void {
    const { keys, counts, firsts, groupOfRecord, cells, passedOver } = records;
    this.#linesWithoutFields += records.linesWithoutFields;
    const indexes = keys.map((key, index) => this.table.add(key, counts[index]!, firsts[index]!));
    if (this.table.keys.length > MAX_GROUPS) throw this.#tooManyError();
    for (let record = 0; record < groupOfRecord.length; record++) {
      groupOfRecord[record] = indexes[groupOfRecord[record]!]!;
    }
    [...this.#figures.values()].forEach((field, index) => field.add(groupOfRecord, cells[index]!));
    this.#notTimes.forEach((total, index) => addPassedOver(total, passedOver[index]!));
  }

  *findPercentiles(): Task {
    for (const field of this.#figures.values()) yield* field.findPercentiles();
  }

  /** One for each field that is grouped by. */
  keysOf(group: number): GroupKey[] {
    return splitKey(this.table.keys[group]!, this.#grouping.by.length);
  }

  figure({ field, statistic }: Figure, group: number): Quantity | null {
    return this.#figures.get(fieldKey(field))!.figure(statistic, group);
  }

  /** The groups' indexes in the order to show them: by time if there is a span, and then by count. */
  ranking(): Uint32Array {
    const byCount = commonestFirst(this.table.counts);
    const spans = this.#grouping.by.flatMap(({ span }, index) => (span ? index : []));
    if (spans.length === 0) return byCount;
    const times = this.table.keys.map((_key, group) => {
      const keys = this.keysOf(group);
      return spans.map((index) => Number(keys[index] ?? Number.MAX_VALUE));
    });
    const earlierFirst = (a: number, b: number) =>
      times[a]!.reduce((order, time, index) => order || time - times[b]![index]!, 0);
    return Uint32Array.from([...byCount].sort(earlierFirst));
  }

  /** About cells that are not missing, and were of no use all the same. */
  warnings(types: TypeTable): string[] {
    const grouping = this.#grouping;
    const ofSpans = grouping.by.map(({ field }, index) => {
      return { field, ...this.#notTimes[index]!, what: 'could not be read as a time' };
    });
    const ofFigures = measuredFields(grouping).map((field) => {
      const { passedOver } = this.#figures.get(fieldKey(field))!;
      const hint = leftOutHint(field, passedOver, types);
      return { field, ...passedOver, what: `had to be left out of its figures${hint}` };
    });
    const ofCells = [...ofSpans, ...ofFigures].flatMap(({ field, count, example = '', what }) =>
      count > 0 ? `${shortName(field)}: ${cellsSuchAs(count, example)} ${what}` : [],
    );
    const action = grouping.by.length > 0 ? 'counted under null' : 'counted';
    return [...ofCells, ...linesPassedOver(this.#linesWithoutFields, action)];
  }

  #tooManyError(): InputError {
    const names = this.#grouping.by.map(({ field }) => shortName(field)).join(' with ');
    const limit = `more than ${groupDigits(MAX_GROUPS)} different values`;
    return new InputError(`${names} has ${limit}, too many to group: filter first`);
  }
}
