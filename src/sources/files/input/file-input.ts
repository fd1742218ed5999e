import { closeSync, fstatSync, statSync, type Stats } from 'node:fs';
import { InputError } from '#core/errors.js';
import { changedError, readFully, type Bytes } from './bytes.js';
import type { Input } from './input.js';

const SAMPLE_BYTES = 1024;
const SAMPLES = 16;

/** A regular file, read in place. Every read checks that the file has not been rewritten. */
export class FileInput implements Input, Bytes {
  readonly ended = true;
  size = 0;

  #modifiedAt = 0;
  /** The size at the last check, which is ahead of `size` if the file has grown since. */
  #checkedSize = 0;
  #samples: Buffer = Buffer.alloc(0);
  #closed = false;
  readonly #path: string | undefined;

  /** Without a path, the file is standard input, which stays open. */
  constructor(
    readonly fd: number,
    path: string | undefined,
  ) {
    this.#path = path;
    this.#adopt(fstatSync(fd));
  }

  get bytes(): Bytes {
    return this;
  }

  arrival(): Promise<void> {
    return Promise.resolve();
  }

  read(target: Uint8Array, position: number): void {
    if (this.#closed) throw new InputError('the file is no longer open');
    readFully(this.fd, target, position);
    this.verify();
  }

  verify(): void {
    if (!this.#isIntact(fstatSync(this.fd))) throw changedError();
  }

  extend(): boolean {
    const stats = fstatSync(this.fd);
    const named =
      this.#path === undefined ? stats : statSync(this.#path, { throwIfNoEntry: false });
    if (named?.ino !== stats.ino || !this.#isIntact(stats)) return false;
    this.#adopt(stats);
    return true;
  }

  close(): void {
    if (!this.#closed && this.#path !== undefined) closeSync(this.fd);
    this.#closed = true;
  }

  #adopt({ size, mtimeMs }: Stats): void {
    this.size = size;
    this.#checkedSize = size;
    this.#modifiedAt = mtimeMs;
    this.#samples = this.#readSamples();
  }

  /** A write is taken for an append if the file grew and the samples are as they were. */
  #isIntact({ size, mtimeMs }: Stats): boolean {
    if (size === this.#checkedSize && mtimeMs === this.#modifiedAt) return true;
    const isAppending = size > this.size && size >= this.#checkedSize;
    if (!isAppending || !this.#readSamples().equals(this.#samples)) return false;
    this.#checkedSize = size;
    this.#modifiedAt = mtimeMs;
    return true;
  }

  /** Bytes from the file's start, its end and evenly between. */
  #readSamples(): Buffer {
    const samples = Buffer.allocUnsafe(Math.min(this.size, SAMPLES * SAMPLE_BYTES));
    const spacing = Math.max(SAMPLE_BYTES, (this.size - SAMPLE_BYTES) / (SAMPLES - 1));
    for (let sample = 0; sample * SAMPLE_BYTES < samples.length; sample++) {
      const target = samples.subarray(sample * SAMPLE_BYTES, (sample + 1) * SAMPLE_BYTES);
      readFully(this.fd, target, Math.round(sample * spacing));
    }
    return samples;
  }
}
