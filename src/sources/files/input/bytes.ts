import { readSync } from 'node:fs';
import { InputError } from '#core/errors.js';

/** A document's bytes, with random access. They may be appended to, but never change. */
export interface Bytes {
  readonly size: number;
  /** A descriptor through which another thread can read the same bytes. */
  readonly fd?: number;
  /** Fills `target` from `position` on, or throws an `InputError`. */
  read(target: Uint8Array, position: number): void;
  /** Throws an `InputError` if what was read through `fd` can no longer be trusted. */
  verify?(): void;
}

export function memoryBytes(buffer: Buffer): Bytes {
  return {
    size: buffer.length,
    read: (target, position) => void buffer.copy(target, 0, position),
  };
}

export function changedError(): InputError {
  return new InputError('the file changed while it was open');
}

export function readFully(fd: number, target: Uint8Array, position: number): void {
  for (let filled = 0; filled < target.length;) {
    const count = readSync(fd, target, filled, target.length - filled, position + filled);
    if (count === 0) throw changedError();
    filled += count;
  }
}

/** A copy of the bytes from `start` up to `end`, or up to the last one. */
export function readRange(bytes: Bytes, start: number, end: number): Buffer {
  const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(end, bytes.size) - start));
  if (buffer.length > 0) bytes.read(buffer, start);
  return buffer;
}
