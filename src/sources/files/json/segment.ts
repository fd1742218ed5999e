import type { Mark } from '../marks.js';
import { OPEN_OBJECT } from './ascii.js';
import type { BlockCache } from './block-cache.js';
import type { JsonIndex } from './scanner/json-index.js';
import { isCloser, type Skipper } from './skipper.js';
import { readString } from './strings.js';

/** The offsets of one child of a container. */
export interface Entry {
  /** The start of its key, or of its value if it has none. */
  readonly start: number;
  readonly keyEnd: number;
  readonly valueStart: number;
  readonly end: number;
  /** The rows that all children before it fill. */
  readonly rowsBefore: number;
  readonly isText: boolean;
  name?: string;
}

/** The children of a container from one mark to the next: all of them, if it is small. */
export interface Segment {
  readonly first: number;
  readonly entries: readonly Entry[];
  /** The rows that these children and all before them fill. */
  readonly rows: number;
  /** For a segment that may still grow: the version of the index that it was read at. */
  readonly version: number | undefined;
  duplicates?: ReadonlySet<string>;
}

interface JsonBytes {
  readonly cache: BlockCache;
  readonly index: JsonIndex;
  readonly skipper: Skipper;
}

/** Reads the children from `mark` up to the index `limit` or the closing bracket. */
export function readSegment(
  document: JsonBytes,
  container: number,
  mark: Mark,
  limit: number,
): Pick<Segment, 'entries' | 'rows'> {
  const { cache, index, skipper } = document;
  const isTop = container === index.top;
  const hasKeys = !isTop && cache.byteAt(container) === OPEN_OBJECT;
  const entries: Entry[] = [];
  let { start: end, rows } = mark;
  for (let child = mark.index; child < limit; child++) {
    const isText = isTop && index.isTextRow(child);
    const start = isText ? skipper.blankLines(end) : skipper.gap(end);
    if (!isText && isCloser(cache.byteAt(start))) break;
    const keyEnd = hasKeys ? skipper.value(start) : start;
    const valueStart = hasKeys ? skipper.gap(keyEnd) : start;
    end = isText ? skipper.line(start) : skipper.value(valueStart);
    entries.push({ start, keyEnd, valueStart, end, rowsBefore: rows, isText, name: undefined });
    rows += isText ? 1 : 1 + skipper.rows;
  }
  return { entries, rows };
}

export function nameOf(document: JsonBytes, entry: Entry): string {
  return (entry.name ??= readString(document.cache, entry.start + 1, entry.keyEnd - 1));
}
