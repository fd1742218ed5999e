// Reads and analyses a snapshot, and moves the result to the main thread without a copy.
import { constants, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import { systemCause } from '#sources/files/input/system-errors.js';
import { errorCode, InputError, messageOf, orUndefined } from '#core/errors.js';
import { analyse } from './analysis/analyse.js';
import { baselineOf } from './analysis/growth.js';
import type { Reply, SnapshotFile, WorkerData } from './protocol.js';
import { fileChunks, snapshotChunks } from './snapshot/chunks.js';
import type { Graph } from './snapshot/graph.js';
import { readSnapshot } from './snapshot/read-snapshot.js';
import { withSourceNames } from './analysis/source-names.js';

const PROGRESS_INTERVAL_MS = 100;

const { file, earlier, isBackground, port } = workerData as WorkerData;
const send = (reply: Reply, moved: ArrayBuffer[] = []) => port.postMessage(reply, moved);

function causeOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  if (error instanceof RangeError) return `there is not enough memory for it: ${error.message}`;
  return errorCode(error) ? systemCause(error) : `it could not be analysed: ${messageOf(error)}`;
}

async function read({ name, fd, bytes }: SnapshotFile): Promise<Graph> {
  const label = earlier ? `Reading ${name}` : 'Reading';
  let reportedAt = 0;
  function report(done: number): void {
    if (performance.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = performance.now();
    send({ progress: { label, done, total: bytes } });
  }
  try {
    const stored = fd === undefined ? process.stdin : fileChunks(fd, bytes !== undefined);
    return withSourceNames(await readSnapshot(snapshotChunks(stored, report), bytes));
  } catch (error) {
    throw new InputError(earlier ? `${name}: ${causeOf(error)}` : causeOf(error));
  }
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value !== null && !Array.isArray(value)) {
    for (const member of Object.values(value)) buffersIn(member, found);
  }
  return found;
}

async function run(): Promise<void> {
  // Only on Linux does this set the priority of the thread, and not of the whole process.
  if (isBackground && process.platform === 'linux') {
    // It fails if the priority is already lower.
    orUndefined(() => setPriority(constants.priority.PRIORITY_BELOW_NORMAL));
  }
  const baseline = earlier && baselineOf(await read(earlier));
  const analysis = analyse(await read(file), baseline, (label, share) =>
    send({ progress: { label, done: share * 100, total: 100 } }),
  );
  send({ analysis }, [...buffersIn(analysis)]);
}

run().catch((error: unknown) => send({ fault: causeOf(error) }));
