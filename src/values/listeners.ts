// An emitter's events, as one row in place of its bookkeeping.
import type { Children } from '../tree/node.js';
import { labelKey, noticeNode } from '../tree/nodes.js';
import type { PropertyName } from './properties.js';
import type { Reader } from './reader.js';
import { inheritedData, isObject, ownData, ownKeys } from './reflect.js';

const BOOKKEEPING = new Set([
  '_events',
  '_eventsCount',
  '_maxListeners',
  'Symbol(kCapture)',
  'Symbol(shapeMode)',
]);

export const isBookkeeping = (name: PropertyName): boolean => BOOKKEEPING.has(String(name));

export function isEmitter(object: object): boolean {
  return (
    isObject(ownData(object, '_events')) && typeof inheritedData(object, 'emit') === 'function'
  );
}

/** eventemitter3 keeps each function in a record, with its context. */
function functionOf(listener: unknown): unknown {
  return (typeof listener === 'object' && listener && ownData(listener, 'fn')) || listener;
}

function listenersByEvent(emitter: object): [event: PropertyName, listeners: unknown[]][] {
  const events = ownData(emitter, '_events') as object;
  return ownKeys(events).flatMap((event) => {
    const listeners = ownData(events, event);
    if (listeners === undefined) return [];
    const list = Array.isArray(listeners)
      ? Object.keys(listeners).map((index) => ownData(listeners, index))
      : [listeners];
    return [[event, list.filter(isObject).map(functionOf)]];
  });
}

export function listenerRow(reader: Reader, emitter: object): Children {
  const key = labelKey('[[Listeners]]');
  const events = listenersByEvent(emitter);
  const names = events.map(
    ([event, { length }]) => String(event) + (length > 1 ? ` ×${length}` : ''),
  );
  const node = (label?: string) =>
    reader.node(Object.fromEntries(events), key, { aside: true, label });
  return {
    count: 1,
    at: () => node(),
    glance: () =>
      names.length > 0 ? node(`on ${names.join(', ')}`) : { ...noticeNode(key, ''), aside: true },
  };
}
