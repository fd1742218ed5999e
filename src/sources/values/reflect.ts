// Reflection that fires no proxy trap and runs no getter.
import { types } from 'node:util';

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

/** `null` for a proxy, since asking for its prototype would fire a trap. */
export function prototypeOf(object: object): object | null {
  return types.isProxy(object) ? null : Reflect.getPrototypeOf(object);
}

/** The object's prototypes, nearest first, up to the first proxy. */
export function prototypeChain(object: object): object[] {
  const chain: object[] = [];
  for (let link = prototypeOf(object); link && !types.isProxy(link); link = prototypeOf(link)) {
    chain.push(link);
  }
  return chain;
}

/** Whether it has a prototype other than that of plain objects. */
export function isInstance(object: object): boolean {
  const prototype = prototypeOf(object);
  return prototype !== null && prototype !== Object.prototype;
}

/** An array, or an object of no class. Never a proxy. */
export function isPlainContainer(object: object): boolean {
  return !types.isProxy(object) && (Array.isArray(object) || !isInstance(object));
}

/** Whether it is a class's prototype. A subclass's inherits like an instance, but has no state. */
export function isPrototype(object: object): boolean {
  const constructor = ownData(object, 'constructor');
  return isObject(constructor) && ownData(constructor, 'prototype') === object;
}

export function hasProxyInChain(object: object): boolean {
  for (let link: object | null = object; link; link = Reflect.getPrototypeOf(link)) {
    if (types.isProxy(link)) return true;
  }
  return false;
}

/** V8 formats `stack` when it is first read, from the error's `name` and `message`. */
export function isStackSafeToRead(object: object): boolean {
  if (hasProxyInChain(object)) return false;
  return ['name', 'message', 'code'].every((key) => {
    const descriptor = findDescriptor(object, key);
    return !descriptor || ('value' in descriptor && !isObject(descriptor.value));
  });
}

function readStack(this: { stack?: unknown }): unknown {
  return this.stack;
}

export function ownDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  if (types.isProxy(object)) return undefined;
  if (key !== 'stack' || !Object.hasOwn(object, key)) {
    return Reflect.getOwnPropertyDescriptor(object, key);
  }
  const isLazy = !isEnumerable(object, key);
  if (isLazy && !isStackSafeToRead(object)) return { get: readStack };
  const descriptor = Reflect.getOwnPropertyDescriptor(object, key)!;
  const getter = getterOf(descriptor);
  // Newer V8 keeps the stack behind a native accessor.
  return getter && isLazy && isNative(getter) ? { value: getter.call(object) } : descriptor;
}

/** The own or inherited descriptor of `key`. The search stops at a proxy. */
export function findDescriptor(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  for (let link: object | null = object; link; link = prototypeOf(link)) {
    const descriptor = ownDescriptor(link, key);
    if (descriptor) return descriptor;
  }
  return undefined;
}

export type Getter = (this: unknown) => unknown;

export function getterOf(descriptor: { get?: Getter } | undefined): Getter | undefined {
  return descriptor?.get;
}

/** The value of an own data property. */
export function ownData(object: object, key: PropertyKey): unknown {
  return ownDescriptor(object, key)?.value;
}

/** The value under an own symbol that a library does not export, found by its description. */
export function symbolData(object: object, description: string): unknown {
  const symbol = Object.getOwnPropertySymbols(object).find((s) => s.description === description);
  return symbol && ownData(object, symbol);
}

/** The value of an own or inherited data property. */
export function inheritedData(object: object, key: PropertyKey): unknown {
  return findDescriptor(object, key)?.value;
}

export function isEnumerable(object: object, key: PropertyKey): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

export function ownKeys(object: object): (string | symbol)[] {
  return types.isProxy(object) ? [] : Reflect.ownKeys(object);
}

export function functionName(fn: object): string {
  const name = ownData(fn, 'name');
  return typeof name === 'string' ? name : '';
}

export function functionSource(fn: object): string {
  return Function.prototype.toString.call(fn);
}

export function isNative(fn: object): boolean {
  return functionSource(fn).endsWith('{ [native code] }');
}

/** False for a function that comes from another vm context. */
export function isOfThisRealm(fn: object): boolean {
  return prototypeOf(fn) === Function.prototype;
}

/** Whether one of its classes other than `Object` is native. It asks the farthest first. */
export function extendsBuiltIn(object: object): boolean {
  const farthestFirst = prototypeChain(object).slice(0, -1).reverse();
  return farthestFirst.some((link) => {
    const constructor = ownData(link, 'constructor');
    return typeof constructor === 'function' && isNative(constructor);
  });
}

/** The name of the class that `prototype` belongs to, or `''`. */
export function ownClassName(prototype: object): string {
  const constructor = ownData(prototype, 'constructor');
  return typeof constructor === 'function' ? functionName(constructor) : '';
}

/** The name of the nearest named class of the object, or `''`. */
export function className(object: object): string {
  for (let link = prototypeOf(object); link; link = prototypeOf(link)) {
    const name = ownClassName(link);
    if (name) return name;
  }
  return '';
}

/** Whether a class of this name is among the object's classes. Works across vm contexts. */
export function inheritsFrom(object: object, name: string): boolean {
  for (let link = prototypeOf(object); link; link = prototypeOf(link)) {
    if (ownClassName(link) === name) return true;
  }
  return false;
}

/** Reads a built-in class's accessor on `object`, ignoring a subclass's override. */
export function readBuiltIn<Result>(prototype: object, key: PropertyKey, object: object): Result {
  return Reflect.get(prototype, key, object) as Result;
}

/** Faster than reading a descriptor. It also finds inherited getters, so no proxy may be above. */
const lookUpGetter = Reflect.get(Object.prototype, '__lookupGetter__') as (
  key: PropertyKey,
) => Getter | undefined;

/** The getter of a property that the object is known to have itself. */
export function ownGetter(object: object, key: PropertyKey): Getter | undefined {
  return lookUpGetter.call(object, key);
}

/** The own or inherited getter of an object that has no proxy in its chain. */
export function nearestGetter(object: object, key: PropertyKey): Getter | undefined {
  return lookUpGetter.call(object, key);
}

function firstOf(values: Iterable<unknown>, most: number): unknown[] {
  const first: unknown[] = [];
  for (const value of values) if (first.push(value) >= most) break;
  return first;
}

/** The first elements of a collection, or the values of an object's first enumerable fields. */
export function storedValues(object: object, most = Infinity): unknown[] {
  if (types.isProxy(object) || types.isModuleNamespaceObject(object)) return [];
  if (ArrayBuffer.isView(object) || types.isStringObject(object)) return [];
  if (Array.isArray(object)) {
    const length = Math.min(object.length, most);
    return Array.from({ length }, (_, index) => ownData(object, index));
  }
  if (types.isMap(object)) return firstOf(Map.prototype.values.call(object), most);
  if (types.isSet(object)) return firstOf(Set.prototype.values.call(object), most);
  const names = Object.keys(object).slice(0, most);
  return names.map((name) => ownData(object, name));
}
