// The interface of an adapter, and how all adapters are joined into one opener.
import { types } from 'node:util';
import type { Opener } from '../openers/opener.js';
import type { OrmQuery } from '../openers/queries.js';
import { ownData, prototypeOf } from '../reflect.js';
import type { RelationEntry } from '../openers/relations.js';
import { withCauses, withCausesInEach } from './failures.js';

export interface OrmOpener<Value = never> extends Pick<
  Opener<Value>,
  'when' | 'type' | 'preview' | 'children'
> {
  relations?(value: Value): readonly RelationEntry[];
  query?(value: Value): OrmQuery | undefined;
}

/** One ORM's openers. Each gives a `type`, and `children` or a `query`. */
export interface Adapter {
  /** A quick test that rules out most objects before the openers' own tests run. */
  mayApply(value: object): boolean;
  openers: readonly OrmOpener[];
}

/** The class that `value` is a direct instance of. `undefined` for a class's own prototype. */
export function classOf(value: object): object | undefined {
  const prototype = prototypeOf(value);
  if (prototype === null || prototype === Object.prototype || prototype === Array.prototype) {
    return undefined;
  }
  const constructor = ownData(prototype, 'constructor');
  if (typeof constructor !== 'function' || Object.hasOwn(value, 'constructor')) return undefined;
  return constructor;
}

/** Whether this is an instance of a class with one of these own properties. Fires no trap. */
export function isInstanceWith(value: object, ...names: string[]): boolean {
  if (types.isProxy(value)) return false;
  return names.some((name) => Object.hasOwn(value, name)) && classOf(value) !== undefined;
}

export function joinAdapters(adapters: readonly Adapter[]): Required<OrmOpener<object>> {
  function openerFor(value: object): OrmOpener<object> | undefined {
    for (const adapter of adapters) {
      if (!adapter.mayApply(value)) continue;
      const found = adapter.openers.find((opener) => opener.when(value));
      if (found) return found;
    }
    return undefined;
  }
  return {
    when: (value) => openerFor(value) !== undefined,
    type: (value) => openerFor(value)?.type?.(value) ?? '',
    preview(value) {
      const opener = openerFor(value);
      const warning = opener?.query?.(value)?.isWhole && 'loads whole';
      return [opener?.preview?.(value), warning].filter(Boolean).join(', ');
    },
    children: (value) => openerFor(value)?.children?.(value) ?? {},
    relations: (value) => withCausesInEach(openerFor(value)?.relations?.(value) ?? []),
    query(value) {
      const query = openerFor(value)?.query?.(value);
      return query && withCauses(query);
    },
  };
}
