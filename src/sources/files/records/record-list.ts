import type { Children, Key, Node } from '#core/tree/node.js';
import { arrayJson } from '../json/reformat.js';
import { lazyView } from '../nodes/lazy-view.js';
import { fitsAsPlainValue } from '../nodes/plain-value.js';

/** The records of a file. After damage, the last child is the error row. */
export interface Records extends Children {
  /** The number of children that are records. */
  readonly valueCount: number;
  /** How many bytes they take in the file, and about how many rows in the tree. */
  readonly weight: readonly [bytes: number, rows: number];
  /** Like `at` for a record, but throws if it cannot be read. */
  read(index: number): Node;
  /** Indexes all available input synchronously. */
  catchUp(): void;
}

/** A file's records as an array. */
export class RecordList implements Node {
  readonly kind = 'array';
  readonly type = 'Array';

  constructor(
    readonly key: Key,
    readonly children: Records,
  ) {}

  get size(): number {
    return this.children.valueCount;
  }

  /** Absent while the list is unfinished. */
  get json(): Node['json'] {
    const { growing, count, valueCount } = this.children;
    if (growing || count > valueCount) return undefined;
    return (indent) => arrayJson(valueCount, indent, (index) => this.#recordJson(index, indent));
  }

  text(): string {
    return '';
  }

  value(): unknown {
    const { children } = this;
    children.catchUp();
    if (!fitsAsPlainValue(...children.weight)) return this.lazyValue();
    return Array.from({ length: children.valueCount }, (_, index) => children.read(index).value());
  }

  lazyValue(): unknown {
    return lazyView(this, () => {
      this.children.catchUp();
      return this.children.valueCount;
    });
  }

  *#recordJson(index: number, indent: number): Iterable<string> {
    const margin = `\n${' '.repeat(indent)}`;
    for (const piece of this.children.read(index).json!(indent)) {
      yield indent > 0 ? piece.replaceAll('\n', margin) : piece;
    }
  }
}
