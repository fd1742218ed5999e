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

/**
 * Joins openers of class instances into one, so that plain objects and arrays, which are most of
 * what a search meets, are turned away by one test. The openers are never asked about a proxy,
 * and each must give a `type`, and `children` or a `query`.
 */
export function instancesOnly(openers: readonly Opener[]): Opener<object> {
  const find = (value: object) => openers.find((opener) => opener.when(value));
  const openerOf = (value: object) => find(value) as Opener<object> | undefined;
  return {
    when: (value) => classOf(value) !== undefined && find(value) !== undefined,
    type: (value) => openerOf(value)?.type?.(value) ?? '',
    preview: (value) => openerOf(value)?.preview?.(value) ?? '',
    children: (value) => openerOf(value)?.children?.(value) ?? {},
    relations: (value) => openerOf(value)?.relations?.(value) ?? [],
    query: (value) => openerOf(value)?.query?.(value),
  };
}
