// A snapshot's names and strings. They are stored as JSON bytes, and decoded on demand.
import { BACKSLASH, COMMA, QUOTE, SPACE } from '#sources/files/json/ascii.js';
import { orUndefined } from '#core/errors.js';

export interface StringTableData {
  readonly bytes: Uint8Array;
  /** The offset of each string's opening quote, and then the end of the last. */
  readonly starts: Uint32Array;
}

const MIN_CAPACITY = 1 << 16;

export const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

export class StringTableBuilder {
  #bytes: Uint8Array;
  #starts = new Uint32Array(MIN_CAPACITY);
  #length = 0;
  #count = 0;
  /** Beyond `#length` after a backslash at the end of a chunk. */
  #scanned = 0;
  #isInString = false;

  constructor(expectedBytes: number) {
    this.#bytes = new Uint8Array(Math.max(MIN_CAPACITY, expectedBytes));
  }

  /** Consumes bytes up to the end of the list of strings. Returns how many it consumed. */
  add(chunk: Uint8Array): number {
    const start = this.#length;
    const end = start + chunk.length;
    if (end > this.#bytes.length) {
      const larger = new Uint8Array(end * 2);
      larger.set(this.#bytes.subarray(0, start));
      this.#bytes = larger;
    }
    const bytes = this.#bytes;
    bytes.set(chunk, start);
    let isInString = this.#isInString;
    let at = this.#scanned;
    for (; at < end; at++) {
      const byte = bytes[at]!;
      if (byte === QUOTE) {
        if (!isInString) this.#noteStart(at);
        isInString = !isInString;
      } else if (isInString) {
        if (byte === BACKSLASH) at++;
      } else if (byte > SPACE && byte !== COMMA) {
        break;
      }
    }
    this.#isInString = isInString;
    this.#scanned = at;
    this.#length = Math.min(at, end);
    return this.#length - start;
  }

  finish(): StringTableData {
    this.#noteStart(this.#length);
    return {
      bytes: this.#bytes.subarray(0, this.#length),
      starts: this.#starts.subarray(0, this.#count),
    };
  }

  #noteStart(offset: number): void {
    if (this.#count === this.#starts.length) {
      const larger = new Uint32Array(this.#count * 2);
      larger.set(this.#starts);
      this.#starts = larger;
    }
    this.#starts[this.#count++] = offset;
  }
}

export function withStringsAdded(
  table: StringTableData,
  texts: readonly string[],
): StringTableData {
  const added = texts.map((text) => Buffer.from(`${JSON.stringify(text)},`));
  const bytes = new Uint8Array(added.reduce((sum, { length }) => sum + length, table.bytes.length));
  const starts = new Uint32Array(table.starts.length + added.length);
  bytes.set(table.bytes);
  starts.set(table.starts);
  for (const [offset, each] of added.entries()) {
    const index = table.starts.length - 1 + offset;
    bytes.set(each, starts[index]);
    starts[index + 1] = starts[index]! + each.length;
  }
  return { bytes, starts };
}

const MAX_CACHED = 20_000;

export class StringTable {
  readonly count: number;
  readonly #bytes: Buffer;
  readonly #starts: Uint32Array;
  readonly #cache = new Map<number, string>();

  constructor({ bytes, starts }: StringTableData) {
    this.#bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#starts = starts;
    this.count = starts.length - 1;
  }

  /** `decode` with a cache, for names, which are read repeatedly. */
  at(index: number): string {
    let text = this.#cache.get(index);
    if (text === undefined) {
      if (this.#cache.size >= MAX_CACHED) this.#cache.clear();
      text = this.decode(index);
      this.#cache.set(index, text);
    }
    return text;
  }

  decode(index: number): string {
    const source = this.source(index, index + 1);
    const content = source.slice(1, source.lastIndexOf('"'));
    if (!content.includes('\\')) return content;
    return orUndefined(() => JSON.parse(`"${content}"`) as string) ?? content;
  }

  /** The strings from `start` up to `end` as the file spells them, with quotes and commas. */
  source(start: number, end: number): string {
    return this.#bytes.toString('utf8', this.#starts[start], this.#starts[end]);
  }

  /** At least the string's length, found without decoding it. */
  sourceBytes(index: number): number {
    return this.#starts[index + 1]! - this.#starts[index]!;
  }

  /** The string as a number, or NaN. The slots of V8's arrays have such names. */
  wholeNumber(index: number): number {
    const first = this.#starts[index]! + 1;
    let value = 0;
    let at = first;
    for (; isDigit(this.#bytes[at]!); at++) value = value * 10 + this.#bytes[at]! - 0x30;
    return at > first && this.#bytes[at] === QUOTE ? value : NaN;
  }

  startsWithDigit(index: number): boolean {
    return isDigit(this.#bytes[this.#starts[index]! + 1]!);
  }
}
