import type { Node } from '#core/tree/node.js';
import { fitsHeap } from '../memory.js';
import { MAX_PLAIN_VALUE_BYTES } from '../limits.js';

/** Estimated heap use per byte and per value, counting both the text and the parsed result. */
const HEAP_PER_BYTE = 4;
const HEAP_PER_ROW = 80;

/** Whether a part of a document can be built as arrays and objects, or must be a lazy view. */
export function fitsAsPlainValue(bytes: number, rows: number): boolean {
  return bytes <= MAX_PLAIN_VALUE_BYTES && fitsHeap(bytes * HEAP_PER_BYTE + rows * HEAP_PER_ROW);
}

/** Like an assignment, except that `__proto__` becomes an ordinary property. */
export function setProperty(target: object, name: string, value: unknown): void {
  if (name === '__proto__') {
    const descriptor = { value, writable: true, enumerable: true, configurable: true };
    Object.defineProperty(target, name, descriptor);
  } else {
    (target as Record<string, unknown>)[name] = value;
  }
}

/** Builds a tree's arrays and objects without recursion. `shortcut` is tried first on each. */
export function plainValue(root: Node, shortcut: (node: Node) => object | undefined): unknown {
  const unfilled: [Node, object][] = [];

  function begin(node: Node): unknown {
    if (!node.children) return node.value();
    const known = shortcut(node);
    if (known) return known;
    const target = node.kind === 'array' ? [] : {};
    unfilled.push([node, target]);
    return target;
  }

  const value = begin(root);
  for (let next = unfilled.pop(); next; next = unfilled.pop()) {
    const [node, target] = next;
    const { count } = node.children!;
    for (let index = 0; index < count; index++) {
      const child = node.children!.at(index);
      if (child.kind === 'fault') {
        // Any fault but the final error row is a failed read: the value would silently lack a part.
        if (child.key.kind !== 'label') throw child.value();
      } else if (child.key.kind === 'property') setProperty(target, child.key.name, begin(child));
      else (target as unknown[]).push(begin(child));
    }
  }
  return value;
}
