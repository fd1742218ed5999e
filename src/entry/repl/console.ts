import type { REPLServer } from 'node:repl';
import { loadBundle } from '#core/runtime/package-files.js';

export function startConsole(): REPLServer {
  return loadBundle<typeof import('./console-bundle.js')>('console').startConsole();
}
