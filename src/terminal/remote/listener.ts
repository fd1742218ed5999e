// `scry --listen`: the screen for the calls of other programs, one at a time.
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { InputError, messageOf } from '#core/errors.js';
import { listenerAddress } from '../system/listener-address.js';
import { makePrivateFolder } from '../system/private-folder.js';
import type { Device } from '../device.js';
import { escapeText } from '#core/text/escape.js';
import { Client } from './client.js';
import { listenAt } from './channel.js';
import { socketPath } from './protocol.js';

const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP', 'SIGQUIT'];

const say = (text: string) => process.stderr.write(`${escapeText(text)}\n`);

async function isListening(address: string): Promise<boolean> {
  try {
    const socket = connect(socketPath(address));
    await once(socket, 'connect');
    socket.destroy();
    return true;
  } catch {
    return false;
  }
}

/** The connected programs. Those that want the screen get it in the order in which they asked. */
class Queue {
  readonly #device: Device;
  readonly #leave: () => void;
  readonly #clients = new Set<Client>();
  readonly #waiting = new Set<Client>();

  constructor(device: Device, leave: () => void) {
    this.#device = device;
    this.#leave = leave;
    process.on('SIGINT', leave);
  }

  async serve(socket: Socket): Promise<void> {
    const client: Client = new Client(socket, this.#device, {
      onScreenRequest: () => this.#update(client),
    });
    this.#clients.add(client);
    const notice = await client.serve().then(
      (reason) =>
        reason === 'vanished' ? 'ended with its viewer open, as on a restart' : undefined,
      (error: unknown) => `was dropped: ${messageOf(error)}`,
    );
    this.#clients.delete(client);
    if (notice) say(`Process ${client.pid} ${notice}.`);
  }

  disconnectAll(): void {
    for (const client of this.#clients) client.disconnect();
  }

  #update(client: Client): void {
    if (client.wantsScreen) this.#waiting.add(client);
    else this.#waiting.delete(client);
    const [first] = this.#waiting;
    // Ctrl+C in a program's pager is not meant for the listener.
    process.off('SIGINT', this.#leave);
    if (!first) process.on('SIGINT', this.#leave);
    if (!this.#device.isLost) first?.show();
  }
}

/** Serves until a signal, such as Ctrl+C while no program is shown. */
export async function listen(device: Device): Promise<void> {
  const folder = process.cwd();
  makePrivateFolder();
  const address = listenerAddress(folder);
  if (await isListening(address)) throw new InputError(`another scry --listen serves ${folder}`);
  rmSync(address, { force: true });
  let leave!: () => void;
  const left = new Promise<void>((resolve) => (leave = resolve));
  for (const signal of ENDING_SIGNALS) process.on(signal, leave);
  const queue = new Queue(device, leave);
  const stop = await listenAt(address, (socket) => void queue.serve(socket));
  say('Waiting for scry() calls. Ctrl+C leaves.');
  say(`They may come from any program started in or below ${folder}`);
  await left;
  stop();
  queue.disconnectAll();
}
