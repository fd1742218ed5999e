import type { Key, Node } from '../../tree/node.js';
import { fitsHeap } from '../heap.js';
import { lazyView } from '../lazy-view.js';
import { MAX_PLAIN_VALUE_BYTES } from '../limits.js';
import { plainValue } from '../plain-value.js';
import { JsonChildren } from './json-children.js';
import type { JsonDocument } from './json-document.js';
import type { Entry } from './page.js';
import { PIECE_LENGTH, reformat } from './reformat.js';

/** Heap bytes for each byte of JSON, and for each value, text and result together. */
const HEAP_PER_BYTE = 4;
const HEAP_PER_ROW = 80;

const MAYBE_UNSAFE_INTEGER = /[\s,:[-]\d{16}/;

/** An object, an array, or the sequence of top-level values. */
export class ContainerNode implements Node {
  readonly children: JsonChildren;
  private readonly start: number;

  constructor(
    private readonly document: JsonDocument,
    readonly key: Key,
    readonly kind: 'object' | 'array',
    private readonly entry: Pick<Entry, 'valueStart' | 'end'>,
    readonly note?: string,
  ) {
    this.start = entry.valueStart;
    this.children = new JsonChildren(document, this.start, kind === 'object');
  }

  get type(): string {
    return this.kind === 'object' ? 'Object' : 'Array';
  }

  /** The row of the damage is no value. */
  get size(): number {
    return this.children.count - Number(this.document.damaged === this.start);
  }

  /** Absent while the container is unfinished, since its bytes are then not JSON. */
  get json(): Node['json'] {
    const { index, indexer, fault } = this.document;
    if (this.start === index.top) {
      return indexer.done && !fault ? (indent) => this.sequenceJson(indent) : undefined;
    }
    return this.span?.open ? undefined : (indent) => this.reformatted(indent, 0);
  }

  private get span() {
    return this.document.index.span(this.start);
  }

  private get end(): number {
    return (this.span ?? this.entry).end;
  }

  text(): string {
    return '';
  }

  value(): unknown {
    this.complete();
    const size = this.end - this.start;
    const cost = size * HEAP_PER_BYTE + (this.span?.rows ?? 0) * HEAP_PER_ROW;
    if (size > MAX_PLAIN_VALUE_BYTES || !fitsHeap(cost)) return this.lazyValue();
    // Large or deep parts are not tried on their own: each level would decode the same bytes again.
    const isWorthTrying = (node: ContainerNode) =>
      node === this || !(node.span || this.document.skipper.isDeep(node.start));
    return plainValue(this, (node) =>
      node instanceof ContainerNode && isWorthTrying(node) ? node.parsed() : undefined,
    );
  }

  lazyValue(): unknown {
    return lazyView(this, () => {
      this.complete();
      return this.children.valueCount;
    });
  }

  private complete(): void {
    if (this.children.growing) this.document.indexer.catchUp();
  }

  /** The value by way of `JSON.parse`, where that is exact. */
  private parsed(): object | undefined {
    if (this.span?.open) return undefined;
    const text = this.document.cache.text(this.start, this.end);
    if (MAYBE_UNSAFE_INTEGER.test(text)) return undefined;
    try {
      return JSON.parse(text) as object;
    } catch {
      // It has comments, trailing commas or NaN.
      return undefined;
    }
  }

  private reformatted(indent: number, depth: number): Iterable<string> {
    return reformat(this.document.cache, this.start, this.end, indent, depth);
  }

  private *sequenceJson(indent: number): Iterable<string> {
    const count = this.children.valueCount;
    const lineBreak = indent > 0 ? '\n' : '';
    let pending = '[';
    for (let index = 0; index < count; index++) {
      pending += (index > 0 ? ',' : '') + lineBreak + ' '.repeat(indent);
      const child = this.children.read(index);
      const pieces = child instanceof ContainerNode ? child.reformatted(indent, 1) : child.json!(0);
      for (const piece of pieces) {
        pending += piece;
        if (pending.length < PIECE_LENGTH) continue;
        yield pending;
        pending = '';
      }
    }
    yield `${pending}${count > 0 ? lineBreak : ''}]`;
  }
}
