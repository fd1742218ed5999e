import type { Opener } from '../values/opener.js';
import { ownData, prototypeOf } from '../values/reflect.js';

/** The class that `value` is a direct instance of. A class's own prototype is no instance. */
export function classOf(value: object): object | undefined {
  const prototype = prototypeOf(value);
  if (prototype === null || prototype === Object.prototype || prototype === Array.prototype) {
    return undefined;
  }
  const constructor = ownData(prototype, 'constructor');
  if (typeof constructor !== 'function' || Object.hasOwn(value, 'constructor')) return undefined;
  return constructor;
}

/** One ORM's openers of class instances. Each gives a `type`, and `children` or a `query`. */
export interface Adapter {
  /** A quick test that spares most foreign objects the openers' own. Neither argument is a proxy. */
  mayApply(instance: object, prototype: object): boolean;
  openers: readonly Opener[];
}

/** Joins adapters into one opener, because a search asks every opener about every object. */
export function joinAdapters(adapters: readonly Adapter[]): Opener {
  function find(value: object): Opener | undefined {
    const prototype = Object.getPrototypeOf(value) as object;
    for (const adapter of adapters) {
      if (!adapter.mayApply(value, prototype)) continue;
      const found = adapter.openers.find((opener) => opener.when(value));
      if (found) return found;
    }
    return undefined;
  }
  return {
    when: (value) => classOf(value) !== undefined && find(value) !== undefined,
    type: (value) => find(value)?.type?.(value) ?? '',
    preview: (value) => find(value)?.preview?.(value) ?? '',
    children: (value) => find(value)?.children?.(value) ?? {},
    relations: (value) => find(value)?.relations?.(value) ?? [],
    query: (value) => find(value)?.query?.(value),
  };
}
