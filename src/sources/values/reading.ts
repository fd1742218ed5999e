// The reading of an object, and how it is made without an opener.
import type { Task } from '#core/task.js';
import type { Children, Kind, Node } from '#core/tree/node.js';
import { concatenated, listOf, ROOT_KEY } from '#core/tree/nodes.js';
import { objectKind, objectText, objectType } from './classify.js';
import { contentsOf, elementsOf, shownNames } from './contents/contents.js';
import type { Relation } from './openers/opener.js';
import { withProgramValues } from './program-values.js';
import {
  enumerableNames,
  propertyChildren,
  type Owner,
  type PropertyName,
} from './contents/properties.js';
import { describeOpaqueProxy } from './inspector/proxies.js';
import type { Reader } from './reader.js';
import { isInstance } from './reflect.js';
import { proxyChildren, type Contents } from './contents/slots.js';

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
  /** Whether to try the class's describers for a preview. */
  readonly mayDescribeItself?: boolean;
  readonly data?: () => unknown;
  readonly relations?: () => readonly Relation[];
  readonly activate?: () => Task<Node>;
  /** The row that `(` adds in place of its items. */
  readonly content?: () => Task<Node>;
}

export const NO_ROWS: Children = listOf([]);

/** The preview of a wrapper around one value, like that of a promise. */
export function wrapperPreview(reader: Reader, value: unknown): Children {
  return listOf([reader.node(value, ROOT_KEY)]);
}

/** `owner` is absent for a proxy whose target cannot be reached. */
export function readDefault(reader: Reader, object: object, owner: Owner | undefined): Reading {
  if (!owner) {
    const text = describeOpaqueProxy(object);
    return { kind: 'object', type: 'Proxy', text, children: proxyChildren(reader, object) };
  }
  const { target } = owner;
  const kind = objectKind(target);
  const contents = contentsOf(reader, owner, kind);
  const text = contents.text ?? objectText(target, kind);
  const isOrdinaryInstance = kind === 'object' && text === '' && isInstance(target);
  const reading: Reading = {
    kind,
    type: objectType(target, kind),
    text,
    size: contents.size,
    pending: contents.pending,
    children: contents.children,
    previewed: contents.previewed,
    shownNames: () => shownNames(target, kind),
    unfolded: contents.unfolded,
    hidden: contents.hidden,
    unwritten: contents.unwritten,
    lacksFields: isOrdinaryInstance && contents.lacksFields,
    mayDescribeItself: isOrdinaryInstance,
  };
  if (target === object) return reading;
  const members = withProgramValues(() => object, contents.children);
  return {
    ...reading,
    note: 'proxy',
    unfolded: undefined,
    size: contents.size ?? members.count,
    children: concatenated(members, proxyChildren(reader, object)),
  };
}

/** Reads the array, Map or object that an opener gave for an object's rows. */
export function readSubstitute(
  reader: Reader,
  owner: Owner | undefined,
  substitute: object,
): Reading {
  const source = { target: substitute, receiver: substitute };
  const kind = objectKind(substitute);
  const elements = elementsOf(reader, source, kind);
  return {
    kind: elements ? kind : 'object',
    type: owner ? objectType(owner.target, 'object') : 'Proxy',
    children: elements ?? propertyChildren(reader, source, enumerableNames(substitute)),
  };
}
