import { groupDigits } from '#core/text/numbers.js';

/** Reads a stream of chunks by length. Bytes stay at hand until they are taken. */
export class ChunkReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #pending: Buffer = Buffer.alloc(0);
  #isOver = false;
  /** The one read under way, which all callers share. */
  #reading: Promise<void> | undefined;

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** The bytes that have arrived and are not taken yet. */
  get pending(): Buffer {
    return this.#pending;
  }

  async has(length: number): Promise<boolean> {
    while (this.#pending.length < length && !this.#isOver) await (this.#reading ??= this.#read());
    return this.#pending.length >= length;
  }

  /** Takes bytes that are pending. */
  take(length: number): Buffer {
    const taken = this.#pending.subarray(0, length);
    this.#pending = this.#pending.subarray(length);
    return taken;
  }

  /** Reads to the end. Gives a notice about what was left, unless that is padding of zeros. */
  async describeRest(compression: string): Promise<string | undefined> {
    let length = 0;
    let isPadding = true;
    while (await this.has(1)) {
      const rest = this.take(this.#pending.length);
      length += rest.length;
      isPadding &&= rest.every((byte) => byte === 0);
    }
    const bytes = `${groupDigits(length)} stray ${length === 1 ? 'byte' : 'bytes'}`;
    return isPadding ? undefined : `ignored ${bytes} after the ${compression} data`;
  }

  async #read(): Promise<void> {
    const next = await this.#chunks.next();
    this.#reading = undefined;
    if (next.done) this.#isOver = true;
    else if (this.#pending.length === 0) this.#pending = next.value;
    else this.#pending = Buffer.concat([this.#pending, next.value]);
  }
}
