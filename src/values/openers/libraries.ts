import { types } from 'node:util';
import { pureValue } from '../inspector.js';
import type { Opener } from '../opener.js';
import { unwrapProxies } from '../proxies.js';
import { inheritedData, isObject, ownData } from '../reflect.js';

// A lazy Seq is left out: iterating it runs the program's callbacks.
const IMMUTABLE_TYPES = ['Record', 'Map', 'Set', 'List', 'Stack'];

const hasMark = (value: object, mark: string) =>
  inheritedData(value, `@@__IMMUTABLE_${mark.toUpperCase()}__@@`) === true;

const immutableType = (value: object) => IMMUTABLE_TYPES.find((type) => hasMark(value, type));

export const immutableOpener: Opener<Iterable<never>> = {
  when: (value) => immutableType(value) !== undefined,
  type: (value) => `Immutable.${immutableType(value)}`,
  children(value) {
    const type = immutableType(value);
    if (type === 'Record') return Object.fromEntries(value);
    if (type === 'Map') return new Map(value);
    return type === 'Set' ? new Set(value) : [...value];
  },
};

function administrationOf(value: object): object | undefined {
  const target = unwrapProxies(value);
  if (!target) return undefined;
  const symbols = Object.getOwnPropertySymbols(target);
  const mark = symbols.find(({ description }) => description === 'mobx administration');
  const administration = mark && ownData(target, mark);
  return isObject(administration) ? administration : undefined;
}

/** Production builds of MobX rename their fields, so the store is found by its type. */
function firstField<Field>(object: object, test: (field: unknown) => field is Field) {
  return Object.keys(object)
    .map((name) => ownData(object, name))
    .find((field): field is Field => !types.isProxy(field) && test(field));
}

/** MobX keeps the contents of its arrays, maps and sets aside. Its objects have getters. */
function mobxContents(value: object): object | undefined {
  if (types.isProxy(value)) {
    const administration = Array.isArray(unwrapProxies(value)) && administrationOf(value);
    return administration ? firstField(administration, Array.isArray) : undefined;
  }
  if (inheritedData(value, 'isMobXObservableSet')) return firstField(value, types.isSet);
  if (!inheritedData(value, 'isMobXObservableMap')) return undefined;
  const boxes = (firstField(value, types.isMap) ?? []) as Map<unknown, { get(): unknown }>;
  const unboxed = pureValue(() => [...boxes].map(([key, box]) => [key, box.get()]));
  return unboxed ? new Map(unboxed as [unknown, unknown][]) : boxes;
}

export const mobxOpener: Opener<object> = {
  when: (value) => mobxContents(value) !== undefined,
  type(value) {
    if (types.isProxy(value)) return 'ObservableArray';
    return inheritedData(value, 'isMobXObservableSet') ? 'ObservableSet' : 'ObservableMap';
  },
  children: (value) => mobxContents(value)!,
};
