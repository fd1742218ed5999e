import { loadBundle } from '#core/runtime/package-files.js';
import { subjectOf, type LibraryOpener } from './library-opener.js';
import type { Owner } from '../contents/properties.js';
import { hasProxyInChain, isPrototype } from '../reflect.js';

type Bundle = typeof import('../libraries/libraries-bundle.js');

/** Most objects are plain, and need neither the openers' tests nor their code. */
function isPlain({ target, receiver }: Owner): boolean {
  if (target !== receiver) return false;
  const prototype = Reflect.getPrototypeOf(target);
  if (prototype === Array.prototype) return true;
  return prototype === Object.prototype && Object.getOwnPropertySymbols(target).length === 0;
}

export function findLibraryOpener(owner: Owner): LibraryOpener<object> | undefined {
  const { target, receiver } = owner;
  if (isPlain(owner) || hasProxyInChain(target) || isPrototype(target)) return undefined;
  return loadBundle<Bundle>('libraries').LIBRARY_OPENERS.find((opener) => {
    if (opener.isForProxies && target === receiver) return false;
    return (!opener.mark || opener.mark in target) && opener.when(subjectOf(owner, opener));
  });
}
