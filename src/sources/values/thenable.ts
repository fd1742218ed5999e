import { findDescriptor, getterOf, hasProxyInChain, isObject } from './reflect.js';

/** Whether resolving a promise with this value would run it, rather than give it back. */
export function isThenable(value: unknown): boolean {
  if (!isObject(value)) return false;
  const descriptor = findDescriptor(value, 'then');
  if (descriptor) {
    return typeof descriptor.value === 'function' || getterOf(descriptor) !== undefined;
  }
  try {
    // Only a proxy's handler can tell, and a promise would ask it just the same.
    return hasProxyInChain(value) && typeof Reflect.get(value, 'then') === 'function';
  } catch {
    return true;
  }
}
