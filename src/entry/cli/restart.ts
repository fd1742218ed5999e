// V8 reserves 10 GB of address space for each WebAssembly memory, unless a flag says otherwise at
// the start. Under a limit on the address space, the command therefore starts again with that flag.
import { constants } from 'node:os';
import { addressSpaceLimit, tooLittleAddressSpace } from '#core/runtime/address-space.js';
import { library } from '#core/runtime/libraries.js';
import { IS_NODE } from '#core/runtime/runtime.js';

/** Enough for the memories of all threads. */
const AMPLE_BYTES = 128 * 2 ** 30;
/** Node has this from 20.15. */
const NO_GUARD_PAGES = '--disable-wasm-trap-handler';
/** 64 MB, which holds the longest run that is scanned. Each memory would otherwise reserve 4 GB. */
const SMALL_MEMORIES = '--wasm-max-mem-pages=1024';
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** How V8 ends a process that is out of memory. */
const CRASH_SIGNALS = ['SIGABRT', 'SIGTRAP', 'SIGSEGV', 'SIGILL'];

export function needsRestart(): boolean {
  if (!IS_NODE || addressSpaceLimit() >= AMPLE_BYTES) return false;
  const hasRestarted = process.execArgv.includes(SMALL_MEMORIES);
  return !hasRestarted && process.allowedNodeEnvironmentFlags.has(NO_GUARD_PAGES);
}

/** Resolves with the exit status. `refuse` reports a problem, and gives the status for it. */
export function restart(refuse: (problem: string) => number): Promise<number> {
  const args = [...process.execArgv, NO_GUARD_PAGES, SMALL_MEMORIES, ...process.argv.slice(1)];
  const child = library('node:child_process').spawn(process.execPath, args, { stdio: 'inherit' });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  return new Promise((resolve) => {
    child.on('error', () => resolve(refuse(tooLittleAddressSpace('to start'))));
    child.on('exit', (status, signal) => {
      if (!signal) resolve(status ?? 1);
      else if (CRASH_SIGNALS.includes(signal)) resolve(refuse(tooLittleAddressSpace('for this')));
      else resolve(128 + constants.signals[signal]);
    });
  });
}
