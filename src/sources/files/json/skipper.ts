import { changedError } from '../input/bytes.js';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DOT,
  LINE_FEED,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  PLUS,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  STAR,
  TAB,
  ZERO,
} from './ascii.js';
import type { BlockCache } from './block-cache.js';
import type { JsonIndex, Extent } from './scanner/json-index.js';

const MIN_DEEP_LEVELS = 16;
const MAX_CACHED = 2 ** 15;

function isSpace(byte: number): boolean {
  return byte === SPACE || byte === LINE_FEED || byte === RETURN || byte === TAB;
}

export function isOpener(byte: number): boolean {
  return byte === OPEN_OBJECT || byte === OPEN_ARRAY;
}

export function isCloser(byte: number): boolean {
  return byte === CLOSE_OBJECT || byte === CLOSE_ARRAY;
}

/** Whether the byte is a digit, a letter, a point or a sign. */
function isWordByte(byte: number): boolean {
  const letter = byte | 0x20;
  if ((byte >= ZERO && byte <= ZERO + 9) || (letter >= 0x61 && letter <= 0x7a)) return true;
  return byte === DOT || byte === MINUS || byte === PLUS;
}

/** Steps over JSON that the scanner has accepted. Each method gives the offset after what it skipped. */
export class Skipper {
  /** The number of descendants of the value that was skipped last. */
  rows = 0;

  /** Caches small but deep containers, which would otherwise be rescanned at each level. */
  readonly #deep = new Map<number, Pick<Extent, 'end' | 'rows'>>();
  /** For each open level of the container that is being skipped: its start, and the rows by then. */
  readonly #openers: number[] = [];
  readonly #cache: BlockCache;
  readonly #index: Pick<JsonIndex, 'extent'>;

  constructor(cache: BlockCache, index: Pick<JsonIndex, 'extent'>) {
    this.#cache = cache;
    this.#index = index;
  }

  isDeep(start: number): boolean {
    return this.#deep.has(start);
  }

  /** Skips white space, comments, commas and colons. */
  gap(offset: number): number {
    for (;;) {
      const byte = this.#cache.byteAt(offset);
      if (byte === SLASH) offset = this.#comment(offset);
      else if (byte === COMMA || byte === COLON || isSpace(byte)) offset++;
      else return offset;
    }
  }

  /** Skips to the start of the next line that is not blank. */
  blankLines(offset: number): number {
    let lineStart = offset;
    for (let at = offset; isSpace(this.#cache.byteAt(at)); at++) {
      if (this.#cache.byteAt(at) === LINE_FEED) lineStart = at + 1;
    }
    return lineStart;
  }

  /** Skips a line's text, but not its line break. */
  line(offset: number): number {
    const end = this.#until(LINE_FEED, offset);
    return this.#cache.byteAt(end - 1) === RETURN ? end - 1 : end;
  }

  value(start: number): number {
    const byte = this.#cache.byteAt(start);
    this.rows = 0;
    if (byte !== QUOTE && !isOpener(byte)) return this.#word(start);
    const extent =
      this.#index.extent(start) ?? (byte === QUOTE ? undefined : this.#deep.get(start));
    if (!extent) return byte === QUOTE ? this.#string(start) : this.#container(start);
    this.rows = extent.rows;
    return extent.end;
  }

  #word(start: number): number {
    let end = start;
    while (isWordByte(this.#cache.byteAt(end))) end++;
    if (end === start) throw changedError();
    return end;
  }

  #until(byte: number, offset: number): number {
    const cache = this.#cache;
    for (let index = cache.seek(offset); index >= 0; index = cache.seek(offset)) {
      const found = cache.block.indexOf(byte, index);
      if (found >= 0) return cache.base + found;
      offset = cache.base + cache.block.length;
    }
    return offset;
  }

  #comment(start: number): number {
    if (this.#cache.byteAt(start + 1) === SLASH) return this.#until(LINE_FEED, start);
    let offset = start + 2;
    do offset = this.#until(STAR, offset) + 1;
    while (offset < this.#cache.bytes.size && this.#cache.byteAt(offset) !== SLASH);
    return offset + 1;
  }

  #string(start: number): number {
    const cache = this.#cache;
    for (let offset = start + 1; ;) {
      let at = cache.seek(offset);
      if (at < 0) throw changedError();
      const { block, base } = cache;
      while (at < block.length) {
        const byte = block[at++];
        if (byte === QUOTE) return base + at;
        if (byte === BACKSLASH) at++;
      }
      offset = base + at;
    }
  }

  #container(start: number): number {
    const cache = this.#cache;
    const openers = this.#openers;
    let offset = start;
    let depth = 0;
    let deepest = 0;
    let rows = 0;
    // A child is counted at its first byte, since a comma may be a trailing one.
    let awaitsChild = false;
    do {
      const byte = cache.byteAt(offset);
      if (byte < 0) throw changedError();
      if (byte <= SPACE || byte === SLASH) {
        offset = byte === SLASH ? this.#comment(offset) : offset + 1;
        continue;
      }
      if (isCloser(byte)) {
        depth--;
        if (deepest - depth > MIN_DEEP_LEVELS) this.#cacheDeep(depth, offset + 1, rows);
      } else if (awaitsChild) {
        rows++;
      }
      awaitsChild = byte === COMMA;
      if (isOpener(byte)) {
        openers[2 * depth] = offset;
        openers[2 * depth + 1] = rows;
        deepest = Math.max(deepest, ++depth);
        awaitsChild = true;
      }
      offset = byte === QUOTE ? this.#string(offset) : offset + 1;
    } while (depth > 0);
    this.rows = rows;
    return offset;
  }

  #cacheDeep(depth: number, end: number, rows: number): void {
    if (this.#deep.size >= MAX_CACHED) this.#deep.clear();
    const openers = this.#openers;
    this.#deep.set(openers[2 * depth]!, { end, rows: rows - openers[2 * depth + 1]! });
  }
}
