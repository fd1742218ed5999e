import { limitText, LimitError, MAX_EXPANDED_BYTES } from '../limits.js';
import { type Parsing, ParseError, type Converted } from './format.js';
import { describeFaultInText } from '../faults.js';

const PIECE_LENGTH = 2 ** 16;

/** Collects JSON in buffers, outside the JavaScript heap. */
export class JsonWriter {
  readonly #pieces: Buffer[] = [];
  #pending = '';
  #size = 0;

  write(json: string): void {
    this.#pending += json;
    if (this.#pending.length >= PIECE_LENGTH) this.#flush();
  }

  /** Yields `offset` as its progress after each flush. */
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
      throw new LimitError(`expands to more than ${limitText(MAX_EXPANDED_BYTES)}`);
    }
  }
}

/** Runs a parser that writes JSON as it reads. After a parse error the JSON is left unfinished. */
export function* convertWith(
  writeJson: (text: string, writer: JsonWriter) => Parsing<void>,
  text: string,
): Parsing<Converted> {
  const writer = new JsonWriter();
  try {
    yield* writeJson(text, writer);
    return { json: writer.finish() };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { json: writer.finish(), fault: describeFaultInText(error.message, text, error.offset) };
  }
}
