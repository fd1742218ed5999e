// Holds the socket, so that it is served while the main thread is blocked, paused or in a loop.
import { connect } from 'node:net';
import { workerData } from 'node:worker_threads';
import { messageOf } from '#core/errors.js';
import {
  CAN_INTERRUPT,
  hasStopKey,
  LOOK_EVERY_MS,
  RUN,
  stopRun,
} from '../keyboard/interrupt-protocol.js';
import { POSTED, TAKEN, UNSENT, type LinkData } from './link-protocol.js';
import { readMessages, socketPath, type ToProgram } from './protocol.js';

/** A screen that reads no more must not keep this thread for ever. */
const CLOSE_PATIENCE_MS = 10_000;

const { address, port, counts, words } = workerData as LinkData;
let watch: NodeJS.Timeout | undefined;

function post(message: ToProgram): void {
  port.postMessage(message);
  Atomics.add(counts, POSTED, 1);
  Atomics.notify(counts, POSTED);
}

/** Until the main thread has taken the latest message, stops any code that keeps it from that. */
function insist(): void {
  if (!CAN_INTERRUPT) return;
  const posted = Atomics.load(counts, POSTED);
  const isUnread = () => Atomics.load(counts, TAKEN) < posted;
  let run = Atomics.load(words, RUN);
  clearInterval(watch);
  watch = setInterval(() => {
    stopRun(words, run, isUnread);
    run = Atomics.load(words, RUN);
    if (!isUnread()) clearInterval(watch);
  }, LOOK_EVERY_MS).unref();
}

async function relay(): Promise<void> {
  const socket = connect(socketPath(address));
  socket.on('error', () => {}).on('connect', () => post({ type: 'connected' }));
  port.on('message', (line: string | null) => {
    if (line === null) {
      socket.end();
      port.close();
      setTimeout(() => socket.destroy(), CLOSE_PATIENCE_MS).unref();
      return;
    }
    socket.write(line, () => {
      Atomics.sub(counts, UNSENT, line.length);
      Atomics.notify(counts, UNSENT);
    });
  });
  for await (const message of readMessages(socket) as AsyncIterable<ToProgram>) {
    post(message);
    if (message.type === 'input' && hasStopKey(message.bytes)) insist();
  }
}

void relay()
  .then(() => undefined, messageOf)
  .then((cause) => {
    post({ type: 'lost', cause });
    insist();
  });
