import { readRange, type Bytes } from '../input/bytes.js';
import { decodeText } from '../input/utf8.js';

const BLOCK_BYTES = 2 ** 16;
const MAX_BLOCKS = 64;
const WHOLE_BYTES = 2 ** 20;

/** Random access to bytes, through a cache of the most recently used blocks. */
export class BlockCache {
  /** The block that `seek` last made current, and its offset. Valid until the next call. */
  block: Buffer = Buffer.alloc(0);
  base = 0;

  readonly #blocks = new Map<number, Buffer>();

  constructor(readonly bytes: Bytes) {}

  get holdsAll(): boolean {
    return this.bytes.size <= WHOLE_BYTES;
  }

  /** Reads a small document whole, so that it stays readable whatever happens to its file. */
  preload(): void {
    if (!this.holdsAll) return;
    for (let offset = 0; offset < this.bytes.size; offset += BLOCK_BYTES) this.seek(offset);
  }

  /** Makes the block with this offset current. Returns the index in it, or -1 past the end. */
  seek(offset: number): number {
    const index = offset - this.base;
    if (index >= 0 && index < this.block.length) return index;
    return offset < this.bytes.size ? this.#load(offset) : -1;
  }

  /** Returns -1 past the end. */
  byteAt(offset: number): number {
    const index = this.seek(offset);
    return index < 0 ? -1 : this.block[index]!;
  }

  /** Valid until the next call. */
  slice(start: number, end: number): Buffer {
    const index = this.seek(start);
    const fits = index >= 0 && end - this.base <= this.block.length;
    return fits ? this.block.subarray(index, end - this.base) : this.#gather(start, end);
  }

  text(start: number, end: number): string {
    const index = this.seek(start);
    const fits = index >= 0 && end - this.base <= this.block.length;
    if (!fits) return decodeText(this.#gather(start, end));
    return decodeText(this.block, index, end - this.base);
  }

  #gather(start: number, end: number): Buffer {
    if (end - start > BLOCK_BYTES && !this.holdsAll) return readRange(this.bytes, start, end);
    const whole = Buffer.allocUnsafe(Math.max(0, Math.min(end, this.bytes.size) - start));
    for (let filled = 0; filled < whole.length;) {
      const index = this.seek(start + filled);
      filled += this.block.copy(whole, filled, index);
    }
    return whole;
  }

  #load(offset: number): number {
    const index = offset % BLOCK_BYTES;
    const base = offset - index;
    let block = this.#blocks.get(base);
    this.#blocks.delete(base);
    if (!block || index >= block.length) {
      block = this.#allocate(Math.min(BLOCK_BYTES, this.bytes.size - base));
      this.bytes.read(block, base);
    }
    this.#blocks.set(base, block);
    this.block = block;
    this.base = base;
    return index;
  }

  /** Reuses the oldest block, since a walk through a large file would outrun the collector. */
  #allocate(length: number): Buffer {
    if (this.#blocks.size >= MAX_BLOCKS) {
      const [base, oldest] = this.#blocks.entries().next().value!;
      this.#blocks.delete(base);
      if (oldest.length === length) return oldest;
    }
    return Buffer.allocUnsafe(length);
  }
}
