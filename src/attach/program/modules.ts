// Finds the modules that a program has loaded, and a sample function of each.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { cached } from '#core/cached.js';
import { orUndefined } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { ownData } from '#sources/values/reflect.js';
import { type Script, loadedScripts } from '#sources/values/inspector/scripts.js';
import {
  isBundlerRuntime,
  isLibraryFile,
  isScryFile,
  packageFolder,
} from '#sources/values/inspector/file-kinds.js';
import { ownSourcesOf } from '../debugger/source-lines.js';
import { listen } from '../debugger/pauses.js';
import { bindingsOf, namingProblem, noteScript } from '../source-names/mapped-scripts.js';
import type { ScriptBindings } from '#sources/values/bindings/script-bindings.js';
import { LoadedModule } from './loaded-module.js';
import { activeHandles, namespaces, pendingTimers } from './node-internals.js';
import { reachableFunctions, type Reach } from './reachable-functions.js';
import { SourceModule } from './source-module.js';
import { plural } from '#core/text/numbers.js';
import { bundledFunctions } from './bundled-exports.js';
import { closureOf, type Closure } from '../debugger/closures.js';
import { onlyWrapsScripts } from '#sources/values/bindings/minified.js';

/** A bundle's last mapped code is among these. Comments and a wrapper may follow it. */
const LAST_LINES = 10;

export interface Program {
  /** The main module first. A compiled file is listed by its source files. */
  readonly own: readonly LoadedModule[];
  /** The program's files that have source maps, with their compiled names. */
  readonly compiled: readonly LoadedModule[];
  readonly libraries: readonly LoadedModule[];
  /** The ids of scry's own scripts. */
  readonly scryScripts: ReadonlySet<string>;
}

function mainFile(): string | undefined {
  return orUndefined(() => realpathSync(createRequire(import.meta.url).resolve(process.argv[1]!)));
}

/** `node -e` has no file. */
const isModuleFile = (file: string) => isAbsolute(file) || file === '[eval]';

function listModules(scripts: readonly Script[]): LoadedModule[] {
  const modules = new Map<string, LoadedModule>();
  const moduleOf = (file: string) => cached(modules, file, () => new LoadedModule(file));
  for (const { file, id } of scripts) moduleOf(file).scriptIds.add(id);
  // V8 forgets the script of a module without functions.
  for (const file of Object.keys(createRequire(import.meta.url).cache)) moduleOf(file);
  for (const [file, namespace] of namespaces()) moduleOf(file).namespace = namespace;
  return [...modules.values()].filter(({ file }) => isModuleFile(file) && !isScryFile(file));
}

/** If the program is itself installed in node_modules, its own modules are those of its package. */
function splitOwnFromLibraries(
  modules: readonly LoadedModule[],
): Pick<Program, 'own' | 'libraries'> {
  const main = mainFile();
  const isInstalled = modules.every(({ file }) => isLibraryFile(file));
  const home = isInstalled && main ? packageFolder(main) : undefined;
  const isOwn = ({ file }: LoadedModule) =>
    home ? packageFolder(file) === home : !isLibraryFile(file);
  const rank = ({ file }: LoadedModule) => (file === main ? 0 : 1);
  const sorted = modules.toSorted((a, b) => rank(a) - rank(b) || (a.file < b.file ? -1 : 1));
  return { own: sorted.filter(isOwn), libraries: sorted.filter((each) => !isOwn(each)) };
}

/** A bundle's script has several modules. */
export function byScriptId(modules: readonly LoadedModule[]): Map<string, LoadedModule[]> {
  const found = new Map<string, LoadedModule[]>();
  for (const module of modules) {
    for (const id of module.scriptIds) cached(found, id, () => []).push(module);
  }
  return found;
}

/** Where the search for functions starts: handles, timers, exports, listeners and globals. */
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

