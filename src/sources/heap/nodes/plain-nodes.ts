// Nodes for the records and lists that a heap is reported in.
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { groupDigits } from '#core/text/numbers.js';
import type { Children, Key, Node } from '#core/tree/node.js';
import { asData, indexKey, propertyKey } from '#core/tree/nodes.js';
import { plainStep } from '#core/tree/path.js';

type Scalar = string | number | boolean | null | undefined;
type Plain = Scalar | readonly Plain[] | Fields;
export interface Fields {
  readonly [name: string]: Plain;
}

const MAX_COPIED_VALUES = 1_000_000;

/** A node's data as a JavaScript value. */
export function plainValue(top: Node): unknown {
  let budget = MAX_COPIED_VALUES;
  const copies = new Map<unknown, unknown>();
  function copy(shown: Node): unknown {
    const node = asData(shown);
    const { children, kind, identity } = node;
    if (kind === 'notice') return undefined;
    if (!children) return node.value();
    if (identity && copies.has(identity)) return copies.get(identity);
    budget -= children.count;
    if (budget < 0) {
      throw new InputError(
        `that is over ${groupDigits(MAX_COPIED_VALUES)} values: take a part of it`,
      );
    }
    const result = kind === 'map' ? new Map() : kind === 'object' ? {} : [];
    if (identity) copies.set(identity, result);
    for (let index = 0; index < children.count; index++) {
      const child = children.at(index);
      const { key } = child;
      if (child.isMetadata) continue;
      if (result instanceof Map && key.kind === 'entry') result.set(copy(key.node), copy(child));
      else if (result instanceof Map) continue;
      else {
        const member = { value: copy(child), enumerable: true, writable: true, configurable: true };
        Object.defineProperty(result, plainStep(key), member);
      }
    }
    return result;
  }
  return copy(top);
}

export function container(
  key: Key,
  kind: 'array' | 'object',
  children: Children,
  extras: Partial<Node> = {},
): Node {
  const type = kind === 'array' ? 'Array' : 'Object';
  const node: Node = {
    key,
    kind,
    type,
    children,
    text: () => '',
    value: () => plainValue(node),
    ...extras,
  };
  return node;
}

/** One child for each item, made on demand. */
export function listFrom<Item>(
  items: ArrayLike<Item>,
  nodeOf: (item: Item, key: Key) => Node,
): Children {
  return { count: items.length, at: (index) => nodeOf(items[index]!, indexKey(index)) };
}

/** Named children whose values are worked out only when they are read. */
export function lazyFields(fields: Readonly<Record<string, () => Plain>>): Children {
  return listFrom(Object.entries(fields), ([name, read]) => plainNode(read(), propertyKey(name)));
}

export function plainNode(value: Plain, key: Key): Node {
  if (Array.isArray(value)) return container(key, 'array', listFrom(value as Plain[], plainNode));
  if (typeof value === 'object' && value !== null) {
    const memberNode = ([name, member]: [string, Plain]) => plainNode(member, propertyKey(name));
    return container(key, 'object', listFrom(Object.entries(value), memberNode));
  }
  const kind = value === null ? 'null' : (typeof value as 'string');
  return { key, kind, type: kind, text: () => String(value), value: () => value };
}

/** Wraps quick, synchronous work as the task that `Node.extension` returns. */
export function asTask(find: () => Node[]): () => Task<Node[]> {
  return function* () {
    return find();
  };
}
