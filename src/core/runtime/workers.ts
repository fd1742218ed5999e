import { createRequire } from 'node:module';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { library } from './libraries.js';
import { packageFile } from './package-files.js';
import { InputError } from '../errors.js';
import { addressSpaceLimit, tooLittleAddressSpace } from './address-space.js';

/** About how much address space the main thread and each worker reserve. */
const MAIN_THREAD_BYTES = 2 * 2 ** 30;
const WORKER_BYTES = 2 ** 30;

let workerCount = 0;
const scryWorkers = new WeakSet<Worker>();

export function isScryWorker(worker: Worker): boolean {
  return scryWorkers.has(worker);
}

/** Under Yarn PnP the package is in a zip file, which a thread can read only with Yarn's hook. */
function preloads(): string[] {
  if (!process.versions.pnp) return [];
  return ['--require', createRequire(import.meta.url).resolve('pnpapi')];
}

/** Starts dist/NAME-worker.cjs, without the program's preloads, environment and output streams. */
export function startWorker(name: string, options: WorkerOptions = {}): Worker {
  // V8 ends the whole process if a new thread cannot reserve its memory.
  if (addressSpaceLimit() < MAIN_THREAD_BYTES + (workerCount + 1) * WORKER_BYTES) {
    throw new InputError(tooLittleAddressSpace('for another thread'));
  }
  const { Worker } = library('node:worker_threads');
  const isolated = { execArgv: preloads(), env: {}, stdout: true, stderr: true };
  const worker = new Worker(packageFile(`dist/${name}-worker.cjs`), { ...isolated, ...options });
  workerCount++;
  scryWorkers.add(worker);
  return worker.once('exit', () => workerCount--);
}
