// Splits zstd into frames by their headers (RFC 8878), because Node 22 unpacks only the first
// frame, and does not notice a truncated one.

import { InputError } from '#core/errors.js';
import type { ChunkReader } from './chunk-reader.js';

const FRAME_MAGIC = 0xfd2fb528;
/** The lowest four bits may have any value. */
const SKIPPABLE_MAGIC = 0x184d2a50;

const SINGLE_SEGMENT_BIT = 0x20;
const CHECKSUM_BIT = 0x04;
const REPEATED_BYTE_BLOCK = 1;
const MAX_SKIP_BYTES = 2 ** 20;

function restOfHeaderLength(descriptor: number): number {
  const isSingleSegment = (descriptor & SINGLE_SEGMENT_BIT) !== 0;
  const windowLength = isSingleSegment ? 0 : 1;
  const dictionaryLength = [0, 1, 2, 4][descriptor & 3]!;
  const sizeLength = [isSingleSegment ? 1 : 0, 2, 4, 8][descriptor >> 6]!;
  return windowLength + dictionaryLength + sizeLength;
}

export class ZstdFrames {
  readonly #reader: ChunkReader;
  /** Thrown later, so that the data before the error is unpacked first. */
  #failure: Error | undefined;

  constructor(reader: ChunkReader) {
    this.#reader = reader;
  }

  /**
   * The bytes of each frame. One has to be read to its end before the next is asked for.
   * What follows the last frame is left in the reader.
   */
  async *[Symbol.asyncIterator](): AsyncIterator<AsyncIterable<Buffer>> {
    while (await this.#reader.has(4)) {
      const magic = this.#reader.pending.readUInt32LE();
      if (magic === FRAME_MAGIC) yield this.#frame(this.#reader.take(4));
      else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) await this.#skipFrame();
      else return;
      if (this.#failure) throw this.#failure;
    }
    const isCutMagic = this.#reader.pending[0] === (FRAME_MAGIC & 0xff);
    if (isCutMagic) throw new InputError('the zstd data is cut short');
  }

  async *#frame(magic: Buffer): AsyncIterable<Buffer> {
    try {
      const descriptor = await this.#take(1);
      const rest = await this.#take(restOfHeaderLength(descriptor[0]!));
      yield Buffer.concat([magic, descriptor, rest]);
      for (let isLast = false; !isLast;) {
        const header = await this.#take(3);
        const bits = header.readUIntLE(0, 3);
        isLast = (bits & 1) === 1;
        const length = ((bits >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : bits >> 3;
        const checksumLength = isLast && descriptor[0]! & CHECKSUM_BIT ? 4 : 0;
        yield Buffer.concat([header, await this.#take(length + checksumLength)]);
      }
    } catch (error) {
      this.#failure = error as Error;
    }
  }

  async #skipFrame(): Promise<void> {
    let left = (await this.#take(8)).readUInt32LE(4);
    while (left > 0) left -= (await this.#take(Math.min(left, MAX_SKIP_BYTES))).length;
  }

  async #take(length: number): Promise<Buffer> {
    const isThere = await this.#reader.has(length);
    if (!isThere) throw new InputError('the zstd data is cut short');
    return this.#reader.take(length);
  }
}
