// The entry point of the worker thread that indexes a large file.

import { parentPort } from 'node:worker_threads';
import { readFully, type Bytes } from '../../input/bytes.js';
import type { WorkerJob } from './indexer.js';
import { scan } from './scan.js';
import { wasm } from './wasm.js';

const BATCH_BYTES = 32 * 2 ** 20;

const port = parentPort!;

port.once('message', ({ fd, size, state }: WorkerJob) => {
  const bytes: Bytes = { size, read: (target, position) => readFully(fd, target, position) };
  for (let drained = false; !drained;) {
    const batch = scan(bytes, state, BATCH_BYTES);
    port.postMessage(batch);
    ({ state, drained } = batch);
  }
});

wasm();
port.postMessage('ready');
