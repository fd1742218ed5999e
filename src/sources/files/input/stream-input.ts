import type { Readable } from 'node:stream';
import { decoderFor, UTF_8, type Encoding } from './encodings.js';
import type { Input } from './input.js';
import { Spool } from './spool.js';
import { systemCause } from './system-errors.js';
import { compressionOf, unpacked, type Chunks, peek } from './unpack.js';

/** How many bytes are examined to detect brotli or an encoding, which have no signature. */
export const SNIFF_BYTES = 4096;

interface StreamOptions {
  readonly encodingOf: (head: Buffer) => Encoding;
  readonly isPipe: boolean;
  readonly path?: string;
}

async function* transcoded(chunks: Chunks, encoding: Encoding): Chunks {
  const decode = decoderFor(encoding);
  for await (const chunk of chunks) yield Buffer.from(decode(chunk));
  yield Buffer.from(decode());
}

/** An input that cannot be read in place: a pipe, or a file that is compressed or not UTF-8. */
export class StreamInput implements Input {
  readonly bytes = new Spool();
  readonly isPipe: boolean;
  ended = false;
  failure: string | undefined;

  readonly #assumptions: string[] = [];
  #waiting: (() => void)[] = [];
  readonly #stream: Readable;

  constructor(stream: Readable, options: StreamOptions) {
    this.#stream = stream;
    this.isPipe = options.isPipe;
    this.#pump(options).then(
      () => this.#end(),
      (error) => this.#end(systemCause(error)),
    );
  }

  get assumptions(): readonly string[] {
    return this.#assumptions;
  }

  arrival(): Promise<void> {
    return this.ended ? Promise.resolve() : new Promise((resolve) => this.#waiting.push(resolve));
  }

  stop(): void {
    this.#end();
  }

  close(): void {
    this.stop();
    this.bytes.close();
  }

  async #pump({ encodingOf, path }: StreamOptions): Promise<void> {
    let [head, chunks] = await peek(this.#stream);
    const compression = compressionOf(head.subarray(0, SNIFF_BYTES), path);
    const onNotice = (notice: string) => this.#assumptions.push(notice);
    if (compression) [head, chunks] = await peek(unpacked(chunks, compression, { onNotice }));
    const encoding = encodingOf(head);
    if (encoding.assumption) onNotice(encoding.assumption);
    if (encoding.name !== UTF_8.name) chunks = transcoded(chunks, encoding);
    for await (const chunk of chunks) {
      if (this.ended) return;
      this.bytes.append(chunk);
      this.#notify();
    }
  }

  #end(failure?: string): void {
    if (this.ended) return;
    this.ended = true;
    this.failure = failure;
    this.#stream.destroy();
    this.#notify();
  }

  #notify(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
