import { WriteStream } from 'node:tty';
import { runInThisContext } from 'node:vm';
import { library } from '#core/runtime/libraries.js';
import { isInTestRunner } from '#integrations/test-runners.js';

let real: NodeJS.Process | undefined;

/** In a `vm` sandbox, such as Jest's, `process` may be a copy that gets no signals. */
export function realProcess(): NodeJS.Process {
  return (real ??=
    (runInThisContext('globalThis.process') as NodeJS.Process | undefined) ?? process);
}

export function isMainThread(): boolean {
  // Only the main thread has a terminal for stdout, so most starts need not load the module.
  return realProcess().stdout instanceof WriteStream || library('node:worker_threads').isMainThread;
}

/** Whether another thread, a cluster's other processes or a test runner write to the same screen. */
export function sharesScreen(): boolean {
  if (!isMainThread() || isInTestRunner()) return true;
  const { moduleLoadList = [] } = realProcess() as { moduleLoadList?: string[] };
  return moduleLoadList.includes('NativeModule internal/cluster/child');
}
