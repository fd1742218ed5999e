// The bytes of a snapshot, unpacked if they are gzipped.
import { read } from 'node:fs';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { errorCode, InputError, messageOf } from '#core/errors.js';

/** Each chunk holds only until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

const CHUNK_BYTES = 1 << 20;
const readInto = promisify(read);

/** Reads one chunk ahead, into two buffers in turn. A pipe has no positions to read from. */
export async function* fileChunks(fd: number, isSeekable: boolean): Chunks {
  const buffers = [Buffer.allocUnsafe(CHUNK_BYTES), Buffer.allocUnsafe(CHUNK_BYTES)];
  const readAt = (position: number) =>
    readInto(fd, buffers.reverse()[0]!, 0, CHUNK_BYTES, isSeekable ? position : null);
  let reading = readAt(0);
  try {
    for (let position = 0; ;) {
      const { buffer, bytesRead } = await reading;
      if (bytesRead === 0) return;
      position += bytesRead;
      reading = readAt(position);
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await reading.catch(() => {});
  }
}

async function* gunzipped(chunks: Chunks): Chunks {
  const { createGunzip } = await import('node:zlib');
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
  const packed = Readable.from(copies(), { highWaterMark: 1 });
  packed.on('error', (error) => gunzip.destroy(error));
  try {
    yield* packed.pipe(gunzip);
  } catch (error) {
    if (errorCode(error) === 'Z_BUF_ERROR') return;
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new InputError(`the gzip data is damaged: ${messageOf(error)}`);
  } finally {
    packed.destroy();
  }
}

/** Tells `onRead` how many bytes of the input, as it is stored, have been taken. */
export async function* unpacked(stored: Chunks, onRead: (bytes: number) => void): Chunks {
  const iterator = stored[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) return;
  async function* all(): Chunks {
    let bytes = 0;
    for (let next = first; !next.done; next = await iterator.next()) {
      bytes += next.value.length;
      onRead(bytes);
      yield next.value;
    }
  }
  const isGzip = first.value[0] === 0x1f;
  yield* isGzip ? gunzipped(all()) : all();
}
