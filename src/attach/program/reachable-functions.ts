// A walk from the program's roots to its functions. Unlike a search of the heap, it can pause.
import { types } from 'node:util';
import { isNative, isObject, ownKeys } from '../../values/reflect.js';
import { closureOf } from '../debugger/closures.js';
import { valuesOf } from '../debugger/variables.js';

/** Code is found among the first members of a collection, or not in it at all. */
const MAX_MEMBERS = 200;
const MAX_OBJECTS = 30_000;
const MAX_FUNCTIONS = 1500;
/** How many plain objects are looked into for each function, which costs far more. */
const OBJECTS_PER_FUNCTION = 20;

export interface FoundFunction {
  readonly fn: object;
  readonly scriptId: string;
}

function* firstOf(items: Iterable<unknown>): Generator<unknown> {
  let left = MAX_MEMBERS;
  for (const item of items) {
    if (left-- === 0) return;
    yield item;
  }
}

function* propertiesOf(object: object, keys: Iterable<unknown>): Generator<unknown> {
  for (const key of firstOf(keys)) {
    // Reading a stack formats it, which may run the program's code.
    if (key === 'stack') continue;
    try {
      const descriptor: { value?: unknown; get?: unknown } | undefined =
        Reflect.getOwnPropertyDescriptor(object, key as PropertyKey);
      yield descriptor?.get ?? descriptor?.value;
    } catch {
      // An export that is not yet initialised.
    }
  }
}

function membersOf(object: object): Iterable<unknown> {
  if (types.isProxy(object) || ArrayBuffer.isView(object)) return [];
  if (types.isMap(object)) return firstOf(Map.prototype.values.call(object));
  if (types.isSet(object)) return firstOf(Set.prototype.values.call(object));
  return propertiesOf(object, Array.isArray(object) ? [].keys.call(object) : ownKeys(object));
}

/**
 * Yields the functions near the roots first, and `undefined` as a chance to pause. It goes through
 * the closures of the scripts that `isFollowed` names: a framework keeps its routes in them.
 */
export function* reachableFunctions(
  roots: readonly unknown[],
  isFollowed: (scriptId: string) => boolean,
): Generator<FoundFunction | undefined> {
  const seen = new Set<object>();
  const objects: object[] = [];
  const functions: object[] = [];
  function add(values: Iterable<unknown>): void {
    for (const value of values) {
      if (!isObject(value) || seen.has(value) || seen.size >= MAX_OBJECTS) continue;
      seen.add(value);
      objects.push(value);
      const hasCode = typeof value === 'function' && !types.isProxy(value) && !isNative(value);
      if (hasCode) functions.push(value);
    }
  }

  add(roots);
  let nextObject = 0;
  let nextFunction = 0;
  const hasFunction = () => nextFunction < Math.min(functions.length, MAX_FUNCTIONS);
  while (nextFunction < MAX_FUNCTIONS && (hasFunction() || nextObject < objects.length)) {
    const batch = objects.slice(nextObject, nextObject + OBJECTS_PER_FUNCTION);
    nextObject += batch.length;
    for (const object of batch) add(membersOf(object));
    const fn = hasFunction() ? functions[nextFunction++] : undefined;
    const closure = fn && closureOf(fn);
    if (closure && isFollowed(closure.scriptId)) {
      for (const { object } of closure.scopes) add(valuesOf(object).values());
    }
    yield closure && { fn, scriptId: closure.scriptId };
  }
}
