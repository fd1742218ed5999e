// What a search needs to know of a class, to read its instances without making nodes of them.
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { orUndefined } from '#core/errors.js';
import type { Kind } from '#core/tree/node.js';
import { objectKind, objectType } from '../classify.js';
import { isEmitter } from '../contents/listeners.js';
import { privateNames } from '../contents/private-fields.js';
import { classGetterNames, classTagNames } from '../contents/properties.js';
import { describersOf, hasOwnDescriber, type Describer } from '../describers.js';
import { findLibraryOpener } from '../openers/library-lookup.js';
import { findOpener } from '../openers/opener-reading.js';
import type { Reader } from '../reader.js';
import {
  findDescriptor,
  getterOf,
  hasProxyInChain,
  inheritedData,
  inheritsFrom,
  isInstance,
  isPrototype,
  type Getter,
} from '../reflect.js';

/** The facts about objects that are *ordinary*: their rows are just their elements and members. */
export interface ClassFacts {
  readonly kind: Kind;
  /** Its name, if the row shows that. */
  readonly typeTexts: readonly string[];
  /** The names of the rows that come from the class, and the values of its tags. */
  readonly memberTexts: readonly string[];
  readonly getters: readonly Getter[];
  readonly describers: readonly Describer[];
  readonly hasPrivateFields: boolean;
}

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
  const describers = kind === 'object' && isInstance(object) ? describersOf(reader, object) : [];
  if (describers.some(({ method }) => reader.trusted.has(method))) return undefined;
  const [privates, getterNames] = [privateNames(object), classGetterNames(object)];
  const tags = kind === 'object' ? classTagNames(object) : [];
  const type = objectType(object, kind);
  return {
    kind,
    typeTexts: type === 'Object' || type === 'Array' ? [] : [type],
    memberTexts: [
      ...privates,
      ...getterNames,
      ...tags.flatMap((name) => [name, inheritedData(object, name) as string]),
    ],
    getters: getterNames.flatMap((name) => getterOf(findDescriptor(object, name)) ?? []),
    describers,
    hasPrivateFields: privates.length > 0,
  };
}

/** Works the facts out once for each class and number of fields, since openers go by fields too. */
export class ClassCatalogue {
  readonly #reader: Reader;
  readonly #known = new Map<object | null, { readonly facts: ClassFacts | undefined }[]>();

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  /** `undefined` if the object is not ordinary. It must not be a proxy. */
  factsOf(object: object, fieldCount: number): ClassFacts | undefined {
    const reader = this.#reader;
    if (Object.getOwnPropertySymbols(object).length > 0 || findOpener(reader, object))
      return undefined;
    const prototype = Reflect.getPrototypeOf(object);
    const isPlain = prototype === Object.prototype || prototype === Array.prototype;
    if (
      !isPlain &&
      (hasOwnDescriber(object) || (Object.hasOwn(object, 'constructor') && isPrototype(object)))
    )
      return undefined;
    // An array that is read as an object would be searched wrongly, and the reverse.
    if (isPlain && Array.isArray(object) !== (prototype === Array.prototype)) return undefined;
    const byFieldCount = cached(this.#known, prototype, () => []);
    const shape = isPlain ? 0 : Math.min(fieldCount, MAX_DISTINCT_FIELD_COUNT);
    return (byFieldCount[shape] ??= {
      facts: factsOf(reader, isPlain ? blankLike(object) : object),
    }).facts;
  }
}

const MAX_DISTINCT_FIELD_COUNT = 200;

const blankLike = (object: object) => (Array.isArray(object) ? [] : {});
