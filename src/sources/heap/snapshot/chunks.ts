// The bytes of a snapshot, unpacked if they are gzipped. Buffers are reused, so a chunk is valid
// only until the next one is requested.
import { read } from 'node:fs';
import { promisify } from 'node:util';
import { errorCode, InputError, messageOf } from '#core/errors.js';
import { peek, unpacked, type Chunks } from '#sources/files/input/unpack.js';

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
  async function* copies(): Chunks {
    for await (const chunk of chunks) yield Buffer.from(chunk);
  }
  try {
    yield* unpacked(copies(), 'gzip', { chunkSize: CHUNK_BYTES });
  } catch (error) {
    const { cause, message } = error as Error;
    // For truncated gzip, the reader has a better message: in which part the snapshot is cut off.
    if (errorCode(cause) === 'Z_BUF_ERROR') return;
    throw cause ? new InputError(`${message}: ${messageOf(cause)}`) : error;
  }
}

/** Calls `onRead` with the number of bytes read so far, counted before unpacking. */
export async function* snapshotChunks(stored: Chunks, onRead: (bytes: number) => void): Chunks {
  async function* counted(): Chunks {
    let bytes = 0;
    for await (const chunk of stored) {
      bytes += chunk.length;
      onRead(bytes);
      yield chunk;
    }
  }
  const [head, chunks] = await peek(counted());
  const isGzip = head[0] === 0x1f;
  yield* isGzip ? gunzipped(chunks) : chunks;
}
