import type { REPLServer } from 'node:repl';
import { runInContext } from 'node:vm';
import { stockRepl } from './stock-repl.js';

export interface InstallOptions {
  /** An application's own REPL. The one that is running is found without this. */
  repl?: REPLServer;
  /** Also adds a non-enumerable `value.scry()` to `Object.prototype`. */
  method?: boolean;
}

interface Installation {
  readonly scry: unknown;
  /** `value.scry()`, if it is wanted. */
  readonly method: unknown;
}

function define(owner: object, value: unknown): void {
  Object.defineProperty(owner, 'scry', { value, writable: true, configurable: true });
}

function installInRepl(repl: REPLServer, { scry, method }: Installation): void {
  function defineIn(context: object): void {
    define(context, scry);
    if (method && !repl.useGlobal) {
      define(runInContext('Object.prototype', context) as object, method);
    }
  }
  defineIn(repl.context);
  if (!repl.commands.scry) repl.on('reset', defineIn);
  repl.defineCommand('scry', {
    help: 'Browse the value of an expression',
    action(expression) {
      this.emit('line', `scry(${expression})`);
    },
  });
}

/** `process.stdin` is checked last, since creating it takes milliseconds. */
function willStartRepl(): boolean {
  const has = (flag: RegExp) => process.execArgv.some((each) => flag.test(each));
  const runsCode = process.argv.length > 1 || has(/^(?:-e|-p|-pe|--eval|--print)(?:=|$)/);
  return (!runsCode || has(/^(?:-i|--interactive)$/)) && process.stdin.isTTY;
}

export function installInto(repl: REPLServer | undefined, installation: Installation): void {
  define(globalThis, installation.scry);
  if (installation.method) define(Object.prototype, installation.method);
  if (repl) return installInRepl(repl, installation);

  // A preload runs before the stock REPL exists. By the first key it does.
  if (!willStartRepl()) return;
  process.stdin.once('keypress', () => {
    const started = stockRepl();
    if (started) installInRepl(started, installation);
  });
}
