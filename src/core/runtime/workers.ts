import { createRequire } from 'node:module';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { library } from './libraries.js';
import { packageFile } from './package-files.js';

/** Under Yarn PnP the package is in a zip file, which a thread can read only with Yarn's hook. */
function preloads(): string[] {
  if (!process.versions.pnp) return [];
  return ['--require', createRequire(import.meta.url).resolve('pnpapi')];
}

/** Starts dist/NAME-worker.cjs, without the program's preloads, environment and output streams. */
export function startWorker(name: string, options: WorkerOptions = {}): Worker {
  const { Worker } = library('node:worker_threads');
  const isolated = { execArgv: preloads(), env: {}, stdout: true, stderr: true };
  return new Worker(packageFile(`dist/${name}-worker.cjs`), { ...isolated, ...options });
}
