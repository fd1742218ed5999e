// MobX keeps each value in a box, beside the object. Reading through the object would subscribe the
// running reaction. Production builds rename their fields, so the stores are found by their type.
import { types } from 'node:util';
import { pureValue } from '../inspector/pure-calls.js';
import type { Field, LibraryOpener } from '../openers/library-opener.js';
import { classGetterNames } from '../contents/properties.js';
import { inheritedData, isObject, ownData, symbolData } from '../reflect.js';
import { callLibrary, flagged, hasMethods } from '../openers/marks.js';
import { boxOpener } from './refs.js';

type Boxes = Map<unknown, object>;

function administrationOf(value: object): object | undefined {
  const administration = symbolData(value, 'mobx administration');
  return isObject(administration) ? administration : undefined;
}

function firstField<Found>(object: object | undefined, test: (field: unknown) => field is Found) {
  return Object.keys(object ?? {})
    .map((name) => ownData(object!, name))
    .find((field): field is Found => !types.isProxy(field) && test(field));
}

const isBox = (value: object) => inheritedData(value, 'isMobXObservableValue') === true;

function unbox(box: object): unknown {
  if (hasMethods(box, 'raw')) return callLibrary(box, 'raw');
  return pureValue(() => (box as { get(): unknown }).get());
}

const boxesOf = (store: object | undefined) => firstField(store, types.isMap) as Boxes | undefined;

/** A computed value has no box. It stays a getter, which runs if that is harmless. */
function objectFields(object: object): Field[] {
  const boxes = boxesOf(administrationOf(object))!;
  const boxed = [...boxes.keys()].filter((name) => typeof name === 'string');
  const names = new Set([...Object.keys(object), ...boxed, ...classGetterNames(object)]);
  return [...names].map((name) => {
    const box = boxes.get(name);
    return box && isBox(box) ? { name, read: () => unbox(box) } : name;
  });
}

export const MOBX_OPENERS: readonly LibraryOpener<object>[] = [
  { ...flagged('isMobXObservableValue'), ...boxOpener('ObservableValue', unbox, '.get()') },
  {
    ...flagged('isMobXObservableSet'),
    type: () => 'ObservableSet',
    children: (set) => firstField(set, types.isSet)!,
  },
  {
    ...flagged('isMobXObservableMap'),
    type: () => 'ObservableMap',
    children: (map) => new Map(Array.from(boxesOf(map)!, ([key, box]) => [key, unbox(box)])),
  },
  {
    isForProxies: true,
    when: (value) => Array.isArray(value) && administrationOf(value) !== undefined,
    type: () => 'ObservableArray',
    children: (array) => firstField<unknown[]>(administrationOf(array), Array.isArray)!,
  },
  {
    when: (value) => boxesOf(administrationOf(value)) !== undefined,
    note: 'observable',
    fields: objectFields,
  },
];
