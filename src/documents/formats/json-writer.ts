import { InputError } from '../../support/errors.js';
import { describeSize, MAX_EXPANDED_BYTES } from '../limits.js';

const PIECE_LENGTH = 2 ** 16;

/** Gathers JSON outside the heap. */
export class JsonWriter {
  private readonly pieces: Buffer[] = [];
  private pending = '';
  private size = 0;

  write(json: string): void {
    this.pending += json;
    if (this.pending.length >= PIECE_LENGTH) this.flush();
  }

  finish(): Buffer {
    this.flush();
    return Buffer.concat(this.pieces);
  }

  private flush(): void {
    const piece = Buffer.from(this.pending);
    this.pending = '';
    this.pieces.push(piece);
    this.size += piece.length;
    if (this.size > MAX_EXPANDED_BYTES) {
      throw new InputError(`expands to more than the limit of ${describeSize(MAX_EXPANDED_BYTES)}`);
    }
  }
}
