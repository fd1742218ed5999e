import type { Task } from '../task.js';
import type { Children, Key, Needle, Node } from './node.js';

export const ROOT_KEY: Key = { kind: 'root' };

export const propertyKey = (name: string): Key => ({ kind: 'property', name });
export const indexKey = (index: number): Key => ({ kind: 'index', index });
export const labelKey = (text: string): Key => ({ kind: 'label', text });

/** The deepest level that scry reads, opens by rule, searches or writes. */
export const MAX_DEPTH = 10_000;

/** How many getter results may lie on one path before scry stops descending by itself. */
export const MAX_COMPUTED_DEPTH = 3;

export function listOf(nodes: readonly Node[]): Children {
  return {
    get count() {
      return nodes.length;
    },
    at: (index) => nodes[index] ?? noticeNode(indexKey(index), 'gone'),
  };
}

/** Its number of elements, counting those that a filter or a diff does not show. */
export function wholeSizeOf({ wholeSize, size, children }: Node): number {
  return wholeSize ?? size ?? children?.count ?? 0;
}

/** The child, or a notice in its place if its value is costly to read. */
export function glanceAt(children: Children, index: number): Node {
  return children.glance?.(index) ?? children.at(index);
}

export function glanceAtAll(children: Children): Node[] {
  return Array.from({ length: children.count }, (_, index) => glanceAt(children, index));
}

/** Like `at`, but a getter that is metadata, and so no part of the data, is not run. */
export function dataChildAt(children: Children, index: number): Node {
  const glanced = children.glance?.(index);
  const isEnough = glanced && (glanced.isMetadata || glanced.kind !== 'notice');
  return isEnough ? glanced : children.at(index);
}

/** The children of each part in turn. The parts must not grow. */
export function concatenated(first: Children, second: Children): Children {
  if (second.count === 0) return first;
  function* seek(needle: Needle, from: number, direction: 1 | -1): Task<number> {
    if (from >= first.count) return from;
    const found = yield* first.seek!(needle, from, direction);
    return found < 0 && direction === 1 ? first.count : found;
  }
  return {
    count: first.count + second.count,
    at: (index) => (index < first.count ? first.at(index) : second.at(index - first.count)),
    expect: first.expect,
    glance: (index) =>
      index < first.count ? glanceAt(first, index) : glanceAt(second, index - first.count),
    seek: first.seek && seek,
  };
}

/** The node's children in order, or only the first `most`. */
export function* childrenOf(
  { children }: Pick<Node, 'children'>,
  most = Infinity,
): Generator<Node> {
  for (let index = 0; children && index < Math.min(most, children.count); index++) {
    yield children.at(index);
  }
}

/** What all plain arrays or objects share. The caller adds `children` and `value`. */
export function containerNode(key: Key, kind: 'array' | 'object') {
  return { key, kind, type: kind === 'array' ? 'Array' : 'Object', text: () => '' };
}

export function noticeNode(key: Key, text: string): Node {
  return { key, kind: 'notice', type: 'notice', text: () => text, value: () => undefined };
}

export function faultNode(key: Key, text: string): Node {
  return { key, kind: 'fault', type: 'error', text: () => text, value: () => new Error(text) };
}

/** A node like `node` but for `changes`. The rest is still read from `node`, on demand. */
export function amended<Changed extends Node = Node>(
  node: Node,
  changes: NoInfer<Partial<Changed>>,
): Changed {
  return new Proxy(node as Changed, {
    get(target, name: keyof Node) {
      if (name in changes) return changes[name];
      if (name === 'reread' && target.reread) {
        return () => amended<Changed>(target.reread!(), changes);
      }
      const member: unknown = Reflect.get(target, name);
      return typeof member === 'function' && name !== 'identity'
        ? (member.bind(target) as unknown)
        : member;
    },
  });
}

/** The node that writers, tables, search and diffs read: a Decimal's number, an entity's columns. */
export function asData(node: Node): Node {
  return node.data?.() ?? node;
}

/** The value without parsing anything: a lazy view where the node has one. */
export function lazyValueOf(node: Node): unknown {
  return node.lazyValue ? node.lazyValue() : node.value();
}

/** The value to hand to the user's code: for Enter, `c`, `=` and commands. It may have effects. */
export function programValueOf(node: Node): unknown {
  return node.programValue ? node.programValue() : node.value();
}

export const isGroup = (key: Key): boolean => key.kind === 'label' && key.isGroup === true;

/** An array made of other nodes, such as the targets of a command. */
export function arrayNode(key: Key, items: readonly Node[]): Node {
  const at = (index: number) => amended(items[index]!, { key: indexKey(index), isMetadata: false });
  const isLazy = items.some((item) => item.lazyValue !== undefined);
  return {
    ...containerNode(key, 'array'),
    children: { count: items.length, at },
    value: () => items.map((item) => item.value()),
    lazyValue: isLazy ? () => items.map(lazyValueOf) : undefined,
    programValue: () => items.map(programValueOf),
    reread: () =>
      arrayNode(
        key,
        items.map((item) => item.reread?.() ?? item),
      ),
  };
}

/** Lazy views of documents, with the node that each stands for: such a view is shown as its node. */
export const nodesBehindViews = new WeakMap<object, Node>();
