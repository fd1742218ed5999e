import { bisect } from '#core/bisect.js';

/** A checkpoint: a child of a large container from which reading can start. */
export interface Mark {
  readonly index: number;
  readonly start: number;
  /** The number of tree rows that the children before it fill when expanded. */
  readonly rows: number;
}

const FIELDS = { index: 0, start: 1 };
const MARK_LENGTH = 3;

/** The marks of one container, in order. The first child always has one. */
export class Marks {
  /** Flat, since a gigabyte has 65,000 marks. */
  readonly #numbers: number[];

  constructor(firstStart: number) {
    this.#numbers = [0, firstStart, 0];
  }

  /** Ignores a mark that is not past the last, as when a line is scanned a second time. */
  add({ index, start, rows }: Mark): void {
    if (index > this.#numbers.at(-MARK_LENGTH)!) this.#numbers.push(index, start, rows);
  }

  dropAfter(index: number): void {
    while (this.#numbers.at(-MARK_LENGTH)! > index) this.#numbers.length -= MARK_LENGTH;
  }

  /** The last mark whose `field` is at most `value`, or else the first; and the mark after it. */
  around(field: 'index' | 'start', value: number): [before: Mark, after: Mark | undefined] {
    const isAtMost = (mark: number) => this.#numbers[mark * MARK_LENGTH + FIELDS[field]]! <= value;
    const after = bisect(1, this.#numbers.length / MARK_LENGTH, isAtMost);
    return [this.#at(after - 1)!, this.#at(after)];
  }

  /** Two marks about `bytes` apart that enclose the child at `index`. The second may be absent. */
  spanning(index: number, bytes: number): [from: Mark, to: Mark | undefined] {
    const [from, next] = this.around('index', index);
    const [far] = this.around('start', from.start + bytes);
    return [from, far.index > index ? far : next];
  }

  #at(position: number): Mark | undefined {
    const at = position * MARK_LENGTH;
    const numbers = this.#numbers;
    if (at >= numbers.length) return undefined;
    return { index: numbers[at]!, start: numbers[at + 1]!, rows: numbers[at + 2]! };
  }
}
