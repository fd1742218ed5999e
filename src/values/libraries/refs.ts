// Boxes that hold one reactive value: Vue's refs and Preact's signals. Reading `.value` would
// subscribe the running effect, and recompute.
import { pureValue } from '../inspector.js';
import type { LibraryOpener } from '../library-opener.js';
import { inheritedData, ownData } from '../reflect.js';
import { hasOwn } from './marks.js';

/** An opener for a box whose `value` is known. */
export function boxOpener(
  type: string,
  read: (box: object) => unknown,
  accessor?: string,
): Omit<LibraryOpener<object>, 'when'> {
  return {
    type: () => type,
    fields: (box) => [{ name: 'value', read: () => read(box), accessor }],
    holds: read,
    data: (box) => read(box) ?? null,
  };
}

const isVueRef = (value: object) => inheritedData(value, '__v_isRef') === true;

/** In a list, so that `undefined` can be told from a value that could not be read. */
function harmlessValue(box: object): [unknown] | undefined {
  return pureValue(() => [(box as { value: unknown }).value]) as [unknown] | undefined;
}

export const REF_OPENERS: readonly LibraryOpener<object>[] = [
  {
    mark: '__v_isRef',
    when: (value) => isVueRef(value) && hasOwn(value, '_value', '_rawValue'),
    ...boxOpener('Ref', (ref) => ownData(ref, '_value')),
  },
  // A computed ref is up to date if reading it changes nothing.
  {
    mark: '__v_isRef',
    when: (value) => isVueRef(value) && harmlessValue(value) !== undefined,
    ...boxOpener('Ref', (ref) => harmlessValue(ref)?.[0]),
  },
  {
    mark: '__v_isRef',
    when: isVueRef,
    type: () => 'Ref',
    preview: () => 'not computed',
    fields: () => ['value'],
  },
  {
    mark: 'brand',
    when: (value) =>
      inheritedData(value, 'brand') === Symbol.for('preact-signals') &&
      harmlessValue(value) !== undefined,
    ...boxOpener('Signal', (signal) => harmlessValue(signal)?.[0]),
  },
];
