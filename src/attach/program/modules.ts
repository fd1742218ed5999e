// The modules that a program has loaded, each with a function that leads to its variables.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { types } from 'node:util';
import type { Task } from '../../support/task.js';
import { functionSource, isNative, ownData } from '../../values/reflect.js';
import { closureOf, moduleVariables } from '../debugger/closures.js';
import { isLibraryFile, isScryFile, type Script } from '../debugger/script.js';
import { listen, loadedScripts } from '../debugger/session.js';
import type { Values } from '../debugger/variables.js';
import { objectsInheriting } from './heap-query.js';
import { activeHandles, namespaces, pendingTimers } from './node-internals.js';
import { reachableFunctions, type Reach } from './reachable-functions.js';

const MAY_HAVE_FUNCTIONS = /=>|\b(?:function|class)\b|\)\s*\{/;
const DECLARATION = /\b(?:const|let|var|class|function)\s+([\w$]+)/g;
/** How far into a library's exports its own functions are looked for. */
const MAX_EXPORT_STEPS = 30;

export class LoadedModule {
  /** A file may have been compiled more than once. */
  readonly scriptIds = new Set<string>();
  namespace: object | undefined;
  /** Any function of the module: its closure holds the variables. */
  witness: object | undefined;
  /** As V8 has it. Read for the program's own modules only. */
  source: string | undefined;
  /** False if it is known that there are no variables to be found. */
  mayHaveVariables = true;

  constructor(readonly file: string) {}

  get exports(): unknown {
    const cached = createRequire(import.meta.url).cache[this.file];
    return cached ? ownData(cached, 'exports') : this.namespace;
  }

  get isUnexplored(): boolean {
    return this.mayHaveVariables && this.scriptIds.size > 0 && !this.witness;
  }

  variables(): Values {
    return this.witness ? moduleVariables(this.witness) : new Map<string, unknown>();
  }

  /** A short look, which does for most modules. */
  exploreExports(): void {
    if (!this.isUnexplored) return;
    let steps = 0;
    for (const found of reachableFunctions([this.exports], () => 'nothing')) {
      if (found && this.scriptIds.has(found.scriptId)) this.witness = found.fn;
      steps++;
      if (this.witness || steps > MAX_EXPORT_STEPS) return;
    }
  }
}

export interface Program {
  /** The main module first. */
  readonly own: readonly LoadedModule[];
  readonly libraries: readonly LoadedModule[];
  /** The ids of scry's own scripts. */
  readonly scryScripts: ReadonlySet<string>;
}

/** `…/node_modules/@scope/name/`, for a file in a package. */
export function packageFolder(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+[\\/]/.exec(file)?.[0];
}

function mainFile(): string | undefined {
  try {
    return realpathSync(createRequire(import.meta.url).resolve(process.argv[1]!));
  } catch {
    return undefined;
  }
}

/** `node -e` has no file. */
const isModuleFile = (file: string) => isAbsolute(file) || file === '[eval]';

function listModules(scripts: readonly Script[]): LoadedModule[] {
  const modules = new Map<string, LoadedModule>();
  function moduleOf(file: string): LoadedModule {
    if (!modules.has(file)) modules.set(file, new LoadedModule(file));
    return modules.get(file)!;
  }
  for (const { file, id } of scripts) moduleOf(file).scriptIds.add(id);
  // V8 forgets the script of a module without functions.
  for (const file of Object.keys(createRequire(import.meta.url).cache)) moduleOf(file);
  for (const [file, namespace] of namespaces()) moduleOf(file).namespace = namespace;
  return [...modules.values()].filter(({ file }) => isModuleFile(file) && !isScryFile(file));
}

/** A program that is itself installed, as a command, has no modules outside node_modules. */
function divide(modules: readonly LoadedModule[]): Pick<Program, 'own' | 'libraries'> {
  const main = mainFile();
  const isInstalled = modules.every(({ file }) => isLibraryFile(file));
  const home = isInstalled && main ? packageFolder(main) : undefined;
  const isOwn = ({ file }: LoadedModule) =>
    home ? packageFolder(file) === home : !isLibraryFile(file);
  const rank = ({ file }: LoadedModule) => (file === main ? 0 : 1);
  const sorted = modules.toSorted((a, b) => rank(a) - rank(b) || (a.file < b.file ? -1 : 1));
  return { own: sorted.filter(isOwn), libraries: sorted.filter((each) => !isOwn(each)) };
}

function byScriptId(modules: readonly LoadedModule[]): Map<string, LoadedModule> {
  return new Map(modules.flatMap((each) => [...each.scriptIds].map((id) => [id, each] as const)));
}

/** Where a program's functions hang: on what it waits for, and on what it has published. */
function roots(own: readonly LoadedModule[]): unknown[] {
  const globals = Object.keys(globalThis).map((name) => ownData(globalThis, name));
  return [
    ...activeHandles().map((handle) => ownData(handle, '_events')),
    ...new Set(pendingTimers().map(({ _onTimeout }) => _onTimeout)),
    ...own.map(({ exports }) => exports),
    ownData(process, '_events'),
    ...globals,
    ...activeHandles(),
  ];
}

function* explore({ own, libraries }: Program): Task {
  for (const module of own) {
    module.exploreExports();
    yield;
  }
  const unexplored = new Set(own.filter(({ isUnexplored }) => isUnexplored));
  const modules = byScriptId([...own, ...libraries]);
  const ownScripts = byScriptId(own);
  // A library's top level leads to more of the library, and seldom back to the program.
  function reachInto(scriptId: string): Reach {
    if (ownScripts.has(scriptId)) return 'all scopes';
    return modules.has(scriptId) ? 'inner scopes' : 'nothing';
  }
  for (const found of reachableFunctions(roots(own), reachInto)) {
    const module = found && modules.get(found.scriptId);
    if (module) {
      module.witness ??= found.fn;
      unexplored.delete(module);
    }
    if (unexplored.size === 0) return;
    yield;
  }
}

/** Never stops the program for long, and so may miss the variables of a module. */
export function* findModules(configFiles: readonly string[]): Task<Program> {
  const stopListening = listen({});
  let program: Program;
  try {
    const scripts = loadedScripts();
    yield;
    const scryScripts = new Set(scripts.filter(({ file }) => isScryFile(file)).map(({ id }) => id));
    const modules = listModules(scripts).filter(({ file }) => !configFiles.includes(file));
    program = { ...divide(modules), scryScripts };
    const own = byScriptId(program.own);
    for (const script of scripts) {
      const module = own.get(script.id);
      if (!module) continue;
      module.source = script.source;
      module.mayHaveVariables = MAY_HAVE_FUNCTIONS.test(module.source ?? '');
      yield;
    }
  } finally {
    stopListening();
  }
  yield* explore(program);
  return program;
}

/** Searches the whole heap for the functions that `findModules` could not reach. */
export function* exploreHeap(wanted: readonly LoadedModule[]): Task {
  const modules = byScriptId(wanted);
  const functions = objectsInheriting(Function.prototype);
  // Comparing texts costs far less than asking the inspector.
  function mayBeWanted(fn: object): boolean {
    if (typeof fn !== 'function' || types.isProxy(fn) || isNative(fn)) return false;
    const text = functionSource(fn);
    return wanted.some(({ witness, source }) => !witness && (source?.includes(text) ?? true));
  }
  for (const [done, fn] of functions.entries()) {
    const module = mayBeWanted(fn) ? modules.get(closureOf(fn)?.scriptId ?? '') : undefined;
    if (module) module.witness ??= fn;
    if (wanted.every(({ witness }) => witness)) return;
    yield { label: 'Looking for its functions', done, total: functions.length };
  }
  for (const module of wanted) module.mayHaveVariables = module.witness !== undefined;
}

/** The modules without variables that a script may be asking about. */
export function unexploredFor({ own }: Program, expression = '$'): LoadedModule[] {
  const code = expression.replace(/"[^"]*"|'[^']*'/g, '');
  const words: string[] = code.match(/(?<![.\w$])[A-Za-z_$][\w$]*/g) ?? [];
  const declares = (source: string) =>
    Array.from(source.matchAll(DECLARATION)).some(([, name]) => words.includes(name!));
  const isAsked = ({ source = '' }: LoadedModule) => words.includes('$') || declares(source);
  return own.filter((module) => module.isUnexplored && isAsked(module));
}
