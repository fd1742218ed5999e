// The data of an instance that has no enumerable fields. The first of these that gives some data is
// used: its `toJSON`, its getters, its private fields, its description.
import { types } from 'node:util';
import { asFields, fieldNameOf } from '#core/tree/hidden-rows.js';
import type { Children, Key, Node } from '#core/tree/node.js';
import {
  containerNode,
  glanceAt,
  listOf,
  noticeNode,
  propertyKey,
  glanceAtAll,
} from '#core/tree/nodes.js';
import { classGetterNames, classTagNames, type Owner } from './contents/properties.js';
import { provenData } from './proven-calls.js';
import type { Reader } from './reader.js';
import {
  findDescriptor,
  getterOf,
  inheritedData,
  isInstance,
  isObject,
  prototypeOf,
  storedValues,
  isPlainContainer,
} from './reflect.js';
import type { SelfDescription } from './self-description.js';
import { thrownNode } from './thrown.js';

export interface Instance {
  readonly owner: Owner;
  readonly key: Key;
  readonly type: string;
  readonly hidden: Children;
  readonly description: SelfDescription;
}

const GETTER_NOTE = 'getter';

function getterField(reader: Reader, { target, receiver }: Owner, name: string): Node {
  const key = propertyKey(name);
  const fn = getterOf(findDescriptor(target, name));
  const outcome = fn && provenData(reader, { fn, receiver, parameters: [] });
  if (!outcome) return { ...noticeNode(key, 'getter, may have effects'), isMetadata: true };
  if ('thrown' in outcome) return thrownNode(reader, outcome.thrown, key, true);
  return reader.node(outcome.value, key, { note: GETTER_NOTE });
}

function recordOf({ key, type }: Instance, count: number, read: (index: number) => Node): Node {
  const fields: Node[] = [];
  const at = (index: number) => (fields[index] ??= read(index));
  function value(): object {
    const all = Array.from({ length: count }, (_, index) => at(index));
    const written = all.filter(({ isMetadata }) => !isMetadata);
    return Object.fromEntries(written.map((field) => [fieldNameOf(field.key), field.value()]));
  }
  return { ...containerNode(key, 'object'), type, children: { count, at }, value };
}

const isData = ({ isMetadata, kind }: Node) =>
  !isMetadata && kind !== 'function' && kind !== 'undefined';

function hasData({ children }: Node, from = 0): boolean {
  for (let index = from; index < children!.count; index++) {
    if (isData(children!.at(index))) return true;
  }
  return false;
}

function ofMembers(reader: Reader, instance: Instance): Node | undefined {
  const { target } = instance.owner;
  const tags = classTagNames(target).map((name) =>
    reader.node(inheritedData(target, name), propertyKey(name)),
  );
  const getters = classGetterNames(target);
  const ofGetters = recordOf(instance, tags.length + getters.length, (index) =>
    index < tags.length
      ? tags[index]!
      : getterField(reader, instance.owner, getters[index - tags.length]!),
  );
  if (hasData(ofGetters, tags.length)) return ofGetters;
  const privates = glanceAtAll(instance.hidden).filter(({ key }) => key.kind === 'private');
  const fields = asFields([...tags, ...privates]);
  const ofFields = recordOf(instance, fields.length, (index) => fields[index]!);
  return hasData(ofFields) ? ofFields : undefined;
}

const isEmptyObject = (value: unknown) =>
  isObject(value) && !isInstance(value) && Reflect.ownKeys(value).length === 0;

export function instanceData(reader: Reader, instance: Instance): Node | undefined {
  const { key, description } = instance;
  const { json } = description;
  if (json !== undefined && !isEmptyObject(json)) return reader.node(json, key);
  const members = ofMembers(reader, instance);
  const described = members ? undefined : description.text || description.substitute;
  return described ? reader.node(described, key) : members;
}

const MAX_COMPARED_FIELDS = 1000;

/** Equal primitives, one object, or a shallow copy of an array or a plain object. */
function isSameValue(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  if (!isObject(one) || !isObject(other) || prototypeOf(one) !== prototypeOf(other)) return false;
  if (!isPlainContainer(one) || types.isProxy(other)) return false;
  const [values, others] = [storedValues(one), storedValues(other)];
  return (
    values.length === others.length && values.every((value, at) => Object.is(value, others[at]))
  );
}

/** The hidden rows whose values the data does not have. */
export function notInData(hidden: Children, data: Node): Children {
  const count = data.kind === 'object' ? Math.min(data.children!.count, MAX_COMPARED_FIELDS) : 0;
  const fields = Array.from({ length: count }, (_, index) => data.children!.at(index));
  const byName = new Map(
    fields.filter(({ isMetadata }) => !isMetadata).map((field) => [fieldNameOf(field.key), field]),
  );
  const objects = new Set(fields.map(({ identity }) => identity).filter(Boolean));
  function isInData(glanced: Node, index: number): boolean {
    const field = count === 0 ? data : byName.get(fieldNameOf(glanced.key));
    if (!field) return objects.has(glanced.identity);
    const isGetter = glanced.kind === 'notice';
    if (isGetter && field.note === GETTER_NOTE) return true;
    const row = isGetter ? hidden.at(index) : glanced;
    return row.kind !== 'notice' && isSameValue(row.value(), field.value());
  }
  const rest = glanceAtAll(hidden).flatMap((row, index) => (isInData(row, index) ? [] : index));
  if (rest.length === 0) return listOf([]);
  return {
    count: rest.length,
    at: (index) => hidden.at(rest[index]!),
    glance: (index) => glanceAt(hidden, rest[index]!),
  };
}
