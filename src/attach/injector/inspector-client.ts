// A minimal WebSocket client, since Node 20 has none. Node's inspector neither fragments messages
// nor sends pings.
import { EventEmitter, once } from 'node:events';
import { request } from 'node:http';
import type { Duplex } from 'node:stream';

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly path: string;
  /** Whether scry opened it, and so must close it. */
  readonly isOurs: boolean;
  /** The address that it listens on, if other machines can reach it. */
  readonly publicHost?: string;
}

const FINAL_TEXT = 0x81;
const MASKED = 0x80;
/** Length markers: the real length follows in 2 or in 8 bytes. */
const LENGTH_16 = 126;
const LENGTH_64 = 127;

/** Masks and random keys guard against proxies, and on loopback there is none. */
const MASK = Buffer.alloc(4);
const KEY = Buffer.alloc(16).toString('base64');

/** The inspector refuses most names and some addresses as a host, but never this one. */
export const HOST_HEADER = { Host: 'localhost' };

function encode(text: string): Buffer {
  const payload = Buffer.from(text);
  const { length } = payload;
  let header = Buffer.from([FINAL_TEXT, MASKED | length]);
  if (length > 0xffff) {
    header = Buffer.from([FINAL_TEXT, MASKED | LENGTH_64, ...Buffer.alloc(8)]);
    header.writeBigUInt64BE(BigInt(length), 2);
  } else if (length >= LENGTH_16) {
    header = Buffer.from([FINAL_TEXT, MASKED | LENGTH_16, length >> 8, length & 0xff]);
  }
  return Buffer.concat([header, MASK, payload]);
}

/** The range of the first message's payload, or `undefined` until all of it has arrived. */
function payloadRange(bytes: Buffer): { start: number; end: number } | undefined {
  const marker = bytes[1];
  if (marker === undefined) return undefined;
  const start = 2 + (marker === LENGTH_16 ? 2 : 0) + (marker === LENGTH_64 ? 8 : 0);
  if (bytes.length < start) return undefined;
  let length = marker;
  if (marker === LENGTH_16) length = bytes.readUInt16BE(2);
  if (marker === LENGTH_64) length = Number(bytes.readBigUInt64BE(2));
  return bytes.length < start + length ? undefined : { start, end: start + length };
}

interface Message {
  readonly id?: number;
  readonly method?: string;
  readonly result?: unknown;
  readonly error?: { readonly message: string };
}

export class Disconnected extends Error {}

export class InspectorClient {
  readonly #socket: Duplex;
  /** Emits replies by their id, and events by their name. */
  readonly #messages = new EventEmitter();
  readonly #closed: Promise<never>;
  #unread = Buffer.alloc(0);
  #nextId = 1;

  constructor(socket: Duplex) {
    this.#socket = socket;
    socket.on('data', (chunk: Buffer) => this.#read(chunk)).on('error', () => {});
    socket.on('end', () => this.close());
    this.#closed = new Promise((_, reject) => socket.on('close', () => reject(new Disconnected())));
    this.#closed.catch(() => {});
  }

  async send<Reply>(method: string, params: object = {}): Promise<Reply> {
    const id = this.#nextId++;
    this.#socket.write(encode(JSON.stringify({ id, method, params })));
    const { result, error } = await this.next(String(id));
    if (error) throw new Error(`${method}: ${error.message}`);
    return result as Reply;
  }

  /** Waits for an event. Like `send`, it rejects with `Disconnected` if the connection ends. */
  async next(name: string): Promise<Message> {
    const arrival = once(this.#messages, name) as Promise<[Message]>;
    return (await Promise.race([arrival, this.#closed]))[0];
  }

  close(): void {
    this.#socket.destroy();
  }

  #read(chunk: Buffer): void {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    for (let range = payloadRange(this.#unread); range; range = payloadRange(this.#unread)) {
      if (this.#unread[0] !== FINAL_TEXT) return this.close();
      const message = JSON.parse(this.#unread.toString('utf8', range.start, range.end)) as Message;
      this.#unread = this.#unread.subarray(range.end);
      this.#messages.emit(message.method ?? String(message.id), message);
    }
  }
}

export function connect({ host, port, path }: Endpoint): Promise<InspectorClient> {
  const headers = {
    ...HOST_HEADER,
    Connection: 'Upgrade',
    Upgrade: 'websocket',
    'Sec-WebSocket-Version': '13',
    'Sec-WebSocket-Key': KEY,
  };
  return new Promise((resolve, reject) => {
    request({ host, port, path, headers, agent: false })
      .on('upgrade', (_response, socket) => resolve(new InspectorClient(socket.setNoDelay(true))))
      .on('response', () => reject(new Disconnected()))
      .on('error', () => reject(new Disconnected()))
      .end();
  });
}
