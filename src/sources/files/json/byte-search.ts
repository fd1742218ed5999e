import type { Task } from '#core/task.js';
import type { BlockCache } from './block-cache.js';
import { MAX_MATCH_BYTES, type BytePattern } from './needle-pattern.js';
import { INPUT_BYTES } from './scanner/protocol.js';
import { wasm } from './scanner/wasm.js';

/** Chunks start small, so that a near match is cheap, and grow to fill the matcher's input. */
const FIRST_CHUNK_BYTES = 1024;
const MAX_CHUNK_BYTES = INPUT_BYTES - MAX_MATCH_BYTES;
const CACHED_CHUNK_BYTES = 2 ** 15;
const BYTES_BETWEEN_PAUSES = 2 ** 21;

export class ByteSearch {
  /**
   * A range in which no match begins. A search that descends asks about the same bytes at every
   * level, and this saves reading them again.
   */
  #miss: { pattern: BytePattern; start: number; end: number } | undefined;
  readonly #cache: BlockCache;

  constructor(cache: BlockCache) {
    this.#cache = cache;
  }

  /** The offset of the first match that begins in the range, or of the last going backwards, or -1. */
  *find(pattern: BytePattern, start: number, end: number, direction: 1 | -1): Task<number> {
    const forwards = direction === 1;
    let [low, high] = [start, end];
    let found = -1;
    let unpaused = 0;
    for (let size = FIRST_CHUNK_BYTES; found < 0; size = Math.min(size * 4, MAX_CHUNK_BYTES)) {
      const known = this.#miss;
      if (known?.pattern === pattern) {
        if (forwards && low >= known.start) low = Math.max(low, known.end);
        if (!forwards && high <= known.end) high = Math.min(high, known.start);
      }
      if (low >= high) break;

      const from = forwards ? low : Math.max(low, high - size);
      const to = Math.min(high, from + size);
      found = this.#searchChunk(pattern, from, to, forwards);
      if (forwards) low = found < 0 ? to : found;
      else high = found < 0 ? from : found + 1;
      if (forwards) this.#recordMiss(pattern, start, low);
      else this.#recordMiss(pattern, high, end);

      unpaused += to - from;
      if (unpaused < BYTES_BETWEEN_PAUSES) continue;
      unpaused = 0;
      yield { label: 'Searching', done: end - start - (high - low), total: end - start };
    }
    return found;
  }

  #searchChunk(pattern: BytePattern, from: number, to: number, forwards: boolean): number {
    const { input, pattern: patternMemory, findMatch } = wasm();
    const { bytes } = this.#cache;
    const readEnd = Math.min(bytes.size, to + MAX_MATCH_BYTES);
    if (to - from <= CACHED_CHUNK_BYTES || this.#cache.holdsAll) {
      input.set(this.#cache.slice(from, readEnd));
    } else {
      bytes.read(input.subarray(0, readEnd - from), from);
    }
    const found = pattern.flatMap((pass) => {
      patternMemory.set(pass);
      const index = findMatch(to - from, !forwards);
      return index < 0 ? [] : [from + index];
    });
    if (found.length === 0) return -1;
    return forwards ? Math.min(...found) : Math.max(...found);
  }

  #recordMiss(pattern: BytePattern, start: number, searchedEnd: number): void {
    // At the end of a growing input, a match may not have arrived whole yet.
    const end = Math.min(searchedEnd, this.#cache.bytes.size - MAX_MATCH_BYTES);
    const known = this.#miss;
    if (known?.pattern === pattern && start <= known.end && end >= known.start) {
      this.#miss = { pattern, start: Math.min(start, known.start), end: Math.max(end, known.end) };
    } else if (end - start > FIRST_CHUNK_BYTES) {
      this.#miss = { pattern, start, end };
    }
  }
}
