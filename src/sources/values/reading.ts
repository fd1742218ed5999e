// What an object's row is made of, and how that is found without an opener.
import type { Task } from '#core/task.js';
import type { Children, Kind, Node } from '#core/tree/node.js';
import { concatenated, listOf, ROOT_KEY } from '#core/tree/nodes.js';
import { objectKind, objectText, objectType } from './classify.js';
import { contentsOf, elementsOf, shownNames } from './contents/contents.js';
import type { Relation } from './openers/opener.js';
import { reachedThrough } from './program-values.js';
import {
  enumerableNames,
  propertyChildren,
  type Owner,
  type PropertyName,
} from './contents/properties.js';
import { describeOpaqueProxy } from './inspector/proxies.js';
import type { Reader } from './reader.js';
import { proxyChildren, type Contents } from './contents/slots.js';

/** Everything about an object that takes more than a glance to find out. */
export interface Reading extends Contents {
  readonly kind: Kind;
  readonly type: string;
  readonly note?: string;
  /** The opener that made it, if any. */
  readonly opener?: object;
  /** The own properties that are rows. Absent if an opener gave other rows in their place. */
  readonly shownNames?: () => readonly PropertyName[];
  /** Whether the getters of its class are left for `@` to add. */
  readonly hidesGetters?: boolean;
  /** Whether its class is to be asked for a preview. */
  readonly mayDescribeItself?: boolean;
  readonly data?: () => unknown;
  readonly relations?: () => readonly Relation[];
  readonly activate?: () => Task<Node>;
  /** The row that `(` adds in place of its items. */
  readonly content?: () => Task<Node>;
}

export const NO_ROWS: Children = listOf([]);

/** The preview of something that stands for one other value, as a promise does. */
export function holding(reader: Reader, value: unknown): Children {
  return listOf([reader.node(value, ROOT_KEY)]);
}

function isInstance(object: object): boolean {
  const prototype = Reflect.getPrototypeOf(object);
  return prototype !== null && prototype !== Object.prototype;
}

/** `owner` is absent for a proxy whose target cannot be reached. */
export function readPlainly(reader: Reader, object: object, owner: Owner | undefined): Reading {
  if (!owner) {
    const text = describeOpaqueProxy(object);
    return { kind: 'object', type: 'Proxy', text, children: proxyChildren(reader, object) };
  }
  const { target } = owner;
  const kind = objectKind(target);
  const contents = contentsOf(reader, owner, kind);
  const text = contents.text ?? objectText(target, kind);
  const reading: Reading = {
    kind,
    type: objectType(target, kind),
    text,
    size: contents.size,
    pending: contents.pending,
    children: contents.children,
    previewed: contents.previewed,
    shownNames: () => shownNames(target, kind),
    mayDescribeItself: kind === 'object' && text === '' && isInstance(target),
  };
  if (target === object) return reading;
  const members = reachedThrough(() => object, contents.children);
  return {
    ...reading,
    note: 'proxy',
    size: contents.size ?? members.count,
    children: concatenated(members, proxyChildren(reader, object)),
  };
}

/** Reads the array, Map or object that an opener gave for an object's rows. */
export function readStandIn(reader: Reader, owner: Owner | undefined, standIn: object): Reading {
  const source = { target: standIn, receiver: standIn };
  const kind = objectKind(standIn);
  const elements = elementsOf(reader, source, kind);
  return {
    kind: elements ? kind : 'object',
    type: owner ? objectType(owner.target, 'object') : 'Proxy',
    children: elements ?? propertyChildren(reader, source, enumerableNames(standIn)),
  };
}
