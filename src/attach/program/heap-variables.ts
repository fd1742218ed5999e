// Finds the variables that the walk from the program's roots has missed, by a search of the heap.
import { types } from 'node:util';
import type { Task } from '#core/task.js';
import { functionSource, isNative } from '#sources/values/reflect.js';
import { freeVariables } from '../free-variables.js';
import { closureOf } from '../debugger/closures.js';
import { objectsInheriting } from './heap-query.js';
import { addInnerScopes, MAX_SCOPES } from './inner-scopes.js';
import type { InnerScope, LoadedModule } from './loaded-module.js';
import { byScriptId, type Program } from './modules.js';

const DECLARATION = /\b(?:const|let|var|class|function)\s+([\w$]+)/g;
/** How many closures with the same source text are read. */
const MAX_COPIES = 5;

interface Goal {
  /** The variables that are looked for. The search ends when it has found them all. */
  readonly names?: readonly string[];
  /** How long the functions that the search has found may be read, pauses not counted. */
  readonly budgetMs?: number;
}

/** The functions that may be a module's, with those first that mention one of the names. */
function* candidatesAmong(
  functions: readonly object[],
  names: readonly string[],
  maxCopies: number,
): Task<object[]> {
  const copies = new Map<string, number>();
  const [likely, others]: [object[], object[]] = [[], []];
  for (const fn of functions) {
    yield;
    if (typeof fn !== 'function' || types.isProxy(fn) || isNative(fn)) continue;
    const text = functionSource(fn);
    copies.set(text, (copies.get(text) ?? 0) + 1);
    if (copies.get(text)! > maxCopies) continue;
    (names.some((name) => text.includes(name)) ? likely : others).push(fn);
  }
  return likely.concat(others);
}

function* readFunctions(
  functions: readonly object[],
  found: ReadonlyMap<LoadedModule, InnerScope[]>,
  names: readonly string[],
): Task {
  const modules = byScriptId([...found.keys()]);
  const open = new Set(found.keys());
  const missing = new Set(names);
  // The same text may be in two modules, so for one without a sample every copy is read.
  const maxCopies = [...open].every(({ sample }) => sample) ? MAX_COPIES : Infinity;
  const candidates = yield* candidatesAmong(functions, names, maxCopies);
  for (const [done, fn] of candidates.entries()) {
    yield { label: 'Looking for its functions', done, total: candidates.length };
    // Comparing texts mostly costs less than asking the inspector.
    const text = functionSource(fn);
    if (![...open].some((module) => module.mayDefine(text))) continue;
    const closure = closureOf(fn);
    for (const module of modules.get(closure?.scriptId ?? '') ?? []) {
      module.offer(fn, closure!);
      const scopes = found.get(module)!;
      addInnerScopes(scopes, module, fn, closure!);
      if (scopes.length >= MAX_SCOPES) open.delete(module);
      for (const name of missing) {
        if (scopes.some(({ values }) => values.has(name))) missing.delete(name);
      }
    }
    if (open.size === 0 || (names.length > 0 && missing.size === 0)) return;
  }
}

/** Runs a task that never waits until it has had `budgetMs`. Returns whether it finished. */
function* withinBudget(task: Task, budgetMs: number): Task<boolean> {
  for (let spentMs = 0; spentMs < budgetMs;) {
    const start = performance.now();
    const next = task.next();
    spentMs += performance.now() - start;
    if (next.done) return true;
    yield next.value;
  }
  return false;
}

/**
 * Searches the whole heap for these modules' functions, and so finds their variables. Returns false
 * if it stopped at its budget.
 */
export function* exploreHeap(
  wanted: readonly LoadedModule[],
  { names = [], budgetMs = Infinity }: Goal = {},
): Task<boolean> {
  const functions = objectsInheriting(Function.prototype);
  const found = new Map(wanted.map((module) => [module, [] as InnerScope[]]));
  const isDone = yield* withinBudget(readFunctions(functions, found, names), budgetMs);
  for (const [module, scopes] of found) {
    module.mayHaveVariables = module.sample !== undefined;
    module.innerScopes = scopes;
  }
  return isDone;
}

/** The modules with unfound variables that `expression` may refer to, and its names for those. */
export function unexploredFor({ own }: Program, expression = '$') {
  const words = freeVariables(expression);
  const isKnown = (name: string) =>
    name in globalThis || own.some((module) => module.variables().has(name));
  const declared = ({ source = '' }: LoadedModule) =>
    Array.from(source.matchAll(DECLARATION), ([, name]) => name!).filter((name) => words.has(name));
  const isAsked = (module: LoadedModule) =>
    module.isUnexplored
      ? words.has('$') || declared(module).length > 0
      : declared(module).some((name) => !isKnown(name));
  const modules = own.filter((module) => module.isWorthSearching && isAsked(module));
  // A module without a sample needs all of the search, as it may also have a name that is known.
  const needsAll = modules.some(({ isUnexplored }) => isUnexplored);
  const names = needsAll ? [] : modules.flatMap(declared).filter((name) => !isKnown(name));
  return { modules, names: [...new Set(names)] };
}
