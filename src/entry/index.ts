// This folder holds the ways into scry: the library, the REPL (repl/) and the command (cli/).
// This file is the public interface. Every program that preloads scry loads it, so it is small,
// and everything else loads on first use.
import type { Config, Options } from '#config/config.js';
import { installInto, type InstallOptions } from './repl/install.js';
import { isReplLoaded, stockRepl } from './repl/stock-repl.js';
import { loadApp } from '#core/runtime/load-app.js';
import { hasWebAssembly, NO_WEBASSEMBLY } from '#core/runtime/unsupported.js';

export type { CompletionRule, Config, Options, UserCommand } from '#config/config.js';
export type { Lens, LensContext } from '#lens/lens.js';
export type { InstallOptions } from './repl/install.js';
export { labelled, type Labelled } from '#sources/values/labelled.js';
export type { Opener } from '#sources/values/openers/opener.js';

const app = () => loadApp() as typeof import('./app.js');

const HELP = `scry(value)            browse a value; Enter picks, q leaves, ? lists the keys
x = await scry(value)  keep what you pick (without await, it is in _)
scry()                 reopen the tabs as you left them
scry.sync(value)       stop the program here until you leave
scry.here()            stop here, and browse the variables and the call stack
await scry.heap()      browse this process's memory
`;

function stackBelow(entry: (...args: never[]) => unknown): string {
  const holder: { stack?: unknown } = {};
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', 20);
  Error.captureStackTrace(holder, entry);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return String(holder.stack);
}

/** To complete `scry(x).`, the REPL runs `scry(x)`. (Its preview stops at the first side effect.) */
function isCompleting(stack: string): boolean {
  return /\bcomplete\w* \(node:(?:internal\/)?repl/.test(stack);
}

/** Whether to open the viewer. Without WebAssembly, this prints the value instead. */
function shouldOpen(values: unknown[], stack: string): boolean {
  if (isCompleting(stack)) return false;
  if (!hasWebAssembly()) console.error(`scry: ${NO_WEBASSEMBLY}`, ...values.slice(0, 1));
  return hasWebAssembly();
}

function open(args: unknown[], stack: string): Promise<unknown> {
  return shouldOpen(args, stack) ? app().open({ args, stack }) : Promise.resolve(undefined);
}

/**
 * Opens `value` in a new tab, or with no arguments, reopens the tabs as they were left.
 * Resolves to what Enter picked (an array if rows were selected), or `undefined` on quit.
 * A picked promise or other thenable comes back as `{ thenable }`, so that it is not run.
 */
export function scry<Picked = unknown>(
  value?: unknown,
  options?: Options,
): Promise<Picked | undefined>;
export function scry(...args: unknown[]): Promise<unknown> {
  return open(args, stackBelow(scry));
}

/** Like `scry`, but stops the program until the viewer is left, and returns the pick as it is. */
function sync<Picked = unknown>(value?: unknown, options?: Options): Picked | undefined;
function sync(...args: unknown[]): unknown {
  const stack = stackBelow(sync);
  return shouldOpen(args, stack) ? app().openSync({ args, stack }) : undefined;
}

scry.sync = sync;

/** Like `scry.sync`, and opens the caller's variables and the call stack. */
function here<Picked = unknown>(options?: Options): Picked | undefined;
function here(options?: Options): unknown {
  const stack = stackBelow(here);
  return shouldOpen([], stack) ? app().openHere({ args: [undefined, options], stack }) : undefined;
}

scry.here = here;

/** Takes a heap snapshot of this process and opens it. Resolves to the live object picked. */
function heap<Picked = unknown>(options?: Options): Promise<Picked | undefined>;
function heap(options?: Options): Promise<unknown> {
  const stack = stackBelow(heap);
  if (!shouldOpen([], stack)) return Promise.resolve(undefined);
  return app().openHeap({ args: [undefined, options], stack });
}

scry.heap = heap;

/** Prints a few lines on how to start. */
scry.help = (): void => {
  process.stdout.write(HELP);
};

export default scry;

function scryMethod(this: unknown, options?: Options): Promise<unknown> {
  return open([this, options], stackBelow(scryMethod));
}

/** Defines the global `scry` and the REPL command `.scry EXPR`. */
export function install({ repl, method }: InstallOptions = {}): void {
  const server = repl ?? stockRepl() ?? (isReplLoaded() ? app().findRepl() : undefined);
  installInto(server, { scry, method: method ? scryMethod : undefined });
}

/** Gives a config file its types. */
export function defineConfig(config: Config): Config {
  return config;
}

/** Changes settings from now on, on top of the config files. */
export function configure(config: Config): void {
  app().configure(config);
}

/** Goes back to the defaults, without `configure` and without the config files. */
export function resetConfig(): void {
  app().resetConfig();
}

/** The names of the receiver's methods that return `expected` for `args`. */
export function findMethod(receiver: unknown, expected: unknown, ...args: unknown[]): string[] {
  return app().findMethod(receiver, expected, ...args);
}
