// Prunes a tree so that it can be printed. A single socket reaches the whole program, by so many
// paths that printing them would never end.
import { Server } from 'node:net';
import { Stream } from 'node:stream';
import type { Node } from '#core/tree/node.js';
import { amended } from '#core/tree/nodes.js';
import { isObject, prototypeChain } from '#sources/values/reflect.js';
import { cached } from '#core/cached.js';

const RESOURCE_PROTOTYPES: readonly object[] = [Stream.prototype, Server.prototype];

function textNode({ key, isMetadata }: Node, text: string): Node {
  return { key, isMetadata, kind: 'string', type: 'string', text: () => text, value: () => text };
}

function isResource(object: object, type: string): boolean {
  return (
    type === 'Timeout' || prototypeChain(object).some((link) => RESOURCE_PROTOTYPES.includes(link))
  );
}

/** Streams, servers and timers are only named, and an instance of a class is written once. */
export function overviewOf(root: Node): Node {
  /** Where each instance is printed. A set would not do, since a writer may read a child twice. */
  const firstPlaces = new Map<object, { parent: Node; index: number }>();

  function childOf(parent: Node, index: number): Node {
    const child = parent.children!.at(index);
    const { identity, kind, type } = child;
    if (!isObject(identity) || kind !== 'object' || type === 'Object') return pruned(child);
    if (isResource(identity, type)) return textNode(child, `[${type}]`);
    const firstPlace = cached(firstPlaces, identity, () => ({ parent, index }));
    const isFirst = firstPlace.parent === parent && firstPlace.index === index;
    return isFirst ? pruned(child) : textNode(child, `[${type}, as above]`);
  }

  function pruned(shown: Node): Node {
    if (shown.isMetadata) return shown;
    const data = shown.data?.();
    const node = data ? amended(data, { key: shown.key }) : shown;
    if (!node.children) return node;
    const children = { count: node.children.count, at: (index: number) => childOf(node, index) };
    return amended(node, { children, data: undefined });
  }

  return pruned(root);
}
