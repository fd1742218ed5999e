import { finish } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { nodesBehindViews } from '#core/tree/nodes.js';

/** How many child views are cached, so that `$[0] === $[0]`. */
const MAX_CACHED = 256;

function refuseChange(): never {
  throw new TypeError('this part of a document is read-only: copy it first, as with slice()');
}

class ViewHandler implements ProxyHandler<object> {
  #cache: Map<number, unknown> | undefined;
  /** Known once the keys have been listed, so that reading them all is not a search for each. */
  #positions: Map<string, number> | undefined;
  readonly #node: Node;
  readonly #count: () => number;

  constructor(node: Node, count: () => number) {
    this.#node = node;
    this.#count = count;
  }

  get(target: object, name: string | symbol, receiver: unknown): unknown {
    if (this.#isLength(name)) return this.#count();
    const index = this.#indexOf(name);
    return index < 0 ? Reflect.get(target, name, receiver) : this.#valueAt(index);
  }

  has(target: object, name: string | symbol): boolean {
    return this.#indexOf(name) >= 0 || name in target;
  }

  ownKeys(): string[] {
    const length = this.#count();
    if (this.#node.kind === 'array') {
      return [...Array.from({ length }, (_, index) => String(index)), 'length'];
    }
    this.#positions = new Map();
    for (let index = 0; index < length; index++) {
      const { key } = this.#child(index);
      if (key.kind === 'property') this.#positions.set(key.name, index);
    }
    return [...this.#positions.keys()];
  }

  getOwnPropertyDescriptor(_target: object, name: string | symbol): PropertyDescriptor | undefined {
    // A proxy must describe `length` as its target does, which is as writable.
    if (this.#isLength(name)) return { value: this.#count(), writable: true };
    const index = this.#indexOf(name);
    if (index < 0) return undefined;
    return { value: this.#valueAt(index), enumerable: true, configurable: true };
  }

  set(): never {
    refuseChange();
  }

  defineProperty(): never {
    refuseChange();
  }

  deleteProperty(): never {
    refuseChange();
  }

  setPrototypeOf(): never {
    refuseChange();
  }

  preventExtensions(): never {
    refuseChange();
  }

  #isLength(name: string | symbol): boolean {
    return name === 'length' && this.#node.kind === 'array';
  }

  #indexOf(name: string | symbol): number {
    if (typeof name === 'symbol') return -1;
    if (this.#node.kind === 'array') {
      return /^(?:0|[1-9]\d*)$/.test(name) && Number(name) < this.#count() ? Number(name) : -1;
    }
    if (this.#positions) return this.#positions.get(name) ?? -1;
    return this.#count() === 0 ? -1 : finish(this.#node.children!.find!(name));
  }

  #child(index: number): Node {
    const child = this.#node.children!.at(index);
    if (child.kind === 'fault') throw child.value();
    return child;
  }

  #valueAt(index: number): unknown {
    const known = this.#cache?.get(index);
    if (known) return known;
    const child = this.#child(index);
    if (!child.lazyValue) return child.value();
    const view = child.lazyValue();
    if (!this.#cache || this.#cache.size >= MAX_CACHED) this.#cache = new Map();
    this.#cache.set(index, view);
    return view;
  }
}

/** A read-only array or object that reads the node's first `count()` children when asked. */
export function lazyView(
  node: Node,
  count: () => number,
  target: object = node.kind === 'array' ? [] : {},
): object {
  const view = new Proxy(target, new ViewHandler(node, count));
  nodesBehindViews.set(view, node);
  return view;
}
