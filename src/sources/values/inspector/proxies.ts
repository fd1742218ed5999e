import { types } from 'node:util';
import { readInternals } from './inspector.js';
import { objectsInSlots } from './mirror-safety.js';
import { isObject } from '../reflect.js';
import { orUndefined } from '#core/errors.js';

function isRevoked(proxy: object): boolean {
  // This throws for a revoked proxy, and fires no trap.
  return orUndefined(() => Array.isArray(proxy)) === undefined;
}

/** The object under all proxies, or `undefined` if one is revoked or it cannot be reached. */
export function unwrapProxies(object: object): object | undefined {
  if (!types.isProxy(object)) return object;
  if (isRevoked(object)) return undefined;
  const target = objectsInSlots(object)?.[0] ?? readInternals(object)?.slots.get('[[Target]]');
  return isObject(target) ? unwrapProxies(target) : undefined;
}

export function describeOpaqueProxy(proxy: object): string {
  return isRevoked(proxy) ? 'revoked' : 'target unavailable';
}
