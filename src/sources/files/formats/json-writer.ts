import { describeSize, LimitError, MAX_EXPANDED_BYTES } from '../limits.js';
import type { Parsing } from './format.js';

const PIECE_LENGTH = 2 ** 16;

/** Gathers JSON outside the heap. */
export class JsonWriter {
  readonly #pieces: Buffer[] = [];
  #pending = '';
  #size = 0;

  write(json: string): void {
    this.#pending += json;
    if (this.#pending.length >= PIECE_LENGTH) this.#flush();
  }

  /** Pauses now and then, telling `offset` as its progress. */
  *writeAll(pieces: Iterable<string>, offset: number): Parsing<void> {
    for (const piece of pieces) {
      this.write(piece);
      if (this.#pending === '') yield offset;
    }
  }

  finish(): Buffer {
    this.#flush();
    return Buffer.concat(this.#pieces);
  }

  #flush(): void {
    const piece = Buffer.from(this.#pending);
    this.#pending = '';
    this.#pieces.push(piece);
    this.#size += piece.length;
    if (this.#size > MAX_EXPANDED_BYTES) {
      throw new LimitError(`expands to more than the limit of ${describeSize(MAX_EXPANDED_BYTES)}`);
    }
  }
}
