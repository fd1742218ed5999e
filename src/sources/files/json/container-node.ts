import type { Key, Node } from '#core/tree/node.js';
import { lazyView } from '../nodes/lazy-view.js';
import { fitsAsPlainValue, plainValue } from '../nodes/plain-value.js';
import { OPEN_OBJECT, QUOTE } from './ascii.js';
import { JsonChildren } from './json-children.js';
import type { IndexedJson } from './indexed-json.js';
import type { Entry } from './segment.js';
import { arrayJson, reformat } from './reformat.js';
import { StringNode, WordNode } from './scalar-nodes.js';
import { isOpener } from './skipper.js';
import { orUndefined } from '#core/errors.js';

/** 2^53 has 16 digits. */
const MAYBE_UNSAFE_INTEGER = /[\s,:[-]\d{16}/;

/** An object, an array, or the sequence of top-level values. */
export class ContainerNode implements Node {
  readonly children: JsonChildren;
  readonly #start: number;
  readonly #document: IndexedJson;
  readonly #entry: Pick<Entry, 'valueStart' | 'end'>;

  constructor(
    document: IndexedJson,
    readonly key: Key,
    readonly kind: 'object' | 'array',
    entry: Pick<Entry, 'valueStart' | 'end'>,
    readonly note?: string,
  ) {
    this.#document = document;
    this.#entry = entry;
    this.#start = entry.valueStart;
    this.children = new JsonChildren(document, this.#start, kind === 'object', valueNode);
  }

  get type(): string {
    return this.kind === 'object' ? 'Object' : 'Array';
  }

  /** Does not count the error row. */
  get size(): number {
    return this.children.count - Number(this.#document.damaged === this.#start);
  }

  /** Absent while the container is unfinished, since its bytes are then not JSON. */
  get json(): Node['json'] {
    const { index, indexer, fault } = this.#document;
    if (this.#start === index.top) {
      return indexer.done && !fault ? (indent) => this.#sequenceJson(indent) : undefined;
    }
    return this.#extent?.open ? undefined : (indent) => this.#reformatted(indent, 0);
  }

  get #extent() {
    return this.#document.index.extent(this.#start);
  }

  get #end(): number {
    return (this.#extent ?? this.#entry).end;
  }

  text(): string {
    return '';
  }

  value(): unknown {
    this.#complete();
    if (!fitsAsPlainValue(this.#end - this.#start, this.#extent?.rows ?? 0)) {
      return this.lazyValue();
    }
    // Large or deep descendants skip `JSON.parse`: each level would decode the same bytes again.
    const isWorthTrying = (node: ContainerNode) =>
      node === this || !(node.#extent || this.#document.skipper.isDeep(node.#start));
    return plainValue(this, (node) =>
      node instanceof ContainerNode && isWorthTrying(node) ? node.#parsed() : undefined,
    );
  }

  lazyValue(): unknown {
    return lazyView(this, () => {
      this.#complete();
      return this.children.valueCount;
    });
  }

  #complete(): void {
    if (this.children.growing) this.#document.indexer.catchUp();
  }

  /** The value by way of `JSON.parse`, where that is exact. */
  #parsed(): object | undefined {
    if (this.#extent?.open) return undefined;
    const text = this.#document.cache.text(this.#start, this.#end);
    if (MAYBE_UNSAFE_INTEGER.test(text)) return undefined;
    // This fails on comments, trailing commas and NaN.
    return orUndefined(() => JSON.parse(text) as object);
  }

  #reformatted(indent: number, depth: number): Iterable<string> {
    return reformat(this.#document.cache, this.#start, this.#end, indent, depth);
  }

  #sequenceJson(indent: number): Iterable<string> {
    return arrayJson(this.children.valueCount, indent, (index) => {
      const child = this.children.read(index);
      return child instanceof ContainerNode ? child.#reformatted(indent, 1) : child.json!(0);
    });
  }
}

export function valueNode(document: IndexedJson, key: Key, entry: Entry, note?: string): Node {
  const { valueStart, end, isText } = entry;
  const first = document.cache.byteAt(valueStart);
  if (isText || first === QUOTE) return new StringNode(document, key, entry, note);
  if (!isOpener(first)) return new WordNode(key, document.cache.text(valueStart, end), note);
  const kind = first === OPEN_OBJECT ? 'object' : 'array';
  return new ContainerNode(document, key, kind, entry, note);
}
