import { findDescriptor, getterOf, hasProxyInChain, isObject } from './reflect.js';

/** Whether resolving a promise with this value would call its `then`. */
export function isThenable(value: unknown): boolean {
  if (!isObject(value)) return false;
  const descriptor = findDescriptor(value, 'then');
  if (descriptor) {
    return typeof descriptor.value === 'function' || getterOf(descriptor) !== undefined;
  }
  try {
    // This fires a proxy's trap, but so would a promise.
    return hasProxyInChain(value) && typeof Reflect.get(value, 'then') === 'function';
  } catch {
    return true;
  }
}
