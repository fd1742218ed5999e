import { messageOf } from '../../support/errors.js';
import type { Task } from '../../support/task.js';
import type { Children, Needle, Node } from '../../tree/node.js';
import { faultNode, indexKey, propertyKey } from '../../tree/nodes.js';
import type { RecordFile, RecordRun } from '../../tree/record-file.js';
import { damageNode } from '../faults.js';
import { MAX_DUPLICATE_CHECK_BYTES } from '../limits.js';
import type { JsonDocument } from './json-document.js';
import type { Span } from './json-index.js';
import { valueNode } from './json-node.js';
import { patternFor, patternForKey, type Pattern } from './needle-pattern.js';
import { nameOf, type Entry, type Page } from './page.js';

const NO_NAMES: ReadonlySet<string> = new Set();

/** The children of a JSON container, or the top-level values, read a page at a time. */
export class JsonChildren implements Children {
  private page: Page | undefined;

  constructor(
    private readonly document: JsonDocument,
    private readonly start: number,
    private readonly hasKeys: boolean,
  ) {}

  get count(): number {
    try {
      return this.valueCount + Number(this.document.damaged === this.start);
    } catch {
      // The one row then says why the file could not be read.
      return 1;
    }
  }

  get growing(): boolean {
    return !this.document.indexer.done && this.span?.open === true;
  }

  get file(): RecordFile | undefined {
    const { bytes } = this.document.cache;
    if (this.hasKeys || !this.span || bytes.fd === undefined) return undefined;
    return {
      descriptor: bytes.fd,
      layout: { kind: 'json' },
      runAt: (index, length) => this.runAt(index, length),
      verify: () => bytes.verify?.(),
    };
  }

  /** The number of children that are values, which leaves out the damage. */
  get valueCount(): number {
    return this.span?.count ?? this.pageOf(0).entries.length;
  }

  private get span(): Span | undefined {
    return this.document.index.span(this.start);
  }

  at(index: number): Node {
    try {
      if (index < this.valueCount) return this.read(index);
      return damageNode(this.document.fault ?? 'this row is gone');
    } catch (error) {
      return faultNode(indexKey(index), messageOf(error));
    }
  }

  /** Like `at` for a value, but throws if it cannot be read. */
  read(index: number): Node {
    const entry = this.entry(index);
    if (!this.hasKeys) return valueNode(this.document, indexKey(index), entry);
    const name = nameOf(this.document, entry);
    const note = this.duplicatesNear(index).has(name) ? 'duplicate key' : undefined;
    return valueNode(this.document, propertyKey(name), entry, note);
  }

  async grown(): Promise<void> {
    const { count } = this;
    while (this.growing && this.count === count) await this.document.indexer.progressed();
  }

  rowsBefore(index: number): number {
    try {
      if (index < this.valueCount) return this.entry(index).rowsBefore;
      const { span } = this;
      const { fault, damaged } = this.document;
      const holdsDamage = damaged === this.start ? index > this.valueCount : fault && span?.open;
      return (span ?? this.pageOf(0)).rows + (holdsDamage ? 1 : 0);
    } catch {
      return index;
    }
  }

  *find(name: string): Task<number> {
    if (!this.hasKeys) return -1;
    for (let index = this.valueCount - 1; index >= 0; index--) {
      if (this.span) index = yield* this.seekPattern(patternForKey(name), index, -1);
      if (index < 0) break;
      if (nameOf(this.document, this.entry(index)) === name) return index;
      if (this.span) yield;
    }
    return -1;
  }

  *seek(needle: Needle, from: number, direction: 1 | -1): Task<number> {
    const { count, valueCount } = this;
    const start = direction === 1 ? Math.max(from, 0) : Math.min(from, count - 1);
    if (start < 0 || start >= count) return -1;
    // The damage has no bytes to search, and an open child has not all of its own yet.
    const unsearchable = valueCount - Number(this.endsInOpenChild);
    if (start >= unsearchable) return start;
    const found = yield* this.seekPattern(patternFor(needle), start, direction);
    return found < 0 && direction === 1 && unsearchable < count ? unsearchable : found;
  }

  private runAt(wanted: number, length: number): RecordRun | undefined {
    const { index } = this.document;
    const [from, nextIndex] = index.markBefore(this.start, 'index', wanted);
    let [to] = index.markBefore(this.start, 'start', from.start + length);
    if (to.index <= wanted && nextIndex < Infinity) {
      [to] = index.markBefore(this.start, 'index', nextIndex);
    }
    let [limit, end] = [to.index, to.start];
    if (limit <= wanted) {
      limit = this.valueCount - Number(this.endsInOpenChild);
      if (limit <= wanted) return undefined;
      end = this.entry(limit - 1).end;
    }
    const textRows = this.start === index.top ? index.textRowsIn(from.index, limit) : undefined;
    return { first: from.index, count: limit - from.index, start: from.start, end, textRows };
  }

  private get endsInOpenChild(): boolean {
    const { span } = this;
    if (!span?.open || span.count === 0) return false;
    return this.document.index.span(this.entry(span.count - 1).valueStart)?.open === true;
  }

  private *seekPattern(pattern: Pattern, from: number, direction: 1 | -1): Task<number> {
    const last = direction === 1 ? this.valueCount - 1 : from;
    const start = direction === 1 ? this.entry(from).start : this.start + 1;
    const end = (direction === 1 ? this.span?.end : undefined) ?? this.entry(last).end;
    const offset = yield* this.document.search.find(pattern, start, end, direction);
    if (offset < 0) return -1;
    const { first, entries } = this.span
      ? this.document.page(this.start, 'start', offset)
      : this.pageOf(0);
    const within = entries.findLastIndex((entry) => entry.start <= offset);
    return Math.min(last, first + Math.max(0, within));
  }

  private pageOf(index: number): Page {
    const { page } = this;
    const holdsIndex = page && index >= page.first && index < page.first + page.entries.length;
    if (holdsIndex && this.document.isCurrent(page)) return page;
    return (this.page = this.document.page(this.start, 'index', index));
  }

  private entry(index: number): Entry {
    const page = this.pageOf(index);
    return page.entries[index - page.first]!;
  }

  private duplicatesNear(index: number): ReadonlySet<string> {
    const { span, document } = this;
    const page = this.pageOf(index);
    if (!span || span.end - this.start > MAX_DUPLICATE_CHECK_BYTES || this.growing) {
      return (page.duplicates ??= this.duplicatesIn(page.first, page.first + page.entries.length));
    }
    const duplicates = document.duplicates.get(this.start) ?? this.duplicatesIn(0, span.count);
    document.duplicates.set(this.start, duplicates);
    return duplicates;
  }

  private duplicatesIn(first: number, limit: number): ReadonlySet<string> {
    const seen = new Set<string>();
    let duplicates: Set<string> | undefined;
    for (let index = first; index < limit; index++) {
      const name = nameOf(this.document, this.entry(index));
      if (seen.has(name)) (duplicates ??= new Set()).add(name);
      else seen.add(name);
    }
    return duplicates ?? NO_NAMES;
  }
}
