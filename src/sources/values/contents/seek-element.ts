// Lets a search skip the primitives of a list without making rows for them.
import type { Task } from '#core/task.js';
import type { Needle } from '#core/tree/node.js';
import { escapeRegExp } from '#core/search/pattern.js';
import { primitiveText } from '../classify.js';
import { isObject } from '../reflect.js';
import { cached } from '#core/cached.js';

const ELEMENTS_PER_STEP = 2048;
const NUMBER_CHARACTERS = /^[\d.+\-eNaInfity]+$/iu;

const matchers = new WeakMap<Needle, RegExp>();

export function matcherOf(needle: Needle): RegExp {
  const compile = () =>
    new RegExp(needle.texts.map(escapeRegExp).join('|'), needle.ignoreCase ? 'iu' : 'u');
  return cached(matchers, needle, compile);
}

export function mayBeInNumber({ texts }: Needle): boolean {
  return texts.some((text) => NUMBER_CHARACTERS.test(text));
}

/** The `seek` of an array or typed array that has a row for each of its `length` elements. */
export function elementSeeker(list: object, length: number) {
  const holdsNumbers = ArrayBuffer.isView(list);

  function mayMatch(index: number, matcher: RegExp): boolean {
    if (holdsNumbers) return matcher.test(primitiveText((list as Uint8Array)[index]));
    const descriptor = Reflect.getOwnPropertyDescriptor(list, index);
    if (!descriptor || !('value' in descriptor) || isObject(descriptor.value)) return true;
    return matcher.test(primitiveText(descriptor.value));
  }

  return function* (needle: Needle, from: number, direction: 1 | -1): Task<number> {
    if (holdsNumbers && !mayBeInNumber(needle)) return -1;
    const matcher = matcherOf(needle);
    for (let index = from; index >= 0 && index < length; index += direction) {
      if (mayMatch(index, matcher)) return index;
      if (index % ELEMENTS_PER_STEP === 0) yield { label: 'Searching', done: index, total: length };
    }
    return -1;
  };
}
