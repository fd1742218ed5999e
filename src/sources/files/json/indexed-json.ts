import type { Bytes } from '../input/bytes.js';
import { BlockCache } from './block-cache.js';
import { ByteSearch } from './byte-search.js';
import type { Indexer } from './scanner/indexer.js';
import type { JsonIndex } from './scanner/json-index.js';
import { readSegment, type Entry, type Segment } from './segment.js';
import type { Dialect } from './scanner/scan.js';
import { isOpener, Skipper } from './skipper.js';

const MAX_SEGMENTS = 128;
/** A shorter segment is read again faster than it is looked up. */
const MIN_KEPT_SEGMENT_BYTES = 1024;

export interface DocumentOptions extends Dialect {
  /** For unfinished JSON that was converted from another format: the error in the original. */
  readonly fault?: string;
}

/** The state that the nodes of one JSON document share: its bytes, index and caches. */
export class IndexedJson {
  readonly index: JsonIndex;
  readonly cache: BlockCache;
  readonly skipper: Skipper;
  readonly search: ByteSearch;
  /** For large objects: the names that occur more than once. */
  readonly duplicates = new Map<number, ReadonlySet<string>>();
  readonly #segments = new Map<number, Segment>();
  readonly #options: DocumentOptions;

  constructor(
    bytes: Bytes,
    readonly indexer: Indexer,
    options: DocumentOptions,
  ) {
    this.#options = options;
    this.index = indexer.index;
    this.cache = new BlockCache(bytes);
    this.skipper = new Skipper(this.cache, this.index);
    this.search = new ByteSearch(this.cache);
  }

  get fault(): string | undefined {
    return this.#options.fault ?? this.indexer.failure ?? this.index.fault;
  }

  get topCount(): number {
    return this.index.extent(this.index.top)!.count;
  }

  /** Whether the root is the list of top-level values, and not the only one of them. */
  get isSequence(): boolean {
    if (this.#options.linesUntilText === 0 || this.topCount !== 1) return true;
    return this.fault !== undefined && !isOpener(this.cache.byteAt(this.firstEntry.valueStart));
  }

  /** The start of the container whose last child is the error row. */
  get damaged(): number | undefined {
    if (this.fault === undefined) return undefined;
    const { innermost, top } = this.index;
    if (innermost === top) return this.isSequence ? top : this.firstEntry.valueStart;
    return this.index.extent(innermost)?.open ? innermost : top;
  }

  get firstEntry(): Entry {
    return this.segment(this.index.top, 'index', 0).entries[0]!;
  }

  isCurrent(segment: Segment): boolean {
    return segment.version === undefined || segment.version === this.index.version;
  }

  /** The segment of a container that holds the child with this index, or with this offset in it. */
  segment(container: number, field: 'index' | 'start', value: number): Segment {
    const extent = this.index.extent(container);
    const [mark, nextMark] = this.index.marksOf(container).around(field, extent ? value : 0);
    const next = extent && nextMark ? nextMark.index : Infinity;
    const kept = this.#segments.get(mark.start);
    if (kept && this.isCurrent(kept)) return kept;

    const limit = Math.min(next, extent?.count ?? Infinity);
    const { entries, rows } = readSegment(this, container, mark, limit);
    const version = extent?.open && limit < next ? this.index.version : undefined;
    const segment: Segment = { first: mark.index, entries, rows, version, duplicates: undefined };
    if (extent || (entries.at(-1)?.end ?? 0) - mark.start >= MIN_KEPT_SEGMENT_BYTES) {
      if (this.#segments.size >= MAX_SEGMENTS) {
        this.#segments.delete(this.#segments.keys().next().value!);
      }
      this.#segments.set(mark.start, segment);
    }
    return segment;
  }
}
