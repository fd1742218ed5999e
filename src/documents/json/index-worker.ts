// The entry point of the worker thread that indexes a large file.

import { parentPort, workerData } from 'node:worker_threads';
import { readFully, type Bytes } from '../input/bytes.js';
import type { WorkerJob } from './indexer.js';
import { scan } from './scan.js';

const BATCH_BYTES = 32 * 2 ** 20;

const job = workerData as WorkerJob;
const bytes: Bytes = {
  size: job.size,
  read: (target, position) => readFully(job.fd, target, position),
};

let { state } = job;
for (let drained = false; !drained;) {
  const batch = scan(bytes, state, BATCH_BYTES);
  parentPort!.postMessage(batch);
  ({ state, drained } = batch);
}
