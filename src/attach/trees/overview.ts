// A tree cut down to what can be printed. From one socket, all of a program can be reached, and
// by so many paths that writing them would never end.
import { Server } from 'node:net';
import { Stream } from 'node:stream';
import type { Node } from '#core/tree/node.js';
import { amended } from '#core/tree/nodes.js';
import { isObject, prototypeChain } from '#sources/values/reflect.js';

const MACHINERY: readonly object[] = [Stream.prototype, Server.prototype];

function textNode({ key, isMetadata }: Node, text: string): Node {
  return { key, isMetadata, kind: 'string', type: 'string', text: () => text, value: () => text };
}

function isMachinery(object: object, type: string): boolean {
  return type === 'Timeout' || prototypeChain(object).some((link) => MACHINERY.includes(link));
}

/** Streams, servers and timers are only named, and an instance of a class is written once. */
export function overviewOf(root: Node): Node {
  /** A writer may read a child twice, so each instance has the one place where it is written. */
  const homes = new Map<object, { parent: Node; index: number }>();

  function childOf(parent: Node, index: number): Node {
    const child = parent.children!.at(index);
    const { identity, kind, type } = child;
    if (!isObject(identity) || kind !== 'object' || type === 'Object') return cutDown(child);
    if (isMachinery(identity, type)) return textNode(child, `[${type}]`);
    const home = homes.get(identity) ?? { parent, index };
    homes.set(identity, home);
    const isAtHome = home.parent === parent && home.index === index;
    return isAtHome ? cutDown(child) : textNode(child, `[${type}, as above]`);
  }

  function cutDown(shown: Node): Node {
    if (shown.isMetadata) return shown;
    const data = shown.data?.();
    const node = data ? amended(data, { key: shown.key }) : shown;
    if (!node.children) return node;
    const children = { count: node.children.count, at: (index: number) => childOf(node, index) };
    return amended(node, { children, data: undefined });
  }

  return cutDown(root);
}
