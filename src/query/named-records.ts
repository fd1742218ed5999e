// The records of a Map, or of an object such as a lock file's packages, have names. A query reads
// the name as the field `key`, unless the record has such a field itself.
import type { Node } from '#core/tree/node.js';
import { valueNode } from '#sources/values/index.js';
import { asData } from '#core/tree/nodes.js';

export const KEY_FIELD = 'key';

export function nameNode({ key }: Node): Node | undefined {
  if (key.kind === 'entry') return key.node;
  return key.kind === 'property' ? valueNode(key.name) : undefined;
}

/** The record's value, with its name as the field `key`. */
export function withName(value: unknown, record: Node): unknown {
  const object = Object(value) as object;
  const name = nameNode(record);
  if (!name || KEY_FIELD in object) return value;
  return new Proxy(object, {
    has: (target, member) => member === KEY_FIELD || member in target,
    get(target, member) {
      if (member === KEY_FIELD) return name.value();
      const found: unknown = Reflect.get(target, member);
      // A method of a Map or of a class with private fields works only on the object itself.
      return typeof found === 'function' ? (found.bind(target) as unknown) : found;
    },
  });
}

/** The record as JavaScript that reads these fields gets it. */
export function subjectOf(record: Node, reads: readonly (readonly unknown[])[]): unknown {
  const value = record.value() ?? asData(record).value();
  return reads.some(([first]) => first === KEY_FIELD) ? withName(value, record) : value;
}
