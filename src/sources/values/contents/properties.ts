// Properties as rows. A getter runs only if V8 proves it pure, or when the user asks.
import { types } from 'node:util';
import type { Children, Key, Node } from '#core/tree/node.js';
import { noticeNode, propertyKey } from '#core/tree/nodes.js';
import { hasInspector } from '../inspector/inspector.js';
import { runPure } from '../inspector/pure-calls.js';
import { provenCall } from '../proven-calls.js';
import type { Reader } from '../reader.js';
import {
  findDescriptor,
  getterOf,
  inheritedData,
  isEnumerable,
  isNative,
  ownDescriptor,
  ownKeys,
  prototypeChain,
  type Getter,
  prototypeOf,
} from '../reflect.js';
import { thrownNode } from '../thrown.js';
import { cached } from '#core/cached.js';

export type PropertyName = string | symbol;

/** Where properties are looked up, and the `this` of their getters. They differ under a proxy. */
export interface Owner {
  readonly target: object;
  readonly receiver: object;
}

function keyOfProperty(name: PropertyName): Key {
  return typeof name === 'symbol' ? { kind: 'symbol', symbol: name } : propertyKey(name);
}

function getterNode(
  reader: Reader,
  key: Key,
  getter: Getter,
  self: object,
  isMetadata: boolean,
): Node {
  const traits = { isMetadata, computed: true, note: 'getter' };
  // Only a class's getter is metadata, and only that is the same function for the next object.
  const call = { fn: getter, receiver: self, parameters: [] };
  const outcome = isMetadata ? provenCall(reader, call) : runPure(getter, self);
  if (outcome && 'value' in outcome) return reader.node(outcome.value, key, traits);
  if (outcome) return thrownNode(reader, outcome.thrown, key, isMetadata);
  const reason = hasInspector() ? 'may have effects' : 'not run';
  return {
    ...noticeNode(key, `getter, ${reason}`),
    isMetadata,
    *activate() {
      try {
        return reader.node(getter.call(self), key, traits);
      } catch (thrown) {
        return thrownNode(reader, thrown, key, isMetadata);
      }
    },
  };
}

export function descriptorNode(
  reader: Reader,
  key: Key,
  descriptor: PropertyDescriptor | undefined,
  receiver: object,
  isMetadata = false,
): Node {
  if (!descriptor) return noticeNode(key, 'deleted');
  if ('value' in descriptor) {
    return reader.node(descriptor.value, key, isMetadata ? { isMetadata } : undefined);
  }
  const getter = getterOf(descriptor);
  if (!getter) return { ...noticeNode(key, 'setter only'), isMetadata };
  return getterNode(reader, key, getter, receiver, isMetadata);
}

/** Rows for the named properties, own or inherited. */
export function propertyChildren(
  reader: Reader,
  { target, receiver }: Owner,
  names: readonly PropertyName[],
  isMetadata = false,
): Children {
  const read = (index: number, runsGetters: boolean): Node => {
    const name = names[index]!;
    const key = keyOfProperty(name);
    try {
      const descriptor = findDescriptor(target, name);
      if (!runsGetters && getterOf(descriptor)) return { ...noticeNode(key, '(…)'), isMetadata };
      return descriptorNode(reader, key, descriptor, receiver, isMetadata);
    } catch (thrown) {
      // A module's export throws until it is initialised.
      return thrownNode(reader, thrown, key, isMetadata);
    }
  };
  return {
    count: names.length,
    at: (index) => read(index, true),
    glance: (index) => read(index, false),
  };
}

export function enumerableSymbols(object: object): symbol[] {
  const symbols = Object.getOwnPropertySymbols(object);
  return symbols.length > 0 ? symbols.filter((symbol) => isEnumerable(object, symbol)) : symbols;
}

export function enumerableNames(object: object): PropertyName[] {
  if (types.isModuleNamespaceObject(object)) return Object.getOwnPropertyNames(object);
  const names: PropertyName[] = Object.keys(object);
  const symbols = enumerableSymbols(object);
  return symbols.length > 0 ? names.concat(symbols) : names;
}

const TAG_NAMES = ['_tag', 'type', 'kind'];

/** The engine's own getters (`size`, `__proto__`) repeat what the row says, so they are left out. */
function declaredGetters(prototype: object): string[] {
  if (Array.isArray(prototype) || ArrayBuffer.isView(prototype)) return [];
  return ownKeys(prototype).filter((name): name is string => {
    const getter = getterOf(ownDescriptor(prototype, name));
    return typeof name === 'string' && getter !== undefined && !isNative(getter);
  });
}

interface ClassMembers {
  readonly tags: readonly string[];
  readonly getters: readonly string[];
}

const NO_MEMBERS: ClassMembers = { tags: [], getters: [] };
const membersByPrototype = new WeakMap<object, ClassMembers>();

export function classMembers(object: object): ClassMembers {
  const prototype = prototypeOf(object);
  if (!prototype) return NO_MEMBERS;
  return cached(membersByPrototype, prototype, () => ({
    tags: TAG_NAMES.filter((name) => typeof inheritedData(prototype, name) === 'string'),
    getters: [...new Set(prototypeChain(object).flatMap(declaredGetters))],
  }));
}

/** Fields that say what an object is, where its class has them: `Some.prototype._tag = 'Some'`. */
export function classTagNames(object: object): string[] {
  return classMembers(object).tags.filter((name) => !Object.hasOwn(object, name));
}

/** The getters of the object's classes that no own property hides. */
export function classGetterNames(object: object): string[] {
  return classMembers(object).getters.filter((name) => !Object.hasOwn(object, name));
}
