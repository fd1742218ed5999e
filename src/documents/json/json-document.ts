import type { Key, Node } from '../../tree/node.js';
import { memoryBytes, type Bytes } from '../input/bytes.js';
import { BlockCache } from './block-cache.js';
import { ByteSearch } from './byte-search.js';
import { Indexer } from './indexer.js';
import type { JsonIndex } from './json-index.js';
import { sequenceNode, valueNode } from './json-node.js';
import { readPage, type Page } from './page.js';
import type { Dialect } from './scan.js';
import { isOpener, Skipper } from './skipper.js';

const MAX_PAGES = 128;
/** A shorter page is read again faster than it is looked up. */
const MIN_KEPT_PAGE_BYTES = 1024;

interface DocumentOptions extends Dialect {
  /** For JSON that was made from another format and left unfinished: the damage in the original. */
  readonly fault?: string;
}

/** What the nodes of one JSON document share: its bytes, its index and what was read lately. */
export class JsonDocument {
  readonly index: JsonIndex;
  readonly cache: BlockCache;
  readonly skipper: Skipper;
  readonly search: ByteSearch;
  /** For large objects: the names that occur more than once. */
  readonly duplicates = new Map<number, ReadonlySet<string>>();
  private readonly pages = new Map<number, Page>();

  constructor(
    bytes: Bytes,
    readonly indexer: Indexer,
    private readonly options: DocumentOptions,
  ) {
    this.index = indexer.index;
    this.cache = new BlockCache(bytes);
    this.skipper = new Skipper(this.cache, this.index);
    this.search = new ByteSearch(this.cache);
  }

  /** A document in memory, indexed at once. */
  static of(buffer: Buffer, options: DocumentOptions): JsonDocument {
    const bytes = memoryBytes(buffer);
    const indexer = new Indexer({ bytes, ended: true }, options);
    indexer.catchUp();
    return new JsonDocument(bytes, indexer, options);
  }

  get fault(): string | undefined {
    return this.options.fault ?? this.indexer.failure ?? this.index.fault;
  }

  get topCount(): number {
    return this.index.span(this.index.top)!.count;
  }

  /** Whether the root is the list of top-level values, and not the only one of them. */
  get isSequence(): boolean {
    if (this.options.linesUntilText === 0 || this.topCount !== 1) return true;
    return this.fault !== undefined && !isOpener(this.cache.byteAt(this.firstEntry.valueStart));
  }

  /** The start of the container whose last row is the damage. */
  get damaged(): number | undefined {
    if (this.fault === undefined) return undefined;
    const { innermost, top } = this.index;
    if (innermost === top) return this.isSequence ? top : this.firstEntry.valueStart;
    return this.index.span(innermost)?.open ? innermost : top;
  }

  private get firstEntry() {
    return this.page(this.index.top, 'index', 0).entries[0]!;
  }

  root(key: Key): Node {
    return this.isSequence ? sequenceNode(this, key) : valueNode(this, key, this.firstEntry);
  }

  isCurrent(page: Page): boolean {
    return page.version === undefined || page.version === this.index.version;
  }

  /** The page of a container that holds the child with this index, or with this offset in it. */
  page(container: number, field: 'index' | 'start', value: number): Page {
    const span = this.index.span(container);
    const [mark, next] = span
      ? this.index.markBefore(container, field, value)
      : [{ index: 0, start: container + 1, rows: 0 }, Infinity];
    const kept = this.pages.get(mark.start);
    if (kept && this.isCurrent(kept)) return kept;

    const limit = Math.min(next, span?.count ?? Infinity);
    const { entries, rows } = readPage(this, container, mark, limit);
    const version = span?.open && limit < next ? this.index.version : undefined;
    const page: Page = { first: mark.index, entries, rows, version, duplicates: undefined };
    if (span || (entries.at(-1)?.end ?? 0) - mark.start >= MIN_KEPT_PAGE_BYTES) {
      if (this.pages.size >= MAX_PAGES) this.pages.delete(this.pages.keys().next().value!);
      this.pages.set(mark.start, page);
    }
    return page;
  }
}
