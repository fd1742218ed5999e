// What a program has open: servers, sockets, timers and other handles.
import { Server, Socket } from 'node:net';
import { escapeText } from '#core/text/escape.js';
import { groupDigits } from '#core/text/numbers.js';
import { span } from '#core/text/spans.js';
import type { Node } from '#core/tree/node.js';
import { indexKey, propertyKey, containerNode } from '#core/tree/nodes.js';
import type { Reader } from '#sources/values/reader.js';
import { className, functionName, isObject, ownData } from '#sources/values/reflect.js';
import { activeHandles, pendingTimers, type Timer } from '../program/node-internals.js';

const PREVIEWED_ITEMS = 8;

/** A list whose rows each have a note. The items are read on first use. */
function listNode<Item>(
  reader: Reader,
  name: string,
  read: () => Item[],
  noteOf: (item: Item) => string | undefined,
): Node {
  let cached: Item[] | undefined;
  const items = () => (cached ??= read());
  const at = (index: number) => {
    const item = items()[index]!;
    return reader.node(item, indexKey(index), { note: noteOf(item) });
  };
  const notes = () => items().slice(0, PREVIEWED_ITEMS).map(noteOf);
  return {
    ...containerNode(propertyKey(name), 'array'),
    get children() {
      return { count: items().length, at };
    },
    value: items,
    summary(isOpen) {
      if (items().length === 0) return undefined;
      const more = items().length > PREVIEWED_ITEMS ? ', …' : '';
      const count = span(`(${groupDigits(items().length)}) `, 'muted');
      return isOpen ? [count] : [count, span(escapeText(notes().join(', ') + more))];
    },
    // Only the notes are written, since a socket reaches much of the program.
    data: () => reader.node(items().map(noteOf), propertyKey(name)),
    reread: () => listNode(reader, name, read, noteOf),
  };
}

function addressText(host: string | undefined, port: number | undefined): string {
  return host?.includes(':') ? `[${host}]:${port}` : `${host}:${port}`;
}

function serverNote(server: Server): string {
  const bound = Server.prototype.address.call(server);
  if (bound === null) return 'not listening';
  return typeof bound === 'string' ? bound : addressText(bound.address, bound.port);
}

function socketNote(socket: Socket): string {
  const { remoteAddress, remotePort, localPort } = socket;
  if (remoteAddress === undefined) return socket.connecting ? 'connecting' : 'pipe';
  const peer = addressText(remoteAddress, remotePort);
  const isIncoming = isObject(ownData(socket, 'server'));
  return isIncoming ? `from ${peer} on ${localPort}` : `to ${peer}`;
}

function timerNote(timer: Timer): string {
  const name = isObject(timer._onTimeout) ? functionName(timer._onTimeout) : '';
  const when = `${timer._repeat ? 'every' : 'after'} ${groupDigits(timer._idleTimeout)} ms`;
  return `${name} ${when}`.trim();
}

function isStandardStream(handle: object): boolean {
  const descriptor = ownData(handle, 'fd');
  return typeof descriptor === 'number' && descriptor <= 2;
}

export function resourceRows(reader: Reader, isScryTimer: (timer: Timer) => boolean): Node[] {
  const handles = () => activeHandles().filter((handle) => !isStandardStream(handle));
  const servers = () => handles().filter((handle) => handle instanceof Server);
  const sockets = () => handles().filter((handle) => handle instanceof Socket);
  const others = () =>
    handles().filter((handle) => !(handle instanceof Server || handle instanceof Socket));
  const timers = () => pendingTimers().filter((timer) => !isScryTimer(timer));
  return [
    listNode(reader, 'servers', servers, serverNote),
    listNode(reader, 'sockets', sockets, socketNote),
    listNode(reader, 'timers', timers, timerNote),
    ...(others().length > 0 ? [listNode(reader, 'handles', others, className)] : []),
  ];
}
