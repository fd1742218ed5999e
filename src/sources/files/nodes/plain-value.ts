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

function assign(target: object, { key }: Node, value: unknown): void {
  if (key.kind === 'property') setProperty(target, key.name, value);
  else (target as unknown[]).push(value);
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
    for (const child of valuesOf(node)) assign(target, child, begin(child));
  }
  return value;
}

/** The children before the damage, if there is any. */
function* valuesOf({ children }: Node): Generator<Node> {
  const { count } = children!;
  for (let index = 0; index < count; index++) {
    const child = children!.at(index);
    if (child.kind !== 'fault') yield child;
    // Any fault but the final error row is a failed read: the value would silently lack a part.
    else if (child.key.kind !== 'label') throw child.value();
  }
}
