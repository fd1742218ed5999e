// The rows that an object has when it is opened.
import { types } from 'node:util';
import type { Children, Kind } from '#core/tree/node.js';
import { concatenated, listOf } from '#core/tree/nodes.js';
import {
  bytesOf,
  elementChildren,
  isIndexName,
  lengthOf,
  mapChildren,
  setChildren,
} from './collections.js';
import { foldingGetters } from './groups.js';
import { isEmitterInternal, isEmitter, listenerRow } from './listeners.js';
import { privateFields } from './private-fields.js';
import {
  classGetterNames,
  classTagNames,
  enumerableNames,
  enumerableSymbols,
  propertyChildren,
  type Owner,
  type PropertyName,
} from './properties.js';
import type { Reader } from '../reader.js';
import { ownData, ownDescriptor } from '../reflect.js';
import { slotContents, type Contents } from './slots.js';

/** Listing an array's keys visits every element. Above this length, only `@` shows other keys. */
export const MAX_KEY_LISTING_LENGTH = 1000;

/** `error` and `suppressed` are those of a SuppressedError. */
const ERROR_FIELDS = ['message', 'stack', 'cause', 'errors', 'error', 'suppressed'];

/** The number of elements, for objects that have an own key for each. */
export function indexedLength(object: object): number | undefined {
  if (Array.isArray(object) || types.isTypedArray(object)) return lengthOf(object);
  return types.isStringObject(object) ? object.length : undefined;
}

/** The own properties that count as the object's data. */
function dataNames(object: object, kind: Kind): PropertyName[] {
  const length = indexedLength(object);
  if (length !== undefined) {
    if (length > MAX_KEY_LISTING_LENGTH) return enumerableSymbols(object);
    return enumerableNames(object).filter((name) => !isIndexName(name));
  }
  // Node tags promises with symbols for its async hooks.
  if (types.isPromise(object)) return Object.keys(object);
  const names = enumerableNames(object);
  if (kind === 'error') {
    return [...new Set([...ERROR_FIELDS.filter((name) => Object.hasOwn(object, name)), ...names])];
  }
  return isEmitter(object) ? names.filter((name) => !isEmitterInternal(name)) : names;
}

/** An error's non-enumerable details. Libraries often hide them to keep logs short. */
function hiddenErrorNames(object: object, kind: Kind): string[] {
  if (kind !== 'error') return [];
  const shown = new Set(['name', ...ERROR_FIELDS, ...Object.keys(object)]);
  return Object.getOwnPropertyNames(object).filter(
    (name) =>
      !shown.has(name) && !name.startsWith('_') && typeof ownData(object, name) !== 'function',
  );
}

/** The own properties that are rows without `@`. */
export function shownNames(object: object, kind: Kind): PropertyName[] {
  return [...dataNames(object, kind), ...hiddenErrorNames(object, kind)];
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

/** The rows of an instance's private fields, and of the tags that its class gives it. */
function classFields(reader: Reader, owner: Owner, kind: Kind): Children {
  const fields = privateFields(owner.target, reader.ahead).map(({ name, value }) =>
    reader.node(value, { kind: 'private', name }, { isMetadata: true }),
  );
  const tags = kind === 'object' ? classTagNames(owner.target) : [];
  return concatenated(listOf(fields), propertyChildren(reader, owner, tags, true));
}

/** Whether JSON would have anything of these properties. */
export function holdsData(object: object, names: readonly PropertyName[]): boolean {
  return names.some((name) => {
    const field = typeof name === 'string' && ownDescriptor(object, name);
    if (!field) return false;
    return !('value' in field) || (field.value !== undefined && typeof field.value !== 'function');
  });
}

export function contentsOf(reader: Reader, owner: Owner, kind: Kind): Contents {
  const { target } = owner;
  if (kind === 'object' && Reflect.getPrototypeOf(target) === Object.prototype) {
    const members = { own: enumerableNames(target), classGetters: [] };
    return foldingGetters(reader, owner, members, ({ own }) =>
      propertyChildren(reader, owner, own),
    );
  }
  const slots = slotContents(reader, target);
  const elements = slots?.children ?? elementsOf(reader, owner, kind);
  const ofClass = classFields(reader, owner, kind);
  const extras = concatenated(
    propertyChildren(reader, owner, hiddenErrorNames(target, kind), true),
    isEmitter(target) ? concatenated(ofClass, listenerRow(reader, target)) : ofClass,
  );
  const members = {
    own: dataNames(target, kind),
    // Buffer's own getters are deprecated aliases.
    classGetters: kind === 'bytes' ? [] : classGetterNames(target),
  };
  const rest = foldingGetters(reader, owner, members, ({ own, classGetters }) => {
    // A collection's own properties are not among its elements.
    const fields = propertyChildren(reader, owner, own, elements !== undefined);
    const getters = propertyChildren(reader, owner, classGetters, true);
    return concatenated(concatenated(fields, extras), getters);
  });
  if (!elements) {
    const hidden = concatenated(
      ofClass,
      propertyChildren(reader, owner, members.classGetters, true),
    );
    const mayLackFields = kind === 'object' && !types.isModuleNamespaceObject(target);
    const lacksFields = mayLackFields && !holdsData(target, members.own);
    const unwritten = lacksFields ? propertyChildren(reader, owner, members.own, true) : undefined;
    const { children, previewed, unfolded, size } = rest;
    return { children, previewed, unfolded, size, hidden, lacksFields, unwritten };
  }
  const size = Array.isArray(target) ? target.length : elements.count;
  return { ...slots, size, children: concatenated(elements, rest.children) };
}
