// What promises, weak collections and proxies keep in internal slots.
import { types } from 'node:util';
import type { Children, Key, Node } from '#core/tree/node.js';
import { labelKey, listOf, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import { mapChildren, setChildren } from './collections.js';
import { hasInspector, readInternals } from '../inspector/inspector.js';
import { areSlotsSafeToRead } from '../inspector/mirror-safety.js';
import type { Reader } from '../reader.js';
import { inheritsFrom } from '../reflect.js';

export interface Contents {
  readonly children: Children;
  readonly text?: string;
  readonly size?: number;
  readonly pending?: boolean;
  readonly previewed?: Children;
  /** Its rows with no getter folded away, if some may be. */
  readonly unfolded?: Children;
  /** The rows that come from its class: private fields, tags and getters. */
  readonly hidden?: Children;
  /** It has no enumerable data, so its data is to be found elsewhere. */
  readonly lacksFields?: boolean;
  /** If so, the own properties that it does have: functions, and those under a symbol. */
  readonly unwritten?: Children;
}

const METADATA = { isMetadata: true };

function slotOf(container: object, name: string): unknown {
  return readInternals(container)?.slots.get(name);
}

/** A row that is read only when asked for, since reading it might run the program's code. */
function unreadNode(key: Key, read: () => Node): Node {
  if (!hasInspector()) return { ...noticeNode(key, 'needs the inspector'), isMetadata: true };
  return {
    ...noticeNode(key, 'not read: that may be slow or have effects'),
    isMetadata: true,
    *activate() {
      return read();
    },
  };
}

function isReadable(container: object): boolean {
  return hasInspector() && areSlotsSafeToRead(container);
}

function promiseContents(reader: Reader, promise: object): Contents {
  const key = labelKey('[[PromiseResult]]');
  if (!isReadable(promise)) {
    const read = () => reader.node(slotOf(promise, '[[PromiseResult]]'), key, METADATA);
    return { children: listOf([unreadNode(key, read)]) };
  }
  const slots = readInternals(promise)?.slots;
  const text = String(slots?.get('[[PromiseState]]'));
  if (text === 'pending') return { text, pending: true, children: listOf([]) };
  const result = slots?.get('[[PromiseResult]]');
  return {
    text,
    children: listOf([reader.node(result, key, METADATA)]),
    previewed: listOf([reader.node(result, ROOT_KEY)]),
  };
}

function copyOfWeak(collection: object): Map<unknown, unknown> | Set<unknown> {
  const entries = (slotOf(collection, '[[Entries]]') ?? []) as { key: unknown; value: unknown }[];
  if (types.isWeakSet(collection)) return new Set(Array.from(entries, ({ value }) => value));
  return new Map(Array.from(entries, ({ key, value }) => [key, value]));
}

function weakContents(reader: Reader, collection: object): Contents {
  if (!isReadable(collection)) {
    const key = labelKey('[[Entries]]');
    const read = () => reader.node(copyOfWeak(collection), key, METADATA);
    return { children: listOf([unreadNode(key, read)]) };
  }
  const copy = copyOfWeak(collection);
  return { children: copy instanceof Map ? mapChildren(reader, copy) : setChildren(reader, copy) };
}

function weakRefContents(reader: Reader, reference: object): Contents | undefined {
  try {
    const target: unknown = WeakRef.prototype.deref.call(reference);
    if (target === undefined) return { text: 'collected', children: listOf([]) };
    return { children: listOf([reader.node(target, labelKey('[[WeakRefTarget]]'), METADATA)]) };
  } catch {
    // It only inherits from WeakRef.
    return undefined;
  }
}

export function slotContents(reader: Reader, object: object): Contents | undefined {
  if (types.isPromise(object)) return promiseContents(reader, object);
  if (types.isWeakMap(object) || types.isWeakSet(object)) return weakContents(reader, object);
  return inheritsFrom(object, 'WeakRef') ? weakRefContents(reader, object) : undefined;
}

const PROXY_SLOT = { isMetadata: true, startsClosed: true };
const PROXY_SLOTS = ['[[Target]]', '[[Handler]]'];

export function proxyChildren(reader: Reader, proxy: object): Children {
  return {
    count: PROXY_SLOTS.length,
    glance: (index) => ({ ...noticeNode(labelKey(PROXY_SLOTS[index]!), '(…)'), isMetadata: true }),
    at(index) {
      const name = PROXY_SLOTS[index]!;
      const read = () => reader.node(slotOf(proxy, name), labelKey(name), PROXY_SLOT);
      return isReadable(proxy) ? read() : { ...unreadNode(labelKey(name), read), ...PROXY_SLOT };
    },
  };
}
