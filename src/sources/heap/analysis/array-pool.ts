/**
 * Working arrays with a place for each object, and one more. They are used again, since memory that
 * waits for a collection would add to the peak.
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

  /** Takes back its own arrays, and cuts any longer ones into more of them. */
  release(...arrays: Uint32Array[]): void {
    for (const array of arrays) {
      for (let end = this.#length; end <= array.length; end += this.#length) {
        this.#spare.push(array.subarray(end - this.#length, end));
      }
    }
  }
}
