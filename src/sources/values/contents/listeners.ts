// An emitter's listeners, as one row in place of its internal properties.
import { types } from 'node:util';
import type { Children } from '#core/tree/node.js';
import { labelKey, noticeNode } from '#core/tree/nodes.js';
import type { PropertyName } from './properties.js';
import type { Reader } from '../reader.js';
import { inheritedData, isObject, ownData, ownKeys, symbolData } from '../reflect.js';

const EMITTER_INTERNALS = new Set([
  '_events',
  '_eventsCount',
  '_maxListeners',
  'Symbol(kCapture)',
  'Symbol(shapeMode)',
  'Symbol(kEvents)',
  'Symbol(kHandlers)',
  'Symbol(events.maxEventTargetListeners)',
  'Symbol(events.maxEventTargetListenersWarned)',
]);

export const isEmitterInternal = (name: PropertyName): boolean =>
  EMITTER_INTERNALS.has(String(name));

/** Where Node's EventTarget keeps a linked list of listeners for each event. */
function targetEvents(object: object): object | undefined {
  if (typeof inheritedData(object, 'dispatchEvent') !== 'function') return undefined;
  const events = symbolData(object, 'kEvents');
  return types.isMap(events) ? events : undefined;
}

function linkedListeners(list: unknown): unknown[] {
  const listeners: unknown[] = [];
  const next = (link: unknown) => isObject(link) && ownData(link, 'next');
  for (let link = next(list); isObject(link); link = next(link)) {
    listeners.push(ownData(link, 'listener'));
  }
  return listeners;
}

export const isEventTarget = (object: object): boolean => targetEvents(object) !== undefined;

export function isEmitter(object: object): boolean {
  if (isEventTarget(object)) return true;
  return (
    isObject(ownData(object, '_events')) && typeof inheritedData(object, 'emit') === 'function'
  );
}

/** eventemitter3 keeps each function in a record, with its context. */
function functionOf(listener: unknown): unknown {
  return (typeof listener === 'object' && listener && ownData(listener, 'fn')) || listener;
}

function listenersByEvent(emitter: object): [event: PropertyName, listeners: unknown[]][] {
  const lists = targetEvents(emitter);
  if (lists) {
    const entries = Map.prototype.entries.call(lists) as Iterable<[string, unknown]>;
    return Array.from(entries, ([event, list]) => [event, linkedListeners(list)]);
  }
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
    reader.node(Object.fromEntries(events), key, { isMetadata: true, label });
  return {
    count: 1,
    at: () => node(),
    glance: () =>
      names.length > 0
        ? node(`on ${names.join(', ')}`)
        : { ...noticeNode(key, ''), isMetadata: true },
  };
}
