// Finds the modules that a program has loaded, and their variables. V8 exposes those only through
// closures, so each module needs a *sample*: any function that was defined in it.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import type { Task } from '#core/task.js';
import { ownData } from '#sources/values/reflect.js';
import { type Script, loadedScripts } from '#sources/values/inspector/scripts.js';
import { moduleVariables } from '../debugger/closures.js';
import { isLibraryFile, isScryFile, packageFolder } from '../debugger/source-lines.js';
import { listen } from '../debugger/pauses.js';
import type { Values } from '../debugger/variables.js';
import type { InnerScope } from './inner-scopes.js';
import { activeHandles, namespaces, pendingTimers } from './node-internals.js';
import { reachableFunctions, type Reach } from './reachable-functions.js';
import { cached } from '#core/cached.js';
import { orUndefined } from '#core/errors.js';

const MAY_HAVE_FUNCTIONS = /=>|\b(?:function|class)\b|\)\s*\{/;
const INNER_DECLARATION = /^[ \t]+(?:const|let|var)\s/m;
/** How many steps the search of a module's exports for a sample function may take. */
const MAX_EXPORT_STEPS = 30;

export class LoadedModule {
  /** A file may have been compiled more than once. */
  readonly scriptIds = new Set<string>();
  namespace: object | undefined;
  sample: object | undefined;
  /** The compiled source. It is read only for the program's own modules. */
  source: string | undefined;
  /** False once it is known to have none. */
  mayHaveVariables = true;
  /** Absent until the heap has been searched for them. */
  innerScopes: InnerScope[] | undefined;

  constructor(readonly file: string) {}

  get exports(): unknown {
    const cached = createRequire(import.meta.url).cache[this.file];
    return cached ? ownData(cached, 'exports') : this.namespace;
  }

  get isUnexplored(): boolean {
    return this.mayHaveVariables && this.scriptIds.size > 0 && !this.sample;
  }

  /** Whether a search of the heap might find more of its variables. */
  get isWorthSearching(): boolean {
    const mayHaveInner = !this.innerScopes && INNER_DECLARATION.test(this.source ?? '');
    return this.isUnexplored || mayHaveInner;
  }

  variables(): Values {
    return this.sample ? moduleVariables(this.sample) : new Map<string, unknown>();
  }

  /** Looks for a sample function near the exports, which is quick and works for most modules. */
  exploreExports(): void {
    if (!this.isUnexplored) return;
    let steps = 0;
    for (const found of reachableFunctions([this.exports], () => 'nothing')) {
      if (found && this.scriptIds.has(found.scriptId)) this.sample = found.fn;
      steps++;
      if (this.sample || steps > MAX_EXPORT_STEPS) return;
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

export function byScriptId(modules: readonly LoadedModule[]): Map<string, LoadedModule> {
  return new Map(modules.flatMap((each) => [...each.scriptIds].map((id) => [id, each] as const)));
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
      module.sample ??= found.fn;
      unexplored.delete(module);
    }
    if (unexplored.size === 0) return;
    yield;
  }
}

/** Never blocks the program for long, and so may miss the variables of a module. */
export function* findModules(configFiles: readonly string[]): Task<Program> {
  const stopListening = listen({});
  let program: Program;
  try {
    const scripts = loadedScripts();
    yield;
    const scryScripts = new Set(scripts.filter(({ file }) => isScryFile(file)).map(({ id }) => id));
    const modules = listModules(scripts).filter(({ file }) => !configFiles.includes(file));
    program = { ...splitOwnFromLibraries(modules), scryScripts };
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
