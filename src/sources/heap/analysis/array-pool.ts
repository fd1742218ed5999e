/**
 * A pool of scratch arrays with one element per object, plus one. They are reused, since arrays
 * that await garbage collection would raise peak memory.
 */
export class ArrayPool {
  readonly #length: number;
  readonly #spare: Uint32Array[] = [];

  constructor(objectCount: number) {
    this.#length = objectCount + 1;
  }

  /** An array of zeros. */
  take(): Uint32Array {
    return this.#spare.pop()?.fill(0) ?? new Uint32Array(this.#length);
  }

  /** Returns arrays to the pool. A longer array is split into several. */
  release(...arrays: Uint32Array[]): void {
    for (const array of arrays) {
      for (let end = this.#length; end <= array.length; end += this.#length) {
        this.#spare.push(array.subarray(end - this.#length, end));
      }
    }
  }
}
