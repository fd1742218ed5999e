// What the library's functions do. index.ts loads this on first use.
import type { REPLServer } from 'node:repl';
import { findRepl } from './repl/find-repl.js';
import { deferReplResult } from './repl/unawaited.js';
import { callAsync, callBlocking, type Answer, type Call } from '#viewer/session/calls.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { isThenable } from '#sources/values/thenable.js';

export { configure, resetConfig } from '#viewer/session/configuration.js';
export { findRepl };

type Request = Omit<Call, 'scope'>;

const scopeOf = (repl: REPLServer | undefined) =>
  repl && !repl.useGlobal ? repl.context : undefined;

export function open(request: Request): Promise<unknown> {
  const repl = findRepl();
  let settle!: { resolve(pick: unknown): void; reject(error: unknown): void };
  const promise = new Promise((resolve, reject) => (settle = { resolve, reject }));
  const printPick = repl && deferReplResult(repl, promise);
  function deliver(answer: Answer): void {
    const pick = 'value' in answer ? answer.value : undefined;
    const wasPrinted = printPick?.(answer);
    if (wasPrinted) promise.catch(() => {});
    if ('error' in answer) settle.reject(answer.error);
    // Resolving with a thenable would run it.
    else settle.resolve(isThenable(pick) ? { thenable: pick } : pick);
  }
  // An answer that comes at once waits for the REPL to have printed the line's result.
  const deliverSoon = (answer: Answer) => (repl ? setImmediate(deliver, answer) : deliver(answer));
  try {
    callAsync({ ...request, scope: scopeOf(repl) }, deliverSoon);
  } catch (error) {
    deliverSoon({ error });
  }
  return promise;
}

export function openSync(request: Request): unknown {
  return callBlocking({ ...request, scope: scopeOf(findRepl()) });
}

export function openHere(request: Request): unknown {
  const agent = loadBundle<typeof import('#attach/agent-bundle.js')>('agent');
  return agent.here({ ...request, scope: scopeOf(findRepl()) });
}

export function openHeap(request: Request): Promise<unknown> {
  const heap = loadBundle<typeof import('#attach/heap-bundle.js')>('heap');
  const makeTab: Call['makeTab'] = (setup) => {
    const risk = heap.snapshotRisk();
    process.stderr.write(`scry: ${risk ?? heap.snapshotWarning()}\n`);
    return heap.liveHeapTab(setup, risk);
  };
  return open({ ...request, makeTab, printedLens: 'JSON' });
}

export function findMethod(receiver: unknown, expected: unknown, ...args: unknown[]): string[] {
  const bundle =
    loadBundle<typeof import('#sources/values/expressions/find-method-bundle.js')>('find-method');
  return bundle.findMethod(receiver, expected, ...args);
}
