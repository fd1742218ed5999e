import { finish, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { createPacer } from '#core/write/walking.js';
import { cellOfNode } from '../cells.js';
import { fieldNode, fieldText, type Criterion } from '../fields.js';
import { betterNotation, guessNotation, type Notation } from '../notations.js';
import { NumberList, type Positions } from '../positions.js';
import { scan } from '../scan/scan.js';
import { Keys } from '../sorting/keys.js';
import { mergeSlots, sortSlots } from '../sorting/radix-sort.js';
import type { Sort } from '../steps.js';
import type { SortKeys } from '../work/sort-keys.js';
import type { Stage } from './stage.js';

const SAMPLE_RECORDS = 200;
/** With a larger limit it is no faster to leave keys out than to sort them all. */
const MAX_SELECTED = 100_000;
/** New keys are merged in while they are less than this share. Beyond it, all are sorted again. */
const MAX_MERGED_SHARE = 0.05;

/** How the strings of one field are read, and the strings from which that was guessed. */
interface NotationGuess {
  notation: Notation;
  readonly sample: readonly string[];
}

/** Its input's records in the order of a field. Ties stay in the order that they had. */
export class SortStage implements Stage {
  readonly sorts: readonly Sort[];
  order: Positions = new NumberList();
  epoch: number;
  readonly #input: Stage;
  #guesses: NotationGuess[] = [];
  #sampledCount = 0;
  #keys = new Keys();
  #slots: Uint32Array = new Uint32Array();
  #readCount = 0;
  #wanted = Infinity;

  constructor(input: Stage, sort: Sort) {
    // The keys here cover those of a sort directly before, which then need not run.
    this.#input = input instanceof SortStage ? input.#input : input;
    this.epoch = input.epoch;
    const isOther = ({ field }: Sort) => fieldText(field) !== fieldText(sort.field);
    this.sorts = [sort, ...input.sorts.filter(isOther)];
  }

  get list(): Node {
    return this.#input.list;
  }

  get members(): Positions {
    return this.#input.members;
  }

  *update(wantedRows: number): Task {
    const wanted = wantedRows > MAX_SELECTED ? Infinity : Math.max(1, wantedRows);
    yield* this.#input.update(Infinity);
    if (this.#input.epoch !== this.epoch) {
      this.epoch = this.#input.epoch;
      this.#sampledCount = 0;
      this.#startAgain();
    }
    if (wanted > this.#wanted) this.#startAgain();
    if (this.#readCount === 0) this.#wanted = wanted;
    yield* this.#guessNotations();
    do {
      yield* this.#readKeys();
    } while (this.#readCount < this.members.count);
    yield* this.#arrange();
  }

  #startAgain(): void {
    this.#keys = new Keys();
    this.#slots = new Uint32Array();
    this.#readCount = 0;
  }

  *#guessNotations(): Task {
    while (this.members.count < SAMPLE_RECORDS && this.#input.awaitMore) {
      if (!(yield* this.#input.awaitMore())) break;
    }
    const count = Math.min(SAMPLE_RECORDS, this.members.count);
    if (count === this.#sampledCount && count > 0) return;
    const guesses: NotationGuess[] = [];
    for (const { field } of this.sorts) {
      const sample = yield* this.#firstStrings(field, count);
      guesses.push({ sample, notation: guessNotation(sample) });
    }
    this.#guesses = guesses;
    this.#sampledCount = count;
    this.#startAgain();
  }

  *#firstStrings(field: Criterion, count: number): Task<string[]> {
    const strings: string[] = [];
    const isDue = createPacer();
    for (let index = 0; index < count; index++) {
      const cell = cellOfNode(fieldNode(this.list.children!.at(this.members.at(index)), field));
      if (typeof cell === 'string' && cell !== '') strings.push(cell);
      if (isDue()) yield;
    }
    return strings;
  }

  /** Reads keys to the end, or until the keys so far prove to be in the wrong notation. */
  *#readKeys(): Task {
    const sorts = this.sorts.map(({ field, descending }, index) => {
      return { field, descending, notation: this.#guesses[index]!.notation };
    });
    const job = { label: 'Sorting', work: { kind: 'sort', sorts, wanted: this.#wanted } } as const;
    yield* scan(this.#input, this.#readCount, job, (result, readCount) => {
      const isMisread = this.#reviseNotations(result);
      if (isMisread) this.#startAgain();
      else this.#keys.append(result.batch);
      this.#readCount = isMisread ? 0 : readCount;
      if (this.order.count === 0) this.#showFirstRecords();
      return isMisread;
    });
  }

  #reviseNotations({ unread }: SortKeys): boolean {
    let isRevised = false;
    for (const [index, reading] of this.#guesses.entries()) {
      const text = unread[index];
      const better = text && betterNotation(reading.notation, reading.sample, text);
      if (!better) continue;
      reading.notation = better;
      isRevised = true;
    }
    return isRevised;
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
