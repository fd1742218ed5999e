// The socket that a screen waits on.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { InputError, messageOf } from '#core/errors.js';
import { makePrivateFolder } from '../system/private-folder.js';
import type { Device } from '../device.js';
import { Caller, type Parting } from './caller.js';

const randomName = () => randomBytes(12).toString('hex');

/** Takes connections at an address in the private folder, until the function that it gives is called. */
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
  /** The terminal has been handed back by then. It rejects with what `onMessage` throws. */
  readonly ended: Promise<Parting>;
  close(): void;
}

/** A channel for one program, which is shown on `device` whenever it opens a viewer. */
export async function openChannel(
  device: Device | undefined,
  onMessage?: (body: unknown) => unknown,
): Promise<Channel> {
  const address = join(makePrivateFolder(), `attach-${randomName()}`);
  let onConnect!: () => void;
  let onEnd!: (parting: Parting | Promise<Parting>) => void;
  const connected = new Promise<void>((resolve) => (onConnect = resolve));
  const ended = new Promise<Parting>((resolve) => (onEnd = resolve));
  let caller: Caller | undefined;

  function onWish(): void {
    if (caller?.wantsScreen) caller.show();
  }
  const stop = await listenAt(address, (socket) => {
    if (caller) return void socket.destroy();
    stop();
    caller = new Caller(socket, device, { onWish, onMessage });
    onConnect();
    onEnd(caller.serve());
  });
  function close(): void {
    stop();
    caller?.hangUp();
    onEnd('left');
  }
  return { address, connected, ended, close };
}
