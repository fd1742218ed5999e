import type { Opener } from '../opener.js';
import { prototypeOf } from '../reflect.js';
import { immutableOpener, mobxOpener } from './libraries.js';
import { NODE_OPENERS } from './node-objects.js';
import { WEB_OPENERS } from './web-objects.js';

/** Most objects are plain, and this spares them each opener's own test. */
function forInstances(opener: Opener): Opener {
  return {
    ...opener,
    when(value) {
      const prototype = prototypeOf(value);
      return prototype !== Object.prototype && prototype !== Array.prototype && opener.when(value);
    },
  };
}

export const BUILT_IN_OPENERS: readonly Opener[] = [
  ...WEB_OPENERS,
  ...NODE_OPENERS,
  immutableOpener,
  mobxOpener,
].map(forInstances);
