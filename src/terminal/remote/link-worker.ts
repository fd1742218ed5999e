// Holds the socket, so that it is served while the main thread is blocked, paused or in a loop.
import { connect } from 'node:net';
import { workerData } from 'node:worker_threads';
import { messageOf } from '#core/errors.js';
import { post } from '#core/runtime/mailbox.js';
import {
  CAN_INTERRUPT,
  hasStopKey,
  CHECK_INTERVAL_MS,
  RUN,
  stopRun,
} from '../keyboard/interrupt-protocol.js';
import { RECEIVED, UNSENT, type LinkData } from './link-protocol.js';
import { readMessages, socketPath, type ToProgram } from './protocol.js';

/** A screen that has stopped reading must not keep this thread alive for ever. */
const CLOSE_TIMEOUT_MS = 10_000;

const data = workerData as LinkData;
const { address, port, postCount, counts, runState } = data;
let watch: NodeJS.Timeout | undefined;

const deliver = (message: ToProgram) => post(data, message);

/** Interrupts the program's code until the main thread has received the latest message. */
function interruptUntilReceived(): void {
  if (!CAN_INTERRUPT) return;
  const posted = Atomics.load(postCount, 0);
  const isUnread = () => Atomics.load(counts, RECEIVED) < posted;
  let run = Atomics.load(runState, RUN);
  clearInterval(watch);
  watch = setInterval(() => {
    stopRun(runState, run, isUnread);
    run = Atomics.load(runState, RUN);
    if (!isUnread()) clearInterval(watch);
  }, CHECK_INTERVAL_MS).unref();
}

async function relay(): Promise<void> {
  const socket = connect(socketPath(address));
  socket.on('error', () => {}).on('connect', () => deliver({ type: 'connected' }));
  port.on('message', (line: string | null) => {
    if (line === null) {
      socket.end();
      port.close();
      setTimeout(() => socket.destroy(), CLOSE_TIMEOUT_MS).unref();
      return;
    }
    socket.write(line, () => {
      Atomics.sub(counts, UNSENT, line.length);
      Atomics.notify(counts, UNSENT);
    });
  });
  for await (const message of readMessages(socket) as AsyncIterable<ToProgram>) {
    deliver(message);
    if (message.type === 'input' && hasStopKey(message.bytes)) interruptUntilReceived();
  }
}

void relay()
  .then(() => undefined, messageOf)
  .then((cause) => {
    deliver({ type: 'lost', cause });
    interruptUntilReceived();
  });
