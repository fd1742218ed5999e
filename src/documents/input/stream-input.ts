import { Readable } from 'node:stream';
import { library } from '../../support/libraries.js';
import { decoderFor, UTF_8, type Encoding } from './encodings.js';
import type { Input } from './input.js';
import { Spool } from './spool.js';
import { systemCause } from './system-errors.js';

type Chunks = AsyncIterable<Buffer>;

/** Enough to tell gzip and the encodings apart. */
const SIGNATURE_BYTES = 4;

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Gives the first bytes, and all the chunks with those still in front. */
async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  // No signature begins with two plain characters, so `{}` is shown without waiting for more.
  while (head.length < SIGNATURE_BYTES && !/^[\t\n\r -~]{2}/.test(head.toString('latin1'))) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* all(): Chunks {
    yield head;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [head, all()];
}

/** Unpacks gzip. All that could be unpacked is given before an error is thrown. */
async function* gunzipped(chunks: Chunks): Chunks {
  const gunzip = library('node:zlib').createGunzip({ chunkSize: 2 ** 18 });
  let failure: Error | undefined;
  let wake = () => {};
  gunzip.on('error', (error) => (failure = error));
  for (const event of ['readable', 'end', 'error']) gunzip.on(event, () => wake());
  const packed = Readable.from(chunks, { objectMode: false });
  packed.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
  try {
    while (!gunzip.readableEnded) {
      const chunk = gunzip.read() as Buffer | null;
      if (chunk) yield chunk;
      else if (failure) throw failure;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    gunzip.destroy();
  }
}

async function* transcoded(chunks: Chunks, encoding: Encoding): Chunks {
  const decode = decoderFor(encoding);
  for await (const chunk of chunks) yield Buffer.from(decode(chunk));
  yield Buffer.from(decode());
}

/** Whatever cannot be read in place: a pipe, or a file that is gzipped or not in UTF-8. */
export class StreamInput implements Input {
  readonly bytes = new Spool();
  ended = false;
  failure: string | undefined;
  assumption: string | undefined;

  #waiting: (() => void)[] = [];
  readonly #stream: Readable;

  constructor(
    stream: Readable,
    encodingOf: (head: Buffer) => Encoding,
    readonly isPipe = false,
  ) {
    this.#stream = stream;
    this.#pump(encodingOf).then(
      () => this.#end(),
      (error) => this.#end(systemCause(error)),
    );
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

  async #pump(encodingOf: (head: Buffer) => Encoding): Promise<void> {
    let [head, chunks] = await peek(this.#stream);
    if (isGzip(head)) [head, chunks] = await peek(gunzipped(chunks));
    const encoding = encodingOf(head);
    this.assumption = encoding.assumption;
    if (encoding.name !== UTF_8.name) chunks = transcoded(chunks, encoding);
    for await (const chunk of chunks) {
      if (this.ended) return;
      this.bytes.append(chunk);
      this.#announce();
    }
  }

  #end(failure?: string): void {
    if (this.ended) return;
    this.ended = true;
    this.failure = failure;
    this.#stream.destroy();
    this.#announce();
  }

  #announce(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
