import { InputError } from '#core/errors.js';
import { groupDigits } from '#core/text/numbers.js';
import type { Chunks } from '#sources/files/input/unpack.js';
import { NumberScanner } from './number-scanner.js';
import { StringTableBuilder, type StringTableData } from './string-table.js';
import { BACKSLASH, CLOSE_ARRAY, COLON, COMMA, QUOTE } from '#sources/files/json/ascii.js';
import { isCloser, isOpener } from '#sources/files/json/skipper.js';

const MAX_NUMBER_LENGTH = 20;
const MAX_VALUE_BYTES = 1 << 20;

/** A streaming JSON reader, with a method for each kind of section in a snapshot. */
export class JsonCursor {
  /** What is being read, for messages. */
  part = 'header';
  readonly #chunks: AsyncIterator<Uint8Array>;
  readonly #scanner = new NumberScanner();
  #unread: Uint8Array = new Uint8Array();
  #buffer = new Uint8Array();
  #offset = 0;

  constructor(chunks: Chunks) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  get offset(): number {
    return this.#offset;
  }

  damage(what: string): InputError {
    return new InputError(
      `the snapshot is damaged near byte ${groupDigits(this.#offset)}: ${what}`,
    );
  }

  /** The next character that is not white space, which stays unread. Empty at the end. */
  async peek(): Promise<string> {
    do {
      const start = this.#unread.findIndex(
        (byte) => !' \n\r\t'.includes(String.fromCharCode(byte)),
      );
      this.#skip(start < 0 ? this.#unread.length : start);
      if (start >= 0) return String.fromCharCode(this.#unread[0]!);
    } while (await this.#load());
    return '';
  }

  /** Reads the next character, which must be one of these. */
  async expect(characters: string): Promise<string> {
    const next = await this.peek();
    if (next === '') throw this.#cutOff();
    if (!characters.includes(next)) throw this.damage(`expected ${[...characters].join(' or ')}`);
    this.#skip(1);
    return next;
  }

  /** Reads a small value. */
  async value(): Promise<unknown> {
    const pieces: Buffer[] = [];
    const start = this.#offset;
    await this.skipValue((piece) => {
      if (this.#offset - start > MAX_VALUE_BYTES) throw this.damage('a value is too long');
      pieces.push(Buffer.from(piece));
    });
    try {
      return JSON.parse(Buffer.concat(pieces).toString());
    } catch {
      throw this.damage('it is not JSON');
    }
  }

  /** Passes over a value of any size, up to the comma, colon or bracket after it. */
  async skipValue(onPiece?: (piece: Uint8Array) => void): Promise<void> {
    let depth = 0;
    let isInString = false;
    let isEscaped = false;
    function endsValue(byte: number): boolean {
      if (isEscaped) isEscaped = false;
      else if (byte === QUOTE) isInString = !isInString;
      else if (isInString) isEscaped = byte === BACKSLASH;
      else if (isOpener(byte)) depth++;
      else if (isCloser(byte)) depth--;
      else return depth === 0 && (byte === COMMA || byte === COLON);
      return depth < 0;
    }
    for (;;) {
      const end = this.#unread.findIndex(endsValue);
      const piece = end < 0 ? this.#unread : this.#unread.subarray(0, end);
      this.#skip(piece.length);
      onPiece?.(piece);
      if (end >= 0) return;
      await this.#loadOrFail();
    }
  }

  /** Reads a list of whole numbers, and hands them over in whole records of `width` numbers. */
  async records(
    width: number,
    onRecords: (numbers: Float64Array) => void,
    { isSigned = false } = {},
  ): Promise<void> {
    await this.expect('[');
    const partial: number[] = [];
    for (;;) {
      const { numbers, usedBytes } = this.#scanner.scan(this.#unread, isSigned);
      const start = partial.length > 0 ? Math.min(width - partial.length, numbers.length) : 0;
      const end = numbers.length - ((numbers.length - start) % width);
      partial.push(...numbers.subarray(0, start));
      if (partial.length === width) onRecords(Float64Array.from(partial.splice(0)));
      onRecords(numbers.subarray(start, end));
      partial.push(...numbers.subarray(end));
      this.#skip(usedBytes);
      if (usedBytes > 0) continue;
      if (this.#unread[0] === CLOSE_ARRAY) break;
      const rest = Buffer.from(this.#unread.subarray(0, MAX_NUMBER_LENGTH)).toString('latin1');
      const mayBePartOfNumber = rest.length < MAX_NUMBER_LENGTH && /^-?\d*$/.test(rest);
      if (!mayBePartOfNumber) throw this.damage(`expected a whole number in its ${this.part}`);
      await this.#loadOrFail();
    }
    if (partial.length > 0) throw this.damage(`the last of its ${this.part} is incomplete`);
    this.#skip(1);
  }

  async strings(expectedBytes: number): Promise<StringTableData> {
    await this.expect('[');
    const builder = new StringTableBuilder(expectedBytes);
    for (;;) {
      this.#skip(builder.add(this.#unread));
      if (this.#unread.length > 0) break;
      await this.#loadOrFail();
    }
    await this.expect(']');
    return builder.finish();
  }

  #skip(bytes: number): void {
    this.#unread = this.#unread.subarray(bytes);
    this.#offset += bytes;
  }

  async #load(): Promise<boolean> {
    const rest = Buffer.from(this.#unread);
    const next = await this.#chunks.next();
    if (next.done) return false;
    this.#unread = rest.length > 0 ? this.#joined(rest, next.value) : next.value;
    return true;
  }

  /** In one reused buffer: a new one for each chunk would pile up until a collection. */
  #joined(first: Uint8Array, second: Uint8Array): Uint8Array {
    const length = first.length + second.length;
    if (this.#buffer.length < length) this.#buffer = new Uint8Array(length + MAX_NUMBER_LENGTH);
    this.#buffer.set(first);
    this.#buffer.set(second, first.length);
    return this.#buffer.subarray(0, length);
  }

  async #loadOrFail(): Promise<void> {
    const hasMore = await this.#load();
    if (!hasMore) throw this.#cutOff();
  }

  #cutOff(): InputError {
    const bytes = groupDigits(this.#offset + this.#unread.length);
    return new InputError(
      `the snapshot is cut off in its ${this.part}, after ${bytes} bytes: ` +
        'it is still being written, or its process ran out of memory or disk',
    );
  }
}
