// The records of a Map, or of an object such as a lock file's packages, have names. A query reads
// the name as the field `key`, unless the record has such a field itself.
import type { Node } from '#core/tree/node.js';
import { valueNode } from '#sources/values/index.js';

export const KEY_FIELD = 'key';

export function nameNode({ key }: Node): Node | undefined {
  if (key.kind === 'entry') return key.node;
  return key.kind === 'property' ? valueNode(key.name) : undefined;
}

/** A view of the object in which these members are added or replaced. */
export function withMembers(object: object, members: ReadonlyMap<unknown, () => unknown>): object {
  // The target is a blank, since a proxy may not replace a member of a frozen object.
  return new Proxy(Array.isArray(object) ? [] : {}, {
    has: (_blank, member) => members.has(member) || member in object,
    ownKeys: (blank) => [...new Set([...Reflect.ownKeys(object), ...Reflect.ownKeys(blank)])],
    getPrototypeOf: () => Reflect.getPrototypeOf(object),
    getOwnPropertyDescriptor(blank, member) {
      const descriptor = Reflect.getOwnPropertyDescriptor(object, member);
      const ofBlank = Reflect.getOwnPropertyDescriptor(blank, member);
      return ofBlank ?? (descriptor && { ...descriptor, configurable: true });
    },
    get(_blank, member) {
      if (members.has(member)) return members.get(member)!();
      const found: unknown = Reflect.get(object, member);
      // A method of a Map or of a class with private fields works only on the object itself.
      const isMethod = typeof found === 'function' && member !== 'constructor';
      return isMethod ? (found.bind(object) as unknown) : found;
    },
  });
}

/** The record's value, with its name as the field `key`. */
export function withName(value: unknown, record: Node): unknown {
  const object = Object(value) as object;
  const name = nameNode(record);
  if (!name || KEY_FIELD in object) return value;
  return withMembers(object, new Map([[KEY_FIELD, () => name.value()]]));
}
