import { closeSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { limitText, MAX_SPOOL_BYTES } from '../limits.js';
import { readFully, type Bytes } from './bytes.js';
import { systemCause } from './system-errors.js';

const MEMORY_BYTES = 2 ** 20;

/** The file is unlinked at once, so the system frees it however this process ends. */
function openNamelessFile(): number {
  const path = join(tmpdir(), `scry-${library('node:crypto').randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  unlinkSync(path);
  return fd;
}

function writeFully(fd: number, chunk: Buffer, position: number): void {
  for (let written = 0; written < chunk.length;) {
    written += writeSync(fd, chunk, written, chunk.length - written, position + written);
  }
}

/** Stores a stream's bytes: in memory up to `MEMORY_BYTES`, then in a temporary file. */
export class Spool implements Bytes {
  size = 0;
  fd: number | undefined;

  readonly #head = Buffer.allocUnsafe(MEMORY_BYTES);

  append(chunk: Buffer): void {
    if (this.size + chunk.length > MAX_SPOOL_BYTES) {
      throw new InputError(`the stream is longer than ${limitText(MAX_SPOOL_BYTES)}`);
    }
    if (this.size < MEMORY_BYTES) chunk.copy(this.#head, this.size);
    if (this.size + chunk.length > MEMORY_BYTES) this.#write(chunk);
    this.size += chunk.length;
  }

  read(target: Uint8Array, position: number): void {
    if (position + target.length <= MEMORY_BYTES) this.#head.copy(target, 0, position);
    else if (this.fd === undefined) throw new InputError('the stream is no longer open');
    else readFully(this.fd, target, position);
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  #write(chunk: Buffer): void {
    try {
      if (this.fd === undefined) {
        this.fd = openNamelessFile();
        writeFully(this.fd, this.#head.subarray(0, this.size), 0);
      }
      writeFully(this.fd, chunk, this.size);
    } catch (error) {
      throw new InputError(`cannot keep the input in ${tmpdir()}: ${systemCause(error)}`);
    }
  }
}
