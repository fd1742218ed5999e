import type { REPLServer } from 'node:repl';
import { library } from '#core/runtime/libraries.js';

/** Loading node:repl has side effects, so scry uses it only if it is already loaded. */
export function isReplLoaded(): boolean {
  const { moduleLoadList } = process as { moduleLoadList?: string[] };
  return moduleLoadList?.includes('NativeModule repl') ?? false;
}

/** The REPL that `node` starts when it is given no script. */
export function stockRepl(): REPLServer | undefined {
  return isReplLoaded() ? (library('node:repl') as { repl?: REPLServer }).repl : undefined;
}
