import { finish, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { fieldText } from '../fields.js';
import { NumberList, type Positions } from '../positions.js';
import { scan } from '../scan/scan.js';
import { Keys } from '../sorting/keys.js';
import { mergeSlots, sortSlots } from '../sorting/radix-sort.js';
import type { Sort } from '../steps.js';
import type { ColumnTypes } from '../types/column-types.js';
import { TypesInUse } from '../types/types-in-use.js';
import type { Stage } from './stage.js';
import { linesPassedOver } from '../log-lines.js';

/** With a larger limit it is no faster to leave keys out than to sort them all. */
const MAX_SELECTED = 100_000;
/** New keys are merged in while they are less than this share. Beyond it, all are sorted again. */
const MAX_MERGED_SHARE = 0.05;

/** Its input's records in the order of a field. Ties stay in the order that they had. */
export class SortStage implements Stage {
  readonly sorts: readonly Sort[];
  order: Positions = new NumberList();
  epoch: number;
  readonly typesInUse: TypesInUse;
  readonly #input: Stage;
  #keys = new Keys();
  #slots: Uint32Array = new Uint32Array();
  #readCount = 0;
  #linesWithoutFields = 0;
  #wanted = Infinity;

  constructor(input: Stage, sort: Sort) {
    // The keys here cover those of a sort directly before, which then need not run.
    this.#input = input instanceof SortStage ? input.#input : input;
    this.epoch = this.#input.epoch;
    const isOther = ({ field }: Sort) => fieldText(field) !== fieldText(sort.field);
    this.sorts = [sort, ...input.sorts.filter(isOther)];
    this.typesInUse = new TypesInUse(input, { typed: this.sorts.map(({ field }) => field) });
  }

  get list(): Node {
    return this.#input.list;
  }

  get types(): ColumnTypes {
    return this.#input.types;
  }

  get members(): Positions {
    return this.#input.members;
  }

  get warnings(): readonly string[] {
    return linesPassedOver(this.#linesWithoutFields, 'put last');
  }

  *update(wantedRows: number): Task {
    const wanted = wantedRows > MAX_SELECTED ? Infinity : Math.max(1, wantedRows);
    yield* this.#input.update(Infinity);
    if (this.#input.epoch !== this.epoch) {
      this.epoch = this.#input.epoch;
      this.#startAgain();
    }
    if ((yield* this.typesInUse.update()) || wanted > this.#wanted) this.#startAgain();
    if (this.#readCount === 0) this.#wanted = wanted;
    yield* this.#readKeys();
    yield* this.#arrange();
  }

  #startAgain(): void {
    this.#keys = new Keys();
    this.#slots = new Uint32Array();
    this.#readCount = 0;
    this.#linesWithoutFields = 0;
  }

  *#readKeys(): Task {
    const { sorts, typesInUse } = this;
    const work = { kind: 'sort', sorts, types: typesInUse.table, wanted: this.#wanted } as const;
    yield* scan(this.#input, this.#readCount, { label: 'Sorting', work }, (result, readCount) => {
      typesInUse.note(result.observed);
      this.#linesWithoutFields += result.linesWithoutFields;
      this.#keys.append(result.batch);
      this.#readCount = readCount;
      if (this.order.count === 0) this.#showFirstRecords();
      return false;
    });
  }

  /** Shows a provisional order while the rest is read. */
  #showFirstRecords(): void {
    this.#show(finish(sortSlots(this.#keys)));
  }

  *#arrange(): Task {
    const [keys, sorted] = [this.#keys, this.#slots];
    const newCount = keys.count - sorted.length;
    if (newCount === 0 && this.order.count === keys.count) return;
    this.#slots =
      newCount < sorted.length * MAX_MERGED_SHARE
        ? yield* mergeSlots(keys, sorted, yield* sortSlots(keys, sorted.length))
        : yield* sortSlots(keys);
    this.#show(this.#slots);
  }

  #show(slots: Uint32Array): void {
    const { positions } = this.#keys;
    this.order = { count: slots.length, at: (index) => positions.at(slots[index]!) };
  }
}
