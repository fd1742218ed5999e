// Boxes that hold one reactive value: Vue's refs, RxJS's subjects and Preact's signals.
// Reading `.value` would subscribe the running effect, and recompute.
import { pureValue } from '../inspector/pure-calls.js';
import type { LibraryOpener } from '../openers/library-opener.js';
import { inheritedData, ownData } from '../reflect.js';
import { hasOwn } from '../openers/marks.js';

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

/** The value is boxed in an array, to tell `undefined` from a value that could not be read. */
function readValuePurely(box: object): [unknown] | undefined {
  return pureValue(() => [(box as { value: unknown }).value]) as [unknown] | undefined;
}

/** A computed ref's record of which version of a dependency it has read. */
interface Link {
  readonly version: number;
  readonly dep: { readonly version: number; readonly computed?: Computed };
  readonly nextDep?: Link;
}

interface Computed {
  readonly dep: { readonly version: number };
  readonly deps?: Link;
}

function isUpToDate({ dep, deps }: Computed): boolean {
  for (let link = deps; link; link = link.nextDep) {
    if (link.version !== link.dep.version) return false;
    if (link.dep.computed && !isUpToDate(link.dep.computed)) return false;
  }
  return dep.version > 0;
}

function hasCurrentValue(ref: object): boolean {
  if (hasOwn(ref, '_value', '_rawValue')) return true;
  return hasOwn(ref, '_value', 'depsTail') && isUpToDate(ref as Computed);
}

export const REF_OPENERS: readonly LibraryOpener<object>[] = [
  {
    mark: '__v_isRef',
    when: (value) => isVueRef(value) && hasCurrentValue(value),
    ...boxOpener('Ref', (ref) => ownData(ref, '_value')),
  },
  // What `toRef` and `customRef` make.
  {
    mark: '__v_isRef',
    when: (value) => isVueRef(value) && readValuePurely(value) !== undefined,
    ...boxOpener('Ref', (ref) => readValuePurely(ref)?.[0]),
  },
  {
    mark: '__v_isRef',
    when: isVueRef,
    type: () => 'Ref',
    preview: () => 'not up to date',
    fields: () => ['value'],
  },
  {
    mark: 'asObservable',
    when: (value) => hasOwn(value, '_value', 'observers', 'isStopped'),
    holds: (subject) => ownData(subject, '_value'),
  },
  {
    mark: 'brand',
    when: (value) =>
      inheritedData(value, 'brand') === Symbol.for('preact-signals') &&
      readValuePurely(value) !== undefined,
    ...boxOpener('Signal', (signal) => readValuePurely(signal)?.[0]),
  },
];
