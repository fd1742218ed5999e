// Node's own classes keep their rows, and get a line that says what state they are in.
import { pureValue } from '../inspector.js';
import type { Opener } from '../opener.js';
import { inheritedData, inheritsFrom, isObject, ownData, ownKeys } from '../reflect.js';

/** An emitter's bookkeeping, which its `[[Listeners]]` row replaces. */
export const LISTENER_FIELDS: ReadonlySet<PropertyKey> = new Set([
  '_events',
  '_eventsCount',
  '_maxListeners',
]);

/** An EventEmitter's listeners, or `undefined` for any other object. */
export function listenersByEvent(emitter: object): object | undefined {
  const events = ownData(emitter, '_events');
  if (!isObject(events) || typeof inheritedData(emitter, 'emit') !== 'function') return undefined;
  const entries = ownKeys(events).flatMap((event) => {
    const listeners = ownData(events, event);
    if (listeners === undefined) return [];
    return [[event, typeof listeners === 'function' ? [listeners] : listeners]];
  });
  return Object.fromEntries(entries as [PropertyKey, unknown][]);
}

function fieldsText(object: object, ...names: string[]): string {
  const values = names.map((name) => inheritedData(object, name));
  return values.filter((value) => value && !isObject(value) && typeof value !== 'symbol').join(' ');
}

interface StreamState {
  destroyed?: boolean;
  readableEnded?: boolean;
  readableFlowing?: boolean | null;
  writableFinished?: boolean;
  writable?: boolean;
}

function streamState(stream: StreamState): string {
  if (stream.destroyed) return 'destroyed';
  if (stream.readableEnded) return 'ended';
  if (stream.readableFlowing) return 'flowing';
  if (stream.readableFlowing === false) return 'paused';
  if (stream.writableFinished) return 'finished';
  return stream.writable ? 'writable' : 'not started';
}

export const NODE_OPENERS: readonly Opener<object>[] = [
  {
    when: (value) => inheritsFrom(value, 'IncomingMessage'),
    preview: (message) => fieldsText(message, 'method', 'url', 'statusCode', 'statusMessage'),
  },
  {
    when: (value) => inheritsFrom(value, 'ServerResponse'),
    preview: (response) => fieldsText(response, 'statusCode', 'statusMessage'),
  },
  {
    when: (value) => inheritsFrom(value, 'Server') && Object.hasOwn(value, '_connections'),
    preview: (server) => (ownData(server, '_handle') ? 'listening' : 'not listening'),
  },
  {
    when: (value) => inheritsFrom(value, 'Readable') || inheritsFrom(value, 'Writable'),
    preview: (stream) => (pureValue(() => streamState(stream)) as string | undefined) ?? '',
  },
];
