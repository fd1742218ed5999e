// Recognises a library's values by their *marks*: properties that they all have. Class names are
// unreliable, since bundlers rename classes.
import { pureValue } from '../inspector/pure-calls.js';
import type { LibraryOpener } from './library-opener.js';
import { getterOf, inheritedData, ownData, ownDescriptor, prototypeChain } from '../reflect.js';
import { cached } from '#core/cached.js';

export function hasOwn(object: object, ...names: string[]): boolean {
  return names.every((name) => Object.hasOwn(object, name));
}

export function hasMethods(object: object, ...names: string[]): boolean {
  return names.every((name) => typeof inheritedData(object, name) === 'function');
}

/** The `mark` and `when` of values that have this property set to `true`. */
export function flagged(mark: string): Pick<LibraryOpener, 'mark' | 'when'> {
  return { mark, when: (value) => inheritedData(value, mark) === true };
}

/** The farthest prototype that has this member: the library's class, and not the program's subclass. */
export function libraryPrototype(object: object, name: PropertyKey): object | undefined {
  const classes = prototypeChain(object).slice(0, -1);
  return classes.findLast((prototype) => Object.hasOwn(prototype, name));
}

/** Calls the library's own method, ignoring overrides. It must be known to have no side effects. */
export function callLibrary<Result>(
  object: object,
  name: string,
  ...parameters: unknown[]
): Result {
  const method = ownData(libraryPrototype(object, name)!, name) as () => Result;
  return Reflect.apply(method, object, parameters) as Result;
}

const constants = new WeakMap<object, Map<PropertyKey, unknown>>();

/** A class's constant, such as its `Symbol.toStringTag`, whether data or a getter. */
export function classConstant(prototype: object, name: PropertyKey): unknown {
  const descriptor = ownDescriptor(prototype, name);
  const getter = getterOf(descriptor);
  if (!getter) return descriptor?.value;
  const known = cached(constants, prototype, () => new Map<PropertyKey, unknown>());
  const read = () => getter.call(prototype);
  if (!known.has(name)) known.set(name, pureValue(read));
  return known.get(name);
}

/** The object's prototype that declares this `Symbol.toStringTag`, even if a subclass hides it. */
export function taggedPrototype(object: object, tag: string): object | undefined {
  return prototypeChain(object).find((each) => classConstant(each, Symbol.toStringTag) === tag);
}
