// A list that arrives a piece at a time, when the test says so.
import { parseText } from '#sources/files/index.js';
import { amended, ROOT_KEY } from '#core/tree/nodes.js';

export class SlowSource {
  closed = 0;
  #known;
  #whileReading;
  #waiting = [];
  #listener = () => {};

  /** `whileReading` is `loading` for a file, and `open` for a pipe. */
  constructor(records, known, whileReading = 'loading') {
    const whole = parseText(JSON.stringify(records), ROOT_KEY);
    const count = () => this.#known;
    const isGrowing = () => this.#known < records.length;
    this.total = records.length;
    this.#known = known;
    this.#whileReading = whileReading;
    this.root = amended(whole, {
      size: undefined,
      json: undefined,
      lazyValue: undefined,
      value: () => records.slice(0, count()),
      children: {
        get count() {
          return count();
        },
        get growing() {
          return isGrowing();
        },
        at: (index) => whole.children.at(index),
        grown: () => this.#nextPiece(),
      },
    });
  }

  get completeness() {
    return this.#known < this.total ? this.#whileReading : 'complete';
  }

  get progress() {
    return this.#known < this.total ? { label: 'Reading', done: this.#known } : undefined;
  }

  onChange(listener) {
    this.#listener = listener;
  }

  async settled() {
    while (this.#known < this.total) await this.#nextPiece();
  }

  close() {
    this.closed++;
  }

  deliver(count = Infinity) {
    if (this.#known === this.total) return;
    this.#known = Math.min(this.total, this.#known + count);
    this.#listener('grew');
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  #nextPiece() {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }
}
