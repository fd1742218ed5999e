// Recognises Prisma's values. This file loads at start.
import { inspect } from 'node:util';
import { unwrapProxies } from '../../inspector/proxies.js';
import { inheritedData, isObject, ownData } from '../../reflect.js';

export function isPrismaPromise(value: object): boolean {
  return (
    ownData(value, Symbol.toStringTag) === 'PrismaPromise' &&
    typeof ownData(value, 'requestTransaction') === 'function'
  );
}

/** Prisma's clients, fluent promises and records with computed fields are proxies. */
export function mayBePrismaProxy(proxy: object): boolean {
  const target = unwrapProxies(proxy);
  if (!target) return false;
  if (isPrismaPromise(target) || isObject(inheritedData(target, '_runtimeDataModel'))) return true;
  return Object.hasOwn(target, inspect.custom);
}
