import { WriteStream } from 'node:tty';
import { runInThisContext } from 'node:vm';
import { library } from '#core/runtime/libraries.js';

const RUNNER_VARIABLES = ['VITEST', 'JEST_WORKER_ID', 'NODE_TEST_CONTEXT'];

let real: NodeJS.Process | undefined;

/** Jest gives modules a copy of `process`, which gets no signals. */
export function realProcess(): NodeJS.Process {
  return (real ??=
    (runInThisContext('globalThis.process') as NodeJS.Process | undefined) ?? process);
}

export function isMainThread(): boolean {
  // Only the main thread has a terminal for stdout, which spares most starts a module.
  return realProcess().stdout instanceof WriteStream || library('node:worker_threads').isMainThread;
}

/** Whether another thread, a cluster's other processes or a test runner write to the same screen. */
export function sharesScreen(): boolean {
  if (!isMainThread() || RUNNER_VARIABLES.some((name) => name in process.env)) return true;
  const { moduleLoadList = [] } = realProcess() as { moduleLoadList?: string[] };
  return moduleLoadList.includes('NativeModule internal/cluster/child');
}
