// The rows that an object has when it is opened.
import { types } from 'node:util';
import type { Children, Kind } from '../tree/node.js';
import { concatenated, labelKey, listOf } from '../tree/nodes.js';
import {
  bytesOf,
  elementChildren,
  isIndexName,
  lengthOf,
  mapChildren,
  setChildren,
} from './collections.js';
import { listenersByEvent, LISTENER_FIELDS } from './openers/node-objects.js';
import { privateFields } from './private-fields.js';
import {
  classGetterNames,
  enumerableNames,
  enumerableSymbols,
  propertyChildren,
  type Owner,
  type PropertyName,
} from './properties.js';
import type { Reader } from './reader.js';
import { slotContents, type Contents } from './slots.js';

/** Listing the keys of a longer array costs as much as its elements: `@` finds its other keys. */
export const LONGEST_KEY_LISTING = 1000;

const ERROR_FIELDS = ['message', 'stack', 'cause', 'errors'];

/** The number of elements, for objects that have an own key for each. */
export function indexedLength(object: object): number | undefined {
  if (Array.isArray(object) || types.isTypedArray(object)) return lengthOf(object);
  return types.isStringObject(object) ? object.length : undefined;
}

/** The own properties that are rows without `@`. */
export function shownNames(object: object, kind: Kind): PropertyName[] {
  const length = indexedLength(object);
  if (length !== undefined) {
    if (length > LONGEST_KEY_LISTING) return enumerableSymbols(object);
    return enumerableNames(object).filter((name) => !isIndexName(name));
  }
  // Node tags promises with symbols for its async hooks.
  if (types.isPromise(object)) return Object.keys(object);
  const names = enumerableNames(object);
  if (kind === 'error') {
    return [...new Set([...ERROR_FIELDS.filter((name) => Object.hasOwn(object, name)), ...names])];
  }
  return listenersByEvent(object) ? names.filter((name) => !LISTENER_FIELDS.has(name)) : names;
}

export function elementsOf(reader: Reader, owner: Owner, kind: Kind): Children | undefined {
  switch (kind) {
    case 'array':
      return elementChildren(reader, owner);
    case 'bytes':
      return elementChildren(reader, { ...owner, target: bytesOf(owner.target) });
    case 'map':
      return mapChildren(reader, owner.target);
    case 'set':
      return setChildren(reader, owner.target);
    default:
      return undefined;
  }
}

/** Rows that belong to an instance without being its data: private fields, getters, listeners. */
function classRows(reader: Reader, owner: Owner, kind: Kind): Children {
  const { target } = owner;
  const rows = privateFields(target).map(({ name, value }) =>
    reader.node(value, { kind: 'private', name }, { aside: true }),
  );
  const listeners = listenersByEvent(target);
  if (listeners) rows.push(reader.node(listeners, labelKey('[[Listeners]]'), { aside: true }));
  // Buffer's own getters are deprecated aliases.
  const getters = kind === 'bytes' ? [] : classGetterNames(target);
  return concatenated(listOf(rows), propertyChildren(reader, owner, getters, true));
}

export function contentsOf(reader: Reader, owner: Owner, kind: Kind): Contents & { size?: number } {
  const { target } = owner;
  if (kind === 'object' && Reflect.getPrototypeOf(target) === Object.prototype) {
    return { children: propertyChildren(reader, owner, enumerableNames(target)) };
  }
  const slots = slotContents(reader, target);
  const elements = slots?.children ?? elementsOf(reader, owner, kind);
  // A collection's own properties are not among its elements.
  const fields = propertyChildren(reader, owner, shownNames(target, kind), elements !== undefined);
  const rest = concatenated(fields, classRows(reader, owner, kind));
  if (!elements) return { children: rest };
  const size = Array.isArray(target) ? target.length : elements.count;
  return { ...slots, size, children: concatenated(elements, rest) };
}
