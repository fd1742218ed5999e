// On macOS, the event loop is never told that the last writer of a named FIFO has closed it. A read
// does tell, on every system: it gives 0 bytes with no writer, and EAGAIN with a silent one.
import { readSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { errorCode } from '#core/errors.js';

const CHECK_INTERVAL_MS = 50;
const CHUNK_BYTES = 2 ** 16;

/**
 * Ends `stream` when its FIFO has had a writer and has none left. `fd` must not block.
 * `hadWriter` says whether one is known to have come already.
 */
export function endWithWriters(
  stream: Readable & { readonly bytesRead?: number },
  fd: number,
  hadWriter: boolean,
): Readable {
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  function check(): void {
    if (stream.destroyed) return clearInterval(timer);
    // Unread data means that the reader is behind, and the writer should wait for it.
    if (stream.readableLength > 0) return;
    try {
      const length = readSync(fd, buffer);
      hadWriter ||= length > 0 || Boolean(stream.bytesRead);
      if (hadWriter) stream.push(length > 0 ? Buffer.from(buffer.subarray(0, length)) : null);
    } catch (error) {
      if (errorCode(error) === 'EAGAIN') hadWriter = true;
      else stream.destroy(error as Error);
    }
  }
  const timer = setInterval(check, CHECK_INTERVAL_MS).unref();
  // A writer that was waiting for this reader may close again without a byte.
  check();
  return stream;
}
