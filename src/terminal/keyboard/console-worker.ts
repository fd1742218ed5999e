// Reads the Windows console for a thread that is blocked.
import { workerData } from 'node:worker_threads';
import type { ReaderData } from './console-reader.js';
import { openTty } from '../tty.js';
import { post } from '#core/runtime/mailbox.js';

const data = workerData as ReaderData;
const { port, stopped } = data;

const input = openTty()?.openInput();
input?.on('error', () => post(data, null)).on('end', () => post(data, null));
input?.setRawMode(true).on('data', (chunk: Buffer) => post(data, Uint8Array.from(chunk)));
if (!input) post(data, null);

port.once('message', () => {
  input?.destroy();
  Atomics.store(stopped, 0, 1);
  Atomics.notify(stopped, 0);
});
