// To *mirror* a value (V8's word for describing it), the inspector reads its `splice` and an
// error's `name` and `message`, and copies strings whole. These checks tell when that is harmless.
import { inspect, types } from 'node:util';
import {
  findDescriptor,
  getterOf,
  hasProxyInChain,
  isObject,
  isStackSafeToRead,
  nearestGetter,
  ownData,
  ownKeys,
  prototypeChain,
} from '../reflect.js';

const MAX_STRING_LENGTH = 1_000_000;
const MAX_ENTRIES = 5000;

/** The prototypes that one check has found safe, which spares walking their chains again. */
type SafePrototypes = Set<object | null>;

function isSpliceSafeToRead(object: object, safe?: SafePrototypes): boolean {
  const prototype = Reflect.getPrototypeOf(object);
  const isInherited = !Object.hasOwn(object, 'splice');
  if (isInherited && safe?.has(prototype)) return true;
  if (hasProxyInChain(object) || nearestGetter(object, 'splice')) return false;
  if (isInherited) safe?.add(prototype);
  return true;
}

function canMirror(value: unknown, safe?: SafePrototypes): boolean {
  if (typeof value === 'string') return value.length <= MAX_STRING_LENGTH;
  if (!isObject(value) || types.isProxy(value)) return true;
  if (!isSpliceSafeToRead(value, safe)) return false;
  return !types.isNativeError(value) || isStackSafeToRead(value);
}

function canList(object: object, safe?: SafePrototypes): boolean {
  if (!canMirror(object, safe)) return false;
  return ownKeys(object).every((key) => canMirror(ownData(object, key), safe));
}

export const isSafeToMirror = (value: unknown): boolean => canMirror(value);

/** Whether the inspector can list the object's own properties without effects. */
export const isSafeToList = (object: object): boolean => canList(object);

interface InspectState {
  seen?: { includes(value: unknown): boolean };
}

/**
 * The objects in the internal slots of a proxy, promise or weak collection. Nested proxies are
 * unwrapped, innermost target first. `undefined` if there are too many to list.
 * util.inspect reaches them without side effects, and checks each against its `seen` list first.
 * Replacing `seen.includes` both collects the object and keeps inspect from entering it.
 */
export function objectsInSlots(container: object): object[] | undefined {
  const found: object[] = [];
  let isEntered = types.isProxy(container);
  function includes(value: object): boolean {
    const isInside = isEntered;
    if (isInside) found.push(value);
    isEntered = true;
    return isInside;
  }
  const options = {
    depth: null,
    showProxy: true,
    showHidden: true,
    customInspect: false,
    getters: false,
    sorted: false,
    maxArrayLength: MAX_ENTRIES,
    maxStringLength: MAX_STRING_LENGTH,
    stylize(this: InspectState | undefined) {
      if (this?.seen) this.seen.includes = includes;
      return '';
    },
  };
  // The leading null makes inspect call `stylize`, which exposes its state, before the container.
  const text = inspect([null, container], options);
  return /more (item|character)/.test(text) ? undefined : found;
}

/** util.inspect reads the tag of the container itself, and tests it with `instanceof`. */
function isSafeToInspect(container: object): boolean {
  if (!isSafeToList(container)) return false;
  if (getterOf(findDescriptor(container, Symbol.toStringTag))) return false;
  return prototypeChain(container).every((prototype) => {
    const constructor = ownData(prototype, 'constructor');
    if (!isObject(constructor)) return true;
    const hasOwnTest = [constructor, ...prototypeChain(constructor).slice(0, -2)].some((link) =>
      ownKeys(link).includes(Symbol.hasInstance),
    );
    const hasNameGetter = getterOf(findDescriptor(constructor, 'name')) !== undefined;
    return !hasOwnTest && !hasNameGetter && !hasProxyInChain(constructor);
  });
}

/** Whether reading the slots of a proxy, promise or weak collection is free of side effects. */
export function areSlotsSafeToRead(container: object): boolean {
  if (!types.isProxy(container) && !isSafeToInspect(container)) return false;
  // The inspector also previews the properties of each entry of a collection.
  const hasEntries = types.isWeakMap(container) || types.isWeakSet(container);
  const objects = objectsInSlots(container);
  const isSafe = hasEntries ? canList : canMirror;
  const safe: SafePrototypes = new Set();
  return !!objects && [...new Set(objects)].every((object) => isSafe(object, safe));
}
