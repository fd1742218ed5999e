import type { REPLServer } from 'node:repl';
import { isatty } from 'node:tty';
import { library } from '#core/runtime/libraries.js';
import { readInternals } from '#sources/values/inspector/inspector.js';
import { isObject, prototypeChain } from '#sources/values/reflect.js';
import { isReplLoaded, stockRepl } from './stock-repl.js';

/** The REPL that is reading this terminal, if there is one. */
export function findRepl(): REPLServer | undefined {
  if (!isReplLoaded() || !isatty(0)) return undefined;
  const stock = stockRepl();
  if (stock) return stock;
  // Nothing lists the servers of repl.start(), but each listens to stdin from a closure that holds it.
  const { prototype } = library('node:repl').REPLServer;
  const { stdin } = process;
  for (const listener of [...stdin.listeners('keypress'), ...stdin.listeners('data')]) {
    const variables: unknown[] = Object.values(readInternals(listener)?.scopes[0]?.object ?? {});
    const found = variables.find(
      (each) => isObject(each) && prototypeChain(each).includes(prototype),
    );
    if (found) return found as REPLServer;
  }
  return undefined;
}
