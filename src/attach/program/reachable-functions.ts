// Finds functions by walking from the program's roots. Unlike a heap search, the walk can yield.
import { types } from 'node:util';
import {
  functionName,
  functionSource,
  isNative,
  isObject,
  ownData,
  ownKeys,
  prototypeOf,
  isEnumerable,
} from '#sources/values/reflect.js';
import { boundParts, closureOf, moduleScopeOf, type Closure } from '../debugger/closures.js';
import { valuesOf } from '../debugger/variables.js';

/** If a collection holds functions, they are among its first members. */
const MAX_MEMBERS = 200;
const MAX_OBJECTS = 30_000;
const MAX_COPIES = 20;
const MAX_FUNCTIONS = 1500;
/** How many objects are visited for each function, since reading a function costs far more. */
const OBJECTS_PER_FUNCTION = 20;

interface FoundFunction {
  readonly fn: object;
  readonly closure: Closure;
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
    // Reading an error's stack may run the program's code. An enumerable `stack`, like Express's,
    // is data.
    if (key === 'stack' && !isEnumerable(object, key)) continue;
    // The class leads to the same module as its methods do.
    if (key === 'prototype') continue;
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

function classOf(object: object): unknown {
  const prototype = prototypeOf(object);
  return prototype && ownData(prototype, 'constructor');
}

/** Which scopes of a script's closures the walk enters. */
export type Reach = 'nothing' | 'inner scopes' | 'all scopes';

function capturedValues(closure: Closure, reach: Reach): unknown[] {
  if (reach === 'nothing') return [];
  const skipped = reach === 'inner scopes' ? moduleScopeOf(closure) : undefined;
  const scopes = closure.scopes.filter((scope) => scope !== skipped);
  return scopes.flatMap(({ object }) => [...valuesOf(object).values()]);
}

const isBound = (fn: object) => isNative(fn) && functionName(fn).startsWith('bound ');

/**
 * Yields functions, nearest to the roots first, and `undefined` as a chance to pause. The walk
 * enters closures too, since frameworks keep their routes in them.
 */
export function* reachableFunctions(
  roots: readonly unknown[],
  reachInto: (scriptId: string) => Reach,
): Generator<FoundFunction | undefined> {
  const seen = new Set<object>();
  const objects: object[] = [];
  const functions: object[] = [];
  /** Closures made from the same text mostly hold the same things. */
  const copies = new Map<string, number>();

  function isWorthReading(value: object): boolean {
    if (typeof value !== 'function' || types.isProxy(value)) return false;
    if (isNative(value)) return isBound(value);
    const text = functionSource(value);
    copies.set(text, (copies.get(text) ?? 0) + 1);
    return copies.get(text)! <= MAX_COPIES;
  }

  function add(values: Iterable<unknown>): void {
    for (const value of values) {
      if (!isObject(value) || seen.has(value) || seen.size >= MAX_OBJECTS) continue;
      seen.add(value);
      objects.push(value);
      if (isWorthReading(value)) functions.push(value);
    }
  }

  function read(fn: object): FoundFunction | undefined {
    if (isBound(fn)) return void add(boundParts(fn));
    const closure = closureOf(fn);
    if (!closure) return undefined;
    add(capturedValues(closure, reachInto(closure.scriptId)));
    return { fn, closure };
  }

  add(roots);
  let nextObject = 0;
  let nextFunction = 0;
  while (nextFunction < MAX_FUNCTIONS) {
    const batch = objects.slice(nextObject, nextObject + OBJECTS_PER_FUNCTION);
    nextObject += batch.length;
    for (const object of batch) add([...membersOf(object), classOf(object)]);
    const fn = functions[nextFunction];
    if (!fn && batch.length === 0) return;
    if (fn) nextFunction++;
    yield fn && read(fn);
  }
}
