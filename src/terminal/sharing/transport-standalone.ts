// Runs in the thread of a pino transport. It sends the lines that would reach the terminal to the
// viewer's thread, and leaves all other writes alone.
import { BroadcastChannel } from 'node:worker_threads';
import { divertTerminalLines } from './held-descriptors.js';
import {
  HOLDING,
  SENDING,
  type FromTransport,
  MAX_WAIT_MS,
  PASSING,
} from './transport-protocol.js';

export function start(channelName: string): void {
  const state = new Int32Array(new SharedArrayBuffer(4));
  const channel = new BroadcastChannel(channelName);
  const send = (message: FromTransport) => channel.postMessage(message);
  function hold(descriptor: number, bytes: Buffer): boolean {
    if (Atomics.compareExchange(state, 0, HOLDING, SENDING) !== HOLDING) return false;
    send({ descriptor, bytes: Uint8Array.from(bytes) });
    Atomics.store(state, 0, HOLDING);
    return true;
  }
  const restore = divertTerminalLines(hold);
  // Other transports send on this channel too. `null` is from the viewer, when it closes.
  channel.onmessage = (event) => {
    if ((event as { data: unknown }).data !== null) return;
    restore();
    channel.close();
  };
  channel.unref();
  send({ state });
  Atomics.wait(state, 0, PASSING, MAX_WAIT_MS);
}
