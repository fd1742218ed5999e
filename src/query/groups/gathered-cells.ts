// The cells of one field, as its figures need them. Workers only read the cells. The main thread
// adds them up in the order of the records, so a sum is the same however the work was shared.
import type { Node } from '#core/tree/node.js';
import { groupKey, groupKeyOfNode, type Cell, type GroupKey } from '../cells.js';
import { isFormula } from '../expression/formula.js';
import { fieldKey, type Criterion } from '../fields.js';
import type { FieldReader, FieldReaders } from '../types/field-readers.js';
import type { Grouping, Statistic } from './grouping.js';
import { passOver, type PassedOver } from './keys.js';

/** Each list has an entry for each record, or is empty if no figure needs it. */
export interface GatheredCells {
  /** NaN where the cell is missing, or is among `bigInts`. */
  readonly numbers: Float64Array;
  readonly bigInts: readonly (readonly [record: number, value: bigint])[];
  /** `null` where the cell is missing. */
  readonly keys: readonly GroupKey[];
  readonly passedOver: PassedOver;
}

export function statisticsOf(field: Criterion, { figures }: Grouping): Statistic[] {
  const own = figures.filter((figure) => fieldKey(figure.field) === fieldKey(field));
  return own.map(({ statistic }) => statistic);
}

export class CellGatherer {
  readonly #reader: FieldReader;
  readonly #needsNumbers: boolean;
  readonly #needsKeys: boolean;
  /**
   * NaN usually stands for a blank cell, and needs no warning. But if a formula reads several
   * fields, as `$.credit - $.debit` does, the amount in the other cell is lost with it.
   */
  readonly #reportsNaN: boolean;
  #numbers = new Float64Array(1024);
  #count = 0;
  readonly #bigInts: [number, bigint][] = [];
  readonly #keys: GroupKey[] = [];
  #passedOver: PassedOver = { count: 0 };

  constructor(field: Criterion, grouping: Grouping, readers: FieldReaders) {
    const statistics = statisticsOf(field, grouping);
    this.#reader = readers.of(field);
    this.#needsNumbers = statistics.some((statistic) => statistic !== 'distinct');
    this.#reportsNaN = isFormula(field) && new Set(field.reads.map(fieldKey)).size > 1;
    this.#needsKeys = statistics.includes('distinct');
  }

  addValue(record: unknown): void {
    const cell = this.#reader.cellIn(record);
    if (this.#needsNumbers) this.#addNumber(cell);
    if (this.#needsKeys) this.#keys.push(this.#isMissing(cell) ? null : groupKey(cell));
  }

  addNode(record: Node): void {
    const cell = this.#reader.cellOf(record);
    if (this.#needsNumbers) this.#addNumber(cell);
    if (!this.#needsKeys) return;
    this.#keys.push(this.#isMissing(cell) ? null : groupKeyOfNode(this.#reader.nodeOf(record)));
  }

  take(): GatheredCells {
    const [numbers, passedOver] = [this.#numbers.slice(0, this.#count), this.#passedOver];
    this.#count = 0;
    this.#passedOver = { count: 0 };
    return { numbers, bigInts: this.#bigInts.splice(0), keys: this.#keys.splice(0), passedOver };
  }

  #isMissing(cell: Cell): boolean {
    return this.#reader.column.typed(cell) === null;
  }

  #addNumber(cell: Cell): void {
    const quantity = this.#reader.column.quantity(cell);
    const isUsable = typeof quantity === 'number' && Number.isFinite(quantity);
    if (typeof quantity === 'bigint') this.#bigInts.push([this.#count, quantity]);
    else if (!isUsable && quantity !== null) passOver(this.#passedOver, cell);
    else if (this.#reportsNaN && Number.isNaN(cell)) passOver(this.#passedOver, cell);
    if (this.#count === this.#numbers.length) {
      const larger = new Float64Array(2 * this.#count);
      larger.set(this.#numbers);
      this.#numbers = larger;
    }
    this.#numbers[this.#count++] = isUsable ? quantity : NaN;
  }
}
