// The rows of a query's result as a JavaScript array, Set, Map or object.
import { inspect } from 'node:util';
import type { Node } from '#core/tree/node.js';
import { childrenOf } from '#core/tree/nodes.js';
import { keyValue } from '#core/tree/path.js';
import { lazyView } from '#sources/files/nodes/lazy-view.js';

/** Up to this many rows are copied quickly enough for every lens to have a real collection. */
const MAX_COPIED_ROWS = 1000;

export function copyOfRows(list: Node, read: (record: Node) => unknown): object {
  const { kind } = list;
  const records = childrenOf(list);
  if (kind === 'array') return Array.from(records, read);
  if (kind === 'set') return new Set(Array.from(records, read));
  const entries = Array.from(records, (record) => [keyValue(record.key), read(record)] as const);
  return kind === 'map' ? new Map(entries) : Object.fromEntries(entries as [string, unknown][]);
}

/** util.inspect bypasses a proxy's traps and would show its empty target, so the target redirects it. */
function inspectedAs(target: object, real: () => object): object {
  return Object.defineProperty(target, inspect.custom, { value: real, configurable: true });
}

/** A proxy for the Set, Map or object that `copy` makes. The copy is made on the first read. */
function lazyCopy({ kind }: Node, copy: () => object): object {
  let made: object | undefined;
  const real = () => (made ??= copy());
  const blank = kind === 'set' ? new Set() : kind === 'map' ? new Map() : {};
  return new Proxy(inspectedAs(blank, real), {
    get(_blank, name) {
      const member: unknown = Reflect.get(real(), name);
      // The methods of a Set or a Map do not work on a proxy.
      const isMethod = kind !== 'object' && typeof member === 'function' && name !== 'constructor';
      return isMethod ? (member.bind(real()) as unknown) : member;
    },
    has: (_blank, name) => name in real(),
    ownKeys: () => Reflect.ownKeys(real()),
    getOwnPropertyDescriptor: (_blank, name) => Reflect.getOwnPropertyDescriptor(real(), name),
    set: () => false,
    defineProperty: () => false,
    deleteProperty: () => false,
  });
}

/** The value of a result of live rows. A long one is read-only, and reads its rows when asked. */
export function viewOfRows(list: Node): object {
  const children = list.children!;
  const copy = () => copyOfRows(list, (record) => record.value());
  if (children.count <= MAX_COPIED_ROWS) return copy();
  if (list.kind !== 'array') return lazyCopy(list, copy);
  return lazyView(list, () => children.count, inspectedAs([], copy));
}
