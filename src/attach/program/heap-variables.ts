// Finds the variables that the walk from the program's roots has missed, by a search of the heap.
import { types } from 'node:util';
import type { Task } from '#core/task.js';
import { functionSource, isNative } from '#sources/values/reflect.js';
import { closureOf } from '../debugger/closures.js';
import { objectsInheriting } from './heap-query.js';
import { addInnerScopes, type InnerScope } from './inner-scopes.js';
import { byScriptId, type LoadedModule, type Program } from './modules.js';

const DECLARATION = /\b(?:const|let|var|class|function)\s+([\w$]+)/g;
/** How many closures with the same source text are read. */
const MAX_COPIES = 5;

/** Searches the whole heap for these modules' functions, and so finds all their variables. */
export function* exploreHeap(wanted: readonly LoadedModule[]): Task {
  const modules = byScriptId(wanted);
  const functions = objectsInheriting(Function.prototype);
  const copies = new Map<string, number>();
  // Comparing texts costs far less than asking the inspector.
  function mayBeWanted(fn: object): boolean {
    if (typeof fn !== 'function' || types.isProxy(fn) || isNative(fn)) return false;
    const text = functionSource(fn);
    if (!wanted.some(({ sample, source }) => source?.includes(text) ?? !sample)) return false;
    copies.set(text, (copies.get(text) ?? 0) + 1);
    return copies.get(text)! <= MAX_COPIES || wanted.some(({ sample }) => !sample);
  }
  const found = new Map(wanted.map((module) => [module, [] as InnerScope[]]));
  for (const [done, fn] of functions.entries()) {
    const closure = mayBeWanted(fn) ? closureOf(fn) : undefined;
    const module = closure && modules.get(closure.scriptId);
    if (module) {
      module.sample ??= fn;
      addInnerScopes(found.get(module)!, fn, closure);
    }
    yield { label: 'Looking for its functions', done, total: functions.length };
  }
  for (const [module, scopes] of found) {
    module.mayHaveVariables = module.sample !== undefined;
    module.innerScopes = scopes;
  }
}

/** The names in an expression, except members and the parameters of its arrow functions. */
function variablesIn(expression: string): string[] {
  const code = expression.replace(/"[^"]*"|'[^']*'/g, '');
  const wordsOf = (text: string): string[] => text.match(/(?<![.\w$])[A-Za-z_$][\w$]*/g) ?? [];
  const parameters = (code.match(/(?:\([^()]*\)|[\w$]+)\s*=>/g) ?? []).flatMap(wordsOf);
  return wordsOf(code).filter((word) => !parameters.includes(word));
}

/** The modules whose variables have not all been found, and that `expression` may refer to. */
export function unexploredFor({ own }: Program, expression = '$'): LoadedModule[] {
  const words = variablesIn(expression);
  const isKnown = (name: string) =>
    name in globalThis || own.some((module) => module.variables().has(name));
  const declared = ({ source = '' }: LoadedModule) =>
    Array.from(source.matchAll(DECLARATION), ([, name]) => name!).filter((name) =>
      words.includes(name),
    );
  const isAsked = (module: LoadedModule) =>
    module.isUnexplored
      ? words.includes('$') || declared(module).length > 0
      : declared(module).some((name) => !isKnown(name));
  return own.filter((module) => module.isWorthSearching && isAsked(module));
}
