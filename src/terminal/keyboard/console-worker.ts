// Reads the Windows console for a thread that is blocked.
import { workerData } from 'node:worker_threads';
import type { ReaderData } from './console-reader.js';
import { openTty } from '../tty.js';

const { port, posted, stopped } = workerData as ReaderData;

function post(keys: Uint8Array | null): void {
  port.postMessage(keys);
  Atomics.add(posted, 0, 1);
  Atomics.notify(posted, 0);
}

const input = openTty()?.openInput();
input?.on('error', () => post(null)).on('end', () => post(null));
input?.setRawMode(true).on('data', (chunk: Buffer) => post(Uint8Array.from(chunk)));
if (!input) post(null);

port.once('message', () => {
  input?.destroy();
  Atomics.store(stopped, 0, 1);
  Atomics.notify(stopped, 0);
});
