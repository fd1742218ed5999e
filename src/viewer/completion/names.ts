// A value's keys and members, found without running its code.
import type { Node } from '#core/tree/node.js';
import { indexedLength } from '#sources/values/contents/contents.js';
import { unwrapProxies } from '#sources/values/inspector/proxies.js';
import { isObject, ownKeys, prototypeChain } from '#sources/values/reflect.js';
import { glanceAt } from '#core/tree/nodes.js';

const MAX_KEYS = 5000;

/** The names of its properties, or the string keys of a Map. */
export function keyNames({ children, kind }: Node, keyKind: 'property' | 'entry'): string[] {
  const names: string[] = [];
  if (!children || kind === 'array' || kind === 'bytes' || kind === 'set') return names;
  for (let index = 0; index < Math.min(children.count, MAX_KEYS); index++) {
    const { key } = glanceAt(children, index);
    if (key.kind !== keyKind) continue;
    if (key.kind === 'property') names.push(key.name);
    else if (key.node.kind === 'string') names.push(key.node.text());
  }
  return names;
}

/** A value with the same methods as the node's. A node of a file is not parsed for this. */
function sampleValueOf(node: Node): unknown {
  if (node.kind === 'string') return '';
  if (!node.lazyValue || !node.children) return node.value();
  return node.kind === 'array' ? [] : {};
}

/** Its own and inherited properties and methods, nearest first. */
export function memberNames(node: Node): string[] {
  const value = sampleValueOf(node);
  if (value === null || value === undefined) return [];
  const object = isObject(value) ? unwrapProxies(value) : (Object(value) as object);
  if (!object) return [];
  const own = indexedLength(object) === undefined ? ownKeys(object) : ['length'];
  const inherited = prototypeChain(object).flatMap((prototype) => ownKeys(prototype));
  return [...keyNames(node, 'property'), ...own, ...inherited].filter(
    (name): name is string => typeof name === 'string' && !/^__\w+__$/.test(name),
  );
}
