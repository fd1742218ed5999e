// The socket that a screen listens on.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { InputError, messageOf } from '#core/errors.js';
import { makePrivateFolder } from '../system/private-folder.js';
import type { Device } from '../device.js';
import { Client, type CloseReason } from './client.js';

const randomName = () => randomBytes(12).toString('hex');

/** Accepts connections at an address in the private folder. Returns a function that stops it. */
export async function listenAt(
  address: string,
  onSocket: (socket: Socket) => void,
): Promise<() => void> {
  const server = createServer(onSocket);
  const isWindows = process.platform === 'win32';
  const path = isWindows ? `\\\\.\\pipe\\scry-${randomName()}` : address;
  try {
    await once(server.listen(path), 'listening');
    if (isWindows) writeFileSync(address, path);
  } catch (error) {
    throw new InputError(`cannot listen at ${address}: ${messageOf(error)}`);
  }
  function stop(): void {
    if (!server.listening) return;
    process.off('exit', stop);
    server.close();
    rmSync(address, { force: true });
  }
  process.on('exit', stop);
  return stop;
}

export interface Channel {
  /** For `new RemoteDevice(address)`. */
  readonly address: string;
  readonly connected: Promise<void>;
  /** Settles after the terminal is restored. Rejects if `onMessage` throws. */
  readonly ended: Promise<CloseReason>;
  close(): void;
}

/** A channel for one program, which is shown on `device` whenever it opens a viewer. */
export async function openChannel(
  device: Device | undefined,
  onMessage?: (body: unknown) => unknown,
): Promise<Channel> {
  const address = join(makePrivateFolder(), `attach-${randomName()}`);
  let onConnect!: () => void;
  let onEnd!: (reason: CloseReason | Promise<CloseReason>) => void;
  const connected = new Promise<void>((resolve) => (onConnect = resolve));
  const ended = new Promise<CloseReason>((resolve) => (onEnd = resolve));
  let client: Client | undefined;

  function onScreenRequest(): void {
    if (client?.wantsScreen) client.show();
  }
  const stop = await listenAt(address, (socket) => {
    if (client) return void socket.destroy();
    stop();
    client = new Client(socket, device, { onScreenRequest, onMessage });
    onConnect();
    onEnd(client.serve());
  });
  function close(): void {
    stop();
    client?.disconnect();
    onEnd('left');
  }
  return { address, connected, ended, close };
}
