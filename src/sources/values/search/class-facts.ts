// What a search needs to know of a class, to read its instances without making nodes of them.
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { orUndefined } from '#core/errors.js';
import type { Kind } from '#core/tree/node.js';
import { objectKind, objectType } from '../classify.js';
import { isEmitter } from '../contents/listeners.js';
import { privateNames } from '../contents/private-fields.js';
import { classMembers, type PropertyName } from '../contents/properties.js';
import { describersOf, hasOwnDescriber, type Describer } from '../describers.js';
import { findLibraryOpener } from '../openers/library-lookup.js';
import { findOpener } from '../openers/opener-reading.js';
import type { Reader } from '../reader.js';
import {
  extendsBuiltIn,
  findDescriptor,
  getterOf,
  hasProxyInChain,
  inheritedData,
  inheritsFrom,
  isInstance,
  isPrototype,
  type Getter,
  isOfThisRealm,
} from '../reflect.js';
import { LABEL } from '../labelled.js';
import { holdsData } from '../contents/contents.js';

/** The facts about objects that are *ordinary*: their rows are just their elements and members. */
export interface ClassFacts {
  readonly kind: Kind;
  /** Its name, if the row shows that. */
  readonly typeTexts: readonly string[];
  /** The names of the rows that come from the class, and the values of its tags. */
  readonly memberTexts: readonly string[];
  readonly getters: readonly Getter[];
  readonly describers: readonly Describer[];
  readonly privateNames: readonly string[];
}

const MAX_DISTINCT_FIELD_COUNT = 200;
const ORDINARY_KINDS = new Set<Kind>(['object', 'array', 'map', 'set']);

function hasSlots(object: object): boolean {
  if (types.isPromise(object) || types.isWeakMap(object) || types.isWeakSet(object)) return true;
  return (
    types.isBoxedPrimitive(object) || ArrayBuffer.isView(object) || inheritsFrom(object, 'WeakRef')
  );
}

function hasLibraryOpener(object: object): boolean {
  const owner = { target: object, receiver: object };
  return orUndefined(() => findLibraryOpener(owner) !== undefined) ?? true;
}

function factsOf(reader: Reader, object: object): ClassFacts | undefined {
  if (hasProxyInChain(object) || hasSlots(object) || isEmitter(object)) return undefined;
  const kind = objectKind(object);
  if (!ORDINARY_KINDS.has(kind) || hasLibraryOpener(object)) return undefined;
  // `Object.create(Map.prototype)` is no Map, and must not stand for those that are.
  if (kind === 'object' && extendsBuiltIn(object)) return undefined;
  const describers = kind === 'object' && isInstance(object) ? describersOf(reader, object) : [];
  if (describers.some(({ method }) => reader.trusted.has(method))) return undefined;
  const privates = privateNames(object);
  const { getters: getterNames, tags: allTags } = classMembers(object);
  const tags = kind === 'object' ? allTags : [];
  const prototype = Reflect.getPrototypeOf(object)!;
  const type = objectType(object, kind);
  return {
    kind,
    typeTexts: type === 'Object' || type === 'Array' ? [] : [type],
    memberTexts: [
      ...privates,
      ...getterNames,
      ...tags.flatMap((name) => [name, inheritedData(prototype, name) as string]),
    ],
    getters: getterNames.flatMap((name) => getterOf(findDescriptor(prototype, name)) ?? []),
    describers,
    privateNames: privates,
  };
}

/** Whether something of the object's own sets it apart from the rest of its class. */
function isExceptional(object: object, prototype: object | null): boolean {
  if (Object.hasOwn(object, LABEL) || Object.hasOwn(object, Symbol.toStringTag)) return true;
  if (prototype === Array.prototype) return !Array.isArray(object);
  if (prototype === Object.prototype || prototype === null) {
    // Libraries mark their plain objects with symbols.
    const isMarked = Object.getOwnPropertySymbols(object).length > 0 || prototype === null;
    return (
      typeof object === 'function' ||
      Array.isArray(object) ||
      (isMarked && hasLibraryOpener(object))
    );
  }
  return hasOwnDescriber(object) || (Object.hasOwn(object, 'constructor') && isPrototype(object));
}

/** Only a describer can reach its state, so its rows come from that. */
function isOpaque(object: object, names: readonly PropertyName[], facts: ClassFacts): boolean {
  return facts.describers.length > 0 && facts.memberTexts.length === 0 && !holdsData(object, names);
}

const FUNCTION_KEYS = new Set<PropertyKey>(['length', 'name', 'prototype', 'arguments', 'caller']);

/** Whether it is a function to which nothing was added, not even a library's mark. */
function hasNoMembers(object: object): boolean {
  if (typeof object !== 'function' || !isOfThisRealm(object)) return false;
  const hasOnlyStandardKeys = Reflect.ownKeys(object).every((key) => FUNCTION_KEYS.has(key));
  return hasOnlyStandardKeys && privateNames(object).length === 0;
}

/** By number of fields. An element is `null` where such an object is not ordinary. */
type FactsOfClass = (ClassFacts | null | undefined)[];

const newFactsOfClass = (): FactsOfClass => [];

/** Works the facts out once for each class and number of fields, as an opener may look at the fields. */
export class ClassCatalogue {
  readonly #reader: Reader;
  readonly #known = new Map<object | null, FactsOfClass>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  /** Whether it is a function whose row has only its text. */
  isBareFunction(object: object, names: readonly PropertyName[]): boolean {
    if (names.length > 0 || !hasNoMembers(object) || findOpener(this.#reader, object)) return false;
    // The program may have given getters to all functions.
    return classMembers(object).getters.length === 0;
  }

  /** `undefined` if the object is not ordinary. It must not be a proxy. */
  factsOf(object: object, names: readonly PropertyName[]): ClassFacts | undefined {
    const prototype = Reflect.getPrototypeOf(object);
    if (isExceptional(object, prototype) || findOpener(this.#reader, object)) return undefined;
    const known = cached(this.#known, prototype, newFactsOfClass);
    const isPlain = !prototype || prototype === Object.prototype || prototype === Array.prototype;
    const fieldCount = isPlain ? 0 : Math.min(names.length, MAX_DISTINCT_FIELD_COUNT);
    if (known[fieldCount] === undefined) {
      // The fields of one plain object say nothing about the others.
      known[fieldCount] = factsOf(this.#reader, isPlain ? blankLike(object) : object) ?? null;
    }
    const facts = known[fieldCount];
    if (!facts || isOpaque(object, names, facts)) return undefined;
    return isPlain || facts.kind === 'object' || objectKind(object) === facts.kind
      ? facts
      : undefined;
  }
}

function blankLike(object: object): object {
  return Array.isArray(object) ? [] : (Object.create(Reflect.getPrototypeOf(object)) as object);
}
