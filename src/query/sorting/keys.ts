// Sort keys as bytes, which compare as their values should. No key begins with another, so the
// keys of several fields can stand one after another.
import { InputError } from '#core/errors.js';
import type { TypedCell } from '../types/column-reader.js';
import { GROWTH_FACTOR, NumberList } from '../positions.js';

const MAX_KEY_BYTES = 2 ** 31 - 1;
const MAX_SCALAR_BYTES = 18;

/** A key's first byte. Types keep this order in both directions, so missing values come last. */
enum Rank {
  Number,
  Date,
  Text,
  Boolean,
  Compound,
  Missing,
}

/** Keys with the positions of their records, as data that can pass between threads. */
export interface KeyBatch {
  readonly bytes: Uint8Array;
  /** Where each key ends. */
  readonly ends: Uint32Array;
  readonly positions: Uint32Array;
}

const double = new DataView(new ArrayBuffer(8));

/** Keys in the order in which they came. A key's index here is its slot. */
export class Keys {
  bytes = new Uint8Array(1024);
  /** Where each key starts, and where the last one ends. */
  readonly offsets = new NumberList();
  readonly positions = new NumberList();
  #length = 0;

  constructor() {
    this.offsets.push(0);
  }

  get count(): number {
    return this.positions.count;
  }

  /** Adds a field to the open key. */
  write(cell: TypedCell, descending: boolean): void {
    this.#makeRoom(MAX_SCALAR_BYTES);
    const start = this.#length;
    this.#writeCell(cell);
    if (descending) {
      for (let at = start + 1; at < this.#length; at++) this.bytes[at]! ^= 0xff;
    }
  }

  close(position: number): void {
    this.offsets.push(this.#length);
    this.positions.push(position);
  }

  discardOpenKey(): void {
    this.#length = this.offsets.at(this.count);
  }

  /** Negative if the open key sorts before this one, and 0 if they are equal. */
  compareOpenKey(key: Uint8Array): number {
    const start = this.offsets.at(this.count);
    for (let at = 0; at < key.length; at++) {
      const difference = this.bytes[start + at]! - key[at]!;
      if (difference !== 0) return difference;
    }
    return 0;
  }

  keyAt(slot: number): Uint8Array {
    return this.bytes.subarray(this.offsets.at(slot), this.offsets.at(slot + 1));
  }

  append({ bytes, ends, positions }: KeyBatch): void {
    this.#makeRoom(bytes.length);
    this.bytes.set(bytes, this.#length);
    for (const end of ends) this.offsets.push(this.#length + end);
    this.positions.append(positions);
    this.#length += bytes.length;
  }

  /** Only these slots, in this order. */
  only(slots: Iterable<number>): Keys {
    const chosen = new Keys();
    for (const slot of slots) {
      const key = this.keyAt(slot);
      chosen.#makeRoom(key.length);
      chosen.bytes.set(key, chosen.#length);
      chosen.#length += key.length;
      chosen.close(this.positions.at(slot));
    }
    return chosen;
  }

  /** A copy of the keys. There are none afterwards. */
  take(): KeyBatch {
    const bytes = this.bytes.slice(0, this.#length);
    const ends = this.offsets.take().subarray(1);
    this.offsets.push(0);
    this.#length = 0;
    return { bytes, ends, positions: this.positions.take() };
  }

  #writeCell(cell: TypedCell): void {
    if (typeof cell === 'number' || typeof cell === 'bigint') this.#writeNumber(cell);
    else if (cell === null) this.#writeByte(Rank.Missing);
    else if (typeof cell === 'string') this.#writeText(cell);
    else if (typeof cell === 'boolean') this.#writeBoolean(cell);
    else if ('ms' in cell) this.#writeDate(cell.ms, cell.nanoseconds);
    else this.#writeByte(Rank.Compound);
  }

  #writeBoolean(value: boolean): void {
    this.#writeByte(Rank.Boolean);
    this.#writeByte(Number(value));
  }

  #writeNumber(number: number | bigint): void {
    const nearest = Number(number);
    if (Number.isNaN(nearest)) return this.#writeByte(Rank.Missing);
    this.#writeByte(Rank.Number);
    this.#writeDouble(nearest);
    if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) return;
    // Integers this large can differ although their nearest doubles do not.
    const isExact = typeof number === 'number' || !Number.isFinite(nearest);
    this.#writeDouble(isExact ? 0 : Number(number - BigInt(nearest)));
  }

  #writeDate(ms: number, nanoseconds: number): void {
    if (Number.isNaN(ms)) return this.#writeByte(Rank.Missing);
    this.#writeByte(Rank.Date);
    this.#writeDouble(ms);
    for (let shift = 16; shift >= 0; shift -= 8) this.#writeByte(nanoseconds >> shift);
  }

  /** With the sign bit turned over, and all bits of a negative number, doubles sort as bytes. */
  #writeDouble(number: number): void {
    // Adding 0 turns -0 into 0.
    double.setFloat64(0, number + 0);
    const flip = number < 0 ? 0xff : 0;
    this.#writeByte(double.getUint8(0) ^ (flip | 0x80));
    for (let at = 1; at < 8; at++) this.#writeByte(double.getUint8(at) ^ flip);
  }

  /** In the order of UTF-16 units, as `<` has it. A zero byte ends the text. */
  #writeText(text: string): void {
    this.#makeRoom(3 * text.length + 2);
    const { bytes } = this;
    let length = this.#length;
    bytes[length++] = Rank.Text;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit < 0xfe) {
        bytes[length++] = unit + 1;
      } else {
        bytes[length++] = 0xff;
        bytes[length++] = unit >> 8;
        bytes[length++] = unit;
      }
    }
    bytes[length++] = 0;
    this.#length = length;
  }

  #writeByte(byte: number): void {
    this.bytes[this.#length++] = byte;
  }

  #makeRoom(extra: number): void {
    const needed = this.#length + extra;
    if (needed <= this.bytes.length) return;
    if (needed > MAX_KEY_BYTES) {
      throw new InputError(
        'the values to sort by take more than 2 GiB: filter first, or set a limit',
      );
    }
    const bytes = new Uint8Array(Math.min(needed * GROWTH_FACTOR, MAX_KEY_BYTES));
    bytes.set(this.bytes.subarray(0, this.#length));
    this.bytes = bytes;
  }
}
