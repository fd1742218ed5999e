import { messageOf } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Children, Key, Needle, Node } from '#core/tree/node.js';
import { faultNode, indexKey, propertyKey } from '#core/tree/nodes.js';
import type { RecordFile, RecordRun } from '#core/tree/record-file.js';
import { errorRowNode } from '../faults.js';
import { DUPLICATE_NOTE, repeatedNames } from '../formats/duplicates.js';
import { MAX_DUPLICATE_CHECK_BYTES } from '../limits.js';
import type { IndexedJson } from './indexed-json.js';
import type { Extent } from './scanner/json-index.js';
import { patternFor, patternForKey, type BytePattern } from './needle-pattern.js';
import { nameOf, type Entry, type Segment } from './segment.js';

type NodeMaker = (document: IndexedJson, key: Key, entry: Entry, note?: string) => Node;

/** The children of a JSON container, or the top-level values, read a segment at a time. */
export class JsonChildren implements Children {
  #segment: Segment | undefined;
  readonly #document: IndexedJson;
  readonly #start: number;
  readonly #hasKeys: boolean;
  readonly #makeNode: NodeMaker;

  constructor(document: IndexedJson, start: number, hasKeys: boolean, makeNode: NodeMaker) {
    this.#document = document;
    this.#start = start;
    this.#hasKeys = hasKeys;
    this.#makeNode = makeNode;
  }

  get count(): number {
    try {
      return this.valueCount + Number(this.#document.damaged === this.#start);
    } catch {
      // The one row then says why the file could not be read.
      return 1;
    }
  }

  get growing(): boolean {
    return !this.#document.indexer.done && this.#extent?.open === true;
  }

  get file(): RecordFile | undefined {
    const { bytes } = this.#document.cache;
    if (this.#hasKeys || !this.#extent || bytes.fd === undefined) return undefined;
    return {
      descriptor: bytes.fd,
      layout: { kind: 'json' },
      runAt: (index, length) => this.#runAt(index, length),
      verify: () => bytes.verify?.(),
    };
  }

  /** The number of children, without the error row. */
  get valueCount(): number {
    return this.#extent?.count ?? this.#segmentOf(0).entries.length;
  }

  get #extent(): Extent | undefined {
    return this.#document.index.extent(this.#start);
  }

  at(index: number): Node {
    try {
      if (index < this.valueCount) return this.read(index);
      return errorRowNode(this.#document.fault ?? 'this row is gone');
    } catch (error) {
      return faultNode(indexKey(index), messageOf(error));
    }
  }

  /** Like `at` for a value, but throws if it cannot be read. */
  read(index: number): Node {
    const entry = this.#entry(index);
    if (!this.#hasKeys) return this.#makeNode(this.#document, indexKey(index), entry);
    const name = nameOf(this.#document, entry);
    const isDuplicate = this.#duplicatesNear(index).has(name);
    const node = this.#makeNode(
      this.#document,
      propertyKey(name),
      entry,
      isDuplicate ? DUPLICATE_NOTE : undefined,
    );
    return isDuplicate ? Object.assign(node, { isDuplicate }) : node;
  }

  async grown(): Promise<void> {
    const { count } = this;
    while (this.growing && this.count === count) await this.#document.indexer.progressed();
  }

  rowsBefore(index: number): number {
    try {
      if (index < this.valueCount) return this.#entry(index).rowsBefore;
      const extent = this.#extent;
      const { fault, damaged } = this.#document;
      const holdsDamage = damaged === this.#start ? index > this.valueCount : fault && extent?.open;
      return (extent ?? this.#segmentOf(0)).rows + (holdsDamage ? 1 : 0);
    } catch {
      return index;
    }
  }

  *find(name: string): Task<number> {
    if (!this.#hasKeys) return -1;
    for (let index = this.valueCount - 1; index >= 0; index--) {
      if (this.#extent) index = yield* this.#seekPattern(patternForKey(name), index, -1);
      if (index < 0) break;
      if (nameOf(this.#document, this.#entry(index)) === name) return index;
      if (this.#extent) yield;
    }
    return -1;
  }

  *seek(needle: Needle, from: number, direction: 1 | -1): Task<number> {
    const { count, valueCount } = this;
    const start = direction === 1 ? Math.max(from, 0) : Math.min(from, count - 1);
    if (start < 0 || start >= count) return -1;
    // The error row has no bytes to search, and an unfinished child does not have all of its bytes.
    const unsearchable = valueCount - Number(this.#endsInOpenChild);
    if (start >= unsearchable) return start;
    const found = yield* this.#seekPattern(patternFor(needle), start, direction);
    return found < 0 && direction === 1 && unsearchable < count ? unsearchable : found;
  }

  #runAt(wanted: number, length: number): RecordRun | undefined {
    const { index } = this.#document;
    const [from, to] = index.marksOf(this.#start).spanning(wanted, length);
    const limit = to?.index ?? this.valueCount - Number(this.#endsInOpenChild);
    if (limit <= wanted) return undefined;
    const end = to?.start ?? this.#entry(limit - 1).end;
    const textRows = this.#start === index.top ? index.textRowsIn(from.index, limit) : undefined;
    return { first: from.index, count: limit - from.index, start: from.start, end, textRows };
  }

  get #endsInOpenChild(): boolean {
    const extent = this.#extent;
    if (!extent?.open || extent.count === 0) return false;
    return this.#document.index.extent(this.#entry(extent.count - 1).valueStart)?.open === true;
  }

  *#seekPattern(pattern: BytePattern, from: number, direction: 1 | -1): Task<number> {
    const last = direction === 1 ? this.valueCount - 1 : from;
    const start = direction === 1 ? this.#entry(from).start : this.#start + 1;
    const end = (direction === 1 ? this.#extent?.end : undefined) ?? this.#entry(last).end;
    const offset = yield* this.#document.search.find(pattern, start, end, direction);
    if (offset < 0) return -1;
    const { first, entries } = this.#extent
      ? this.#document.segment(this.#start, 'start', offset)
      : this.#segmentOf(0);
    const within = entries.findLastIndex((entry) => entry.start <= offset);
    return Math.min(last, first + Math.max(0, within));
  }

  #segmentOf(index: number): Segment {
    const segment = this.#segment;
    const holdsIndex =
      segment && index >= segment.first && index < segment.first + segment.entries.length;
    if (holdsIndex && this.#document.isCurrent(segment)) return segment;
    return (this.#segment = this.#document.segment(this.#start, 'index', index));
  }

  #entry(index: number): Entry {
    const segment = this.#segmentOf(index);
    return segment.entries[index - segment.first]!;
  }

  #duplicatesNear(index: number): ReadonlySet<string> {
    const extent = this.#extent;
    const document = this.#document;
    const segment = this.#segmentOf(index);
    if (!extent || extent.end - this.#start > MAX_DUPLICATE_CHECK_BYTES || this.growing) {
      return (segment.duplicates ??= this.#duplicatesIn(
        segment.first,
        segment.first + segment.entries.length,
      ));
    }
    const duplicates = document.duplicates.get(this.#start) ?? this.#duplicatesIn(0, extent.count);
    document.duplicates.set(this.#start, duplicates);
    return duplicates;
  }

  #duplicatesIn(first: number, limit: number): ReadonlySet<string> {
    const nameAt = (position: number) => nameOf(this.#document, this.#entry(first + position));
    return repeatedNames(limit - first, nameAt);
  }
}
