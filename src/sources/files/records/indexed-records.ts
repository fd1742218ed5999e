import { messageOf } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Key, Needle, Node } from '#core/tree/node.js';
import { faultNode, indexKey } from '#core/tree/nodes.js';
import type { RecordFile, RecordRun } from '#core/tree/record-file.js';
import { errorRowNode } from '../faults.js';
import type { Bytes } from '../input/bytes.js';
import { BlockCache } from '../json/block-cache.js';
import { ByteSearch } from '../json/byte-search.js';
import { patternFor } from '../json/needle-pattern.js';
import type { Mark } from '../marks.js';
import type { RecordFormat } from './record-format.js';
import type { RecordIndex } from './record-index.js';
import type { Records } from './record-list.js';

const MAX_SEGMENTS = 16;

/** The records from one mark to the next. `makeNode` and `places` are computed on first use. */
interface Segment {
  readonly from: Mark;
  readonly to: Mark;
  makeNode?: (position: number, key: Key) => Node;
  places?: readonly Mark[];
}

/** The records that a `RecordIndex` has found, read a segment at a time. */
export class IndexedRecords implements Records {
  readonly #index: RecordIndex;
  readonly #format: RecordFormat;
  readonly #cache: BlockCache;
  readonly #search: ByteSearch;
  readonly #segments = new Map<number, Segment>();
  #lastUsed: Segment | undefined;

  constructor(bytes: Bytes, index: RecordIndex, format: RecordFormat) {
    this.#index = index;
    this.#format = format;
    this.#cache = new BlockCache(bytes);
    this.#cache.preload();
    this.#search = new ByteSearch(this.#cache);
  }

  get count(): number {
    return this.valueCount + Number(this.#index.failure !== undefined);
  }

  get valueCount(): number {
    return this.#index.end.index;
  }

  get growing(): boolean {
    return !this.#index.done;
  }

  get weight(): Records['weight'] {
    const { start, rows } = this.#index.end;
    return [start, rows];
  }

  get file(): RecordFile | undefined {
    const { bytes } = this.#cache;
    if (bytes.fd === undefined) return undefined;
    return {
      descriptor: bytes.fd,
      layout: this.#format.layout,
      runAt: (index, length) => this.#runAt(index, length),
      verify: () => bytes.verify?.(),
    };
  }

  at(index: number): Node {
    if (index >= this.valueCount) return errorRowNode(this.#index.failure ?? 'this row is gone');
    try {
      return this.read(index);
    } catch (error) {
      return faultNode(indexKey(index), messageOf(error));
    }
  }

  read(index: number): Node {
    const segment = this.#segmentOf(index);
    const { from, to } = segment;
    segment.makeNode ??= this.#format.parse(this.#cache.text(from.start, to.start));
    return segment.makeNode(index - from.index, indexKey(index));
  }

  catchUp(): void {
    this.#index.catchUp();
  }

  async grown(): Promise<void> {
    const { count } = this;
    while (this.growing && this.count === count) await this.#index.progressed();
  }

  rowsBefore(index: number): number {
    const { valueCount } = this;
    if (index >= valueCount) return this.#index.end.rows + index - valueCount;
    const regular = index * this.#format.regularRows;
    try {
      return this.#hasIrregularRecords ? this.#placeOf(index).rows : regular;
    } catch {
      return regular;
    }
  }

  *seek(needle: Needle, from: number, direction: 1 | -1): Task<number> {
    const { count, valueCount } = this;
    const first = direction === 1 ? Math.max(from, 0) : Math.min(from, count - 1);
    if (first < 0 || first >= count) return -1;
    const inBytes = this.#format.needleInBytes(needle, this.#hasIrregularRecords);
    // The error row has no bytes to search.
    if (!inBytes || first >= valueCount) return first;

    const [low, high] = direction === 1 ? [first, valueCount] : [0, first + 1];
    const [start, end] = [this.#placeOf(low).start, this.#placeOf(high).start];
    const offset = yield* this.#search.find(patternFor(inBytes), start, end, direction);
    if (offset < 0) return direction === 1 && valueCount < count ? valueCount : -1;
    const [mark] = this.#index.marks.around('start', offset);
    const places = this.#placesIn(this.#segmentOf(Math.min(mark.index, high - 1)));
    return (places.findLast((place) => place.start <= offset) ?? places[0]!).index;
  }

  get #hasIrregularRecords(): boolean {
    const { index, rows } = this.#index.end;
    return rows !== index * this.#format.regularRows;
  }

  #runAt(index: number, length: number): RecordRun | undefined {
    if (index >= this.valueCount) return undefined;
    const [from, to = this.#index.end] = this.#index.marks.spanning(index, length);
    return { first: from.index, count: to.index - from.index, start: from.start, end: to.start };
  }

  #segmentOf(index: number): Segment {
    const holdsIndex = (segment?: Segment): segment is Segment =>
      segment !== undefined && index >= segment.from.index && index < segment.to.index;
    if (holdsIndex(this.#lastUsed)) return this.#lastUsed;
    const [from, to = this.#index.end] = this.#index.marks.around('index', index);
    const kept = this.#segments.get(from.index);
    // The last segment of a growing file is read anew as it grows.
    const segment = holdsIndex(kept) ? kept : { from, to };
    if (this.#segments.size >= MAX_SEGMENTS) this.#segments.clear();
    this.#segments.set(from.index, segment);
    this.#lastUsed = segment;
    return segment;
  }

  #placeOf(index: number): Mark {
    if (index >= this.valueCount) return this.#index.end;
    const segment = this.#segmentOf(index);
    return this.#placesIn(segment)[index - segment.from.index]!;
  }

  #placesIn(segment: Segment): readonly Mark[] {
    if (segment.places) return segment.places;
    const { from, to } = segment;
    const slicer = this.#format.slicer(this.#cache.slice(from.start, to.start), true);
    const places: Mark[] = [];
    let { start, rows } = from;
    for (let slice = slicer(0); slice; slice = slicer(slice.end)) {
      if (slice.rows > 0) places.push({ index: from.index + places.length, start, rows });
      start = from.start + slice.end;
      rows += slice.rows;
    }
    segment.places = places;
    return places;
  }
}
