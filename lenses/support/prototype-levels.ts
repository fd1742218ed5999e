// An object's own members and those of its prototypes, read without running any of them.
import { types } from 'node:util';
import {
  clip,
  escapeText,
  functionName,
  functionSource,
  indexedLength,
  isIndexName,
  isNative,
  isObject,
  MAX_KEY_LISTING_LENGTH,
  ownClassName,
  ownData,
  ownKeys,
  prototypeChain,
  prototypeOf,
  unwrapProxies,
  type Node,
} from '#lens/kit.js';

export interface Level {
  /** Escaped. */
  readonly title: string;
  readonly holder: object;
  /** Whether the holder is the value itself, and not one of its prototypes or classes. */
  readonly isOwn?: boolean;
  readonly keys: readonly (string | symbol)[];
}

/** Properties that every function has, which are not listed. */
const FUNCTION_KEYS = new Set<PropertyKey>(['length', 'name', 'prototype', 'arguments', 'caller']);

/** The object whose members a value has. A file's containers have none worth showing. */
export function holderOf(value: unknown, node: Node): object | undefined {
  if (value === null || value === undefined || node.lazyValue) return undefined;
  if (node.kind === 'fault' && !node.identity) return undefined;
  return unwrapProxies(Object(value) as object);
}

function isClass(object: object): boolean {
  if (typeof object !== 'function') return false;
  const prototype = ownData(object, 'prototype');
  if (/^class\b/.test(functionSource(object))) return true;
  return isObject(prototype) && ownKeys(prototype).length > 1;
}

/** `Object.prototype`, of this or any other context. */
export function isRootPrototype(object: object): boolean {
  return prototypeOf(object) === null && ownClassName(object) === 'Object';
}

export function memberName(key: string | symbol): string {
  return escapeText(clip(typeof key === 'symbol' ? `[${key.description ?? ''}]` : key, 100));
}

function keysOf(holder: object): (string | symbol)[] {
  const length = indexedLength(holder);
  if (length !== undefined && length > MAX_KEY_LISTING_LENGTH) return [];
  return ownKeys(holder).filter((key) => {
    if (typeof holder === 'function' && FUNCTION_KEYS.has(key)) return false;
    return key !== 'constructor' && (length === undefined || !isIndexName(key));
  });
}

function titleOf(holder: object): string {
  const isStatic = typeof holder === 'function' && !(isNative(holder) && !functionName(holder));
  const name = isStatic
    ? `${functionName(holder) || '(anonymous)'} (static)`
    : ownClassName(holder);
  return escapeText(clip(name, 100)) || '(unnamed prototype)';
}

function levelOf(holder: object): Level {
  return { title: titleOf(holder), holder, keys: keysOf(holder) };
}

/** The object and then its prototypes. For a class, a second chain is that of its instances. */
export function chainsOf(object: object): Level[][] {
  const inherited = (start: object) => prototypeChain(start).map((link) => levelOf(link));
  if (!isClass(object)) {
    const own = { title: '(own)', holder: object, keys: keysOf(object), isOwn: true };
    return [[own, ...inherited(object)]];
  }
  const statics = [object, ...prototypeChain(object)].filter(isClass).map((link) => levelOf(link));
  const prototype = ownData(object, 'prototype');
  if (!isObject(prototype) || types.isProxy(prototype)) return [statics];
  return [[levelOf(prototype), ...inherited(prototype)], statics];
}
