// What `@` adds: everything about an object that is not one of its rows already.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { concatenated, labelKey } from '#core/tree/nodes.js';
import { isIndexName } from './collections.js';
import { indexedLength, MAX_KEY_LISTING_LENGTH } from './contents.js';
import { foldingGetters } from './groups.js';
import { nonIndexNames, readInternals, type Internals } from '../inspector/inspector.js';
import { privateFields } from './private-fields.js';
import {
  classGetterNames,
  descriptorNode,
  propertyChildren,
  type Owner,
  type PropertyName,
} from './properties.js';
import type { Reader } from '../reader.js';
import { hasProxyInChain, ownKeys } from '../reflect.js';

const SLOTS = [
  '[[TargetFunction]]',
  '[[BoundThis]]',
  '[[BoundArgs]]',
  '[[GeneratorState]]',
  '[[GeneratorFunction]]',
  '[[GeneratorReceiver]]',
];

function allOwnNames(object: object): PropertyName[] {
  const length = indexedLength(object);
  if (length === undefined) return ownKeys(object);
  if (length <= MAX_KEY_LISTING_LENGTH) return ownKeys(object).filter((name) => !isIndexName(name));
  return [...nonIndexNames(object), ...Object.getOwnPropertySymbols(object)];
}

function privateRows(reader: Reader, owner: Owner, internals: Internals, shown: string[]): Node[] {
  const listed = (internals.slots.get('[[PrivateMethods]]') ?? []) as Record<string, unknown>[];
  const methods = Array.from(listed, ({ name, value }) => ({
    name: String(name),
    descriptor: { value },
  }));
  return [...internals.privateMembers, ...methods]
    .filter(({ name }) => !shown.includes(name))
    .map(({ name, descriptor }) =>
      descriptorNode(reader, { kind: 'private', name }, descriptor, owner.target),
    );
}

/**
 * `shown` lists the properties that already have rows, or is `undefined` if an opener chose the
 * rows. With `addsGetters`, the class's getters are added too.
 */
export function* hiddenFields(
  reader: Reader,
  owner: Owner,
  shown: readonly PropertyName[] | undefined,
  addsGetters = false,
): Task<Node[]> {
  const { target } = owner;
  const shownSet = new Set(shown);
  const names = allOwnNames(target).filter((name) => !shownSet.has(name));
  const getters = { own: [], classGetters: addsGetters ? classGetterNames(target) : [] };
  const properties = concatenated(
    propertyChildren(reader, owner, names),
    foldingGetters(reader, owner, getters, ({ classGetters }) =>
      propertyChildren(reader, owner, classGetters),
    ).children,
  );
  const rows: Node[] = [];
  for (let index = 0; index < properties.count; index++) {
    rows.push(properties.at(index));
    yield { label: 'Reading fields', done: index, total: properties.count };
  }

  // Listing internals would fire the `ownKeys` trap of a proxy among the prototypes.
  const internals = hasProxyInChain(target) ? undefined : readInternals(target);
  if (internals) {
    const shownPrivate = shown ? privateFields(target).map(({ name }) => name) : [];
    rows.push(...privateRows(reader, owner, internals, shownPrivate));
    for (const name of SLOTS.filter((slot) => internals.slots.has(slot))) {
      rows.push(reader.node(internals.slots.get(name), labelKey(name)));
    }
    for (const { description, object } of internals.scopes) {
      rows.push(reader.node({ ...object }, labelKey(`[[${description}]]`)));
    }
  }
  rows.push(reader.node(Reflect.getPrototypeOf(target), labelKey('[[Prototype]]')));
  return rows;
}