function* explore({ own, compiled, libraries }: Program): Task {
  for (const module of own) {
    module.exploreExports();
    yield;
  }
  const incomplete = new Set(own.filter(({ isComplete }) => !isComplete));
  const modules = byScriptId([...own, ...compiled, ...libraries]);
  const ownScripts = byScriptId([...own, ...compiled]);
  // A library's top level leads to more of the library, and seldom back to the program.
  function reachInto(scriptId: string): Reach {
    if (ownScripts.has(scriptId)) return 'all scopes';
    return modules.has(scriptId) ? 'inner scopes' : 'nothing';
  }
  function offer(fn: object, closure: Closure | undefined): void {
    for (const module of (closure && modules.get(closure.scriptId)) ?? []) {
      module.offer(fn, closure!);
      if (module.isComplete) incomplete.delete(module);
    }
  }
  for (const { exports } of compiled.filter(({ file }) => isBundlerRuntime(file))) {
    for (const fn of bundledFunctions(exports)) {
      if (fn) offer(fn, closureOf(fn));
      if (incomplete.size === 0) return;
      yield;
    }
  }
  for (const found of reachableFunctions(roots([...own, ...compiled]), reachInto)) {
    if (found) offer(found.fn, found.closure);
    if (incomplete.size === 0) return;
    yield;
  }
}

/** Reads the code of the program's own modules, and puts source files in place of compiled ones. */
function* readOwn(
  modules: readonly LoadedModule[],
  scripts: readonly Script[],
): Task<Pick<Program, 'own' | 'compiled'>> {
  const byId = new Map(scripts.map((script) => [script.id, script]));
  const sources = new Map<string, SourceModule>();
  let entry = mainFile();
  const [own, compiled] = [new Set<LoadedModule>(), new Set<LoadedModule>()];
  for (const module of modules) {
    const home = isLibraryFile(module.file) ? packageFolder(module.file) : undefined;
    for (const script of Array.from(module.scriptIds, (id) => byId.get(id)!)) {
      module.useSource(script.source);
      noteScript(script);
      yield;
      const isOwn = ownSourcesOf(script, home);
      const files = script.sources.filter((_, index) => isOwn[index]);
      const bindings = files.length > 0 ? bindingsOf(script.id) : undefined;
      module.namingProblem = namingProblem(script);
      const hasNoOwnCode = script.map ? files.length === 0 : onlyWrapsScripts(script.source ?? '');
      if (bindings && script.file === entry) entry = entryOf(script, bindings);
      if (bindings || hasNoOwnCode) compiled.add(module);
      for (const file of bindings ? new Set(files) : []) {
        const source = cached(sources, file, () => new SourceModule(file));
        source.addScript(script, bindings!);
        if (script.sources.length === 1) source.compiled = module;
        own.add(source);
      }
    }
    if (!compiled.has(module)) (isBundlerRuntime(module.file) ? compiled : own).add(module);
  }
  return { own: inListOrder([...own], entry), compiled: [...compiled] };
}

/** Source files come before the rest, which beside a framework's bundles are its manifests. */
function inListOrder(modules: readonly LoadedModule[], main: string | undefined): LoadedModule[] {
  const rank = (each: LoadedModule) =>
    each.file === main ? 0 : each instanceof SourceModule ? 1 : 2;
  return modules.toSorted((a, b) => rank(a) - rank(b) || (a.file < b.file ? -1 : 1));
}

/** A bundle ends with the code of the file that it was built from. */
function entryOf({ lines }: Script, { original }: ScriptBindings): string | undefined {
  const lastLines = Array.from(
    { length: Math.min(lines.length, LAST_LINES) },
    (_, back) => lines.length - 1 - back,
  );
  return lastLines.map((line) => original.at(line, Infinity)?.file).find(Boolean);
}

/** Says which of the program's files have no source names, if any. */
export function namingProblemOf({ own }: Program): string | undefined {
  const [first, ...others] = own.flatMap(({ namingProblem }) => namingProblem ?? []);
  return others.length > 0 ? `${first}; so too ${plural(others.length, 'other file')}` : first;
}

/** Blocks the program only briefly, except to parse a bundle, and so may miss some variables. */
export function* findModules(configFiles: readonly string[]): Task<Program> {
  const stopListening = listen({});
  let program: Program;
  try {
    const scripts = loadedScripts();
    yield;
    const scryScripts = new Set(scripts.filter(({ file }) => isScryFile(file)).map(({ id }) => id));
    const modules = listModules(scripts).filter(({ file }) => !configFiles.includes(file));
    const { own, libraries } = splitOwnFromLibraries(modules);
    program = { ...(yield* readOwn(own, scripts)), libraries, scryScripts };
  } finally {
    stopListening();
  }
  yield* explore(program);
  return program;
}
