import { isUtf8 } from 'node:buffer';
import { Readable, type Transform } from 'node:stream';
import { errorCode, InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { wholeCharacters } from './utf8.js';
import { ZstdFrames } from './zstd-frames.js';
import type { Zlib } from 'node:zlib';
import { ChunkReader } from './chunk-reader.js';
import { gzipData, startsGzipMember } from './gzip-members.js';

export type Chunks = AsyncIterable<Buffer>;
type Compression = 'gzip' | 'zstd' | 'brotli';

/** A frame, or the skippable one that pzstd puts first. */
export const ZSTD_SIGNATURE = /^(?:\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/;

/** Enough to tell the compressions and the encodings apart. */
const SIGNATURE_BYTES = 4;
/** The most output of a trial decompression. A few bytes can expand to gigabytes. */
const MAX_TRIAL_BYTES = 2 ** 24;

/** Returns the first bytes, and a stream of all the chunks that includes those bytes. */
export async function peek(chunks: Chunks): Promise<[Buffer, Chunks]> {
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

function isText(bytes: Buffer): boolean {
  return isUtf8(wholeCharacters(bytes)) && !/[\0-\x08\x0e-\x1a]/.test(bytes.toString('latin1'));
}

/** Brotli has no signature, but other bytes hardly ever unpack to text. */
function unpacksAsBrotli(head: Buffer): boolean {
  const { brotliDecompressSync, constants } = library('node:zlib');
  try {
    const finishFlush = constants.BROTLI_OPERATION_FLUSH;
    const unpacked = brotliDecompressSync(head, { finishFlush, maxOutputLength: MAX_TRIAL_BYTES });
    return unpacked.length > head.length / 2 && isText(unpacked);
  } catch (error) {
    return errorCode(error) === 'ERR_BUFFER_TOO_LARGE';
  }
}

/** The compression that the first bytes indicate, if this version of Node supports it. */
export function compressionOf(head: Buffer, path = ''): Compression | undefined {
  if (startsGzipMember(head)) return 'gzip';
  if (ZSTD_SIGNATURE.test(head.toString('latin1', 0, 4))) {
    return 'createZstdDecompress' in library('node:zlib') ? 'zstd' : undefined;
  }
  if (isText(head)) return undefined;
  return /\.br$/i.test(path) || unpacksAsBrotli(head) ? 'brotli' : undefined;
}

function createUnpacker(compression: Compression, chunkSize: number): Transform & Zlib {
  const zlib = library('node:zlib');
  const options = { chunkSize };
  if (compression === 'gzip') return zlib.createInflateRaw(options);
  if (compression === 'brotli') return zlib.createBrotliDecompress(options);
  return (
    zlib as unknown as { createZstdDecompress: typeof zlib.createGunzip }
  ).createZstdDecompress(options);
}

/** Yields everything that could be unpacked before it throws an error. */
async function* unpackedPart(
  chunks: Chunks,
  compression: Compression,
  chunkSize: number,
  onStart?: (unpacker: Zlib) => void,
): Chunks {
  const unpacker = createUnpacker(compression, chunkSize);
  onStart?.(unpacker);
  let failure: Error | undefined;
  let wake = () => {};
  const packed = Readable.from(chunks, { objectMode: false });
  packed.on('error', (error) => {
    failure = error;
    unpacker.destroy(error);
  });
  unpacker.on('error', (error) => {
    const state = errorCode(error) === 'Z_BUF_ERROR' ? 'cut short' : 'damaged';
    failure ??= new InputError(`the ${compression} data is ${state}`, { cause: error });
  });
  for (const event of ['readable', 'end', 'error']) unpacker.on(event, () => wake());
  packed.pipe(unpacker);
  try {
    while (!unpacker.readableEnded) {
      const chunk = unpacker.read() as Buffer | null;
      if (chunk) yield chunk;
      else if (failure) throw failure;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    unpacker.destroy();
  }
}

interface UnpackOptions {
  /** About how large the unpacked chunks are. */
  readonly chunkSize?: number;
  /** Is told of stray bytes after the data. */
  readonly onNotice?: (notice: string) => void;
}

export async function* unpacked(
  chunks: Chunks,
  compression: Compression,
  { chunkSize = 2 ** 18, onNotice }: UnpackOptions = {},
): Chunks {
  if (compression === 'brotli') {
    yield* unpackedPart(chunks, compression, chunkSize);
    return;
  }
  const reader = new ChunkReader(chunks);
  if (compression === 'gzip') {
    yield* gzipData(reader, (part, onStart) => unpackedPart(part, 'gzip', chunkSize, onStart));
  } else {
    for await (const frame of new ZstdFrames(reader)) yield* unpackedPart(frame, 'zstd', chunkSize);
  }
  const notice = await reader.describeRest(compression);
  if (notice) onNotice?.(notice);
}
