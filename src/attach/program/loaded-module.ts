// A module that the program has loaded. V8 exposes its variables only through closures, so it needs
// a *sample*: any function that was defined in it.
import { createRequire } from 'node:module';
import { ownData } from '#sources/values/reflect.js';
import { closureOf, moduleScopeOf, type Closure } from '../debugger/closures.js';
import { valuesOf, type Values } from '../debugger/variables.js';
import { reachableFunctions } from './reachable-functions.js';

const MAY_HAVE_FUNCTIONS = /=>|\b(?:function|class)\b|\)\s*\{/;
const INNER_DECLARATION = /(?:^[ \t]|\{)[ \t]*(?:const|let|var)\s/m;
/** How many steps the search of a module's exports for a sample function may take. */
const MAX_EXPORT_STEPS = 30;

/** Variables that a module keeps inside a function, as a plugin or a `main()` does. */
export interface InnerScope {
  /** `users()`, after the function whose variables these are. */
  readonly name: string;
  /** The variables at the time that the scope was found. */
  readonly values: Values;
  readAgain(): Values;
}

export class LoadedModule {
  /** A file may have been compiled more than once. */
  readonly scriptIds = new Set<string>();
  namespace: object | undefined;
  /** The code as V8 runs it. It is read only for the program's own modules. */
  source: string | undefined;
  /** False once it is known to have none. */
  mayHaveVariables = true;
  /** Absent until the heap has been searched for them. */
  innerScopes: InnerScope[] | undefined;
  /** Why its variables may not have their source names. */
  namingProblem: string | undefined;
  #sample: object | undefined;

  constructor(readonly file: string) {}

  get sample(): object | undefined {
    return this.#sample;
  }

  get exports(): unknown {
    const cached = createRequire(import.meta.url).cache[this.file];
    return cached ? ownData(cached, 'exports') : this.namespace;
  }

  get isUnexplored(): boolean {
    return this.mayHaveVariables && this.scriptIds.size > 0 && !this.sample;
  }

  /** Whether it needs no more samples. */
  get isComplete(): boolean {
    return !this.isUnexplored;
  }

  /** Whether a search of the heap might find more of its variables. */
  get isWorthSearching(): boolean {
    const mayHaveInner = !this.innerScopes && INNER_DECLARATION.test(this.source ?? '');
    return this.isUnexplored || mayHaveInner;
  }

  useSource(source: string | undefined): void {
    this.source = source;
    this.mayHaveVariables = MAY_HAVE_FUNCTIONS.test(source ?? '');
  }

  /** Whether a function with this text may be of use. This costs less than asking the inspector. */
  mayDefine(functionText: string): boolean {
    return this.source?.includes(functionText) ?? !this.sample;
  }

  /** Takes a function of one of its scripts as its sample, if it needs one. */
  offer(fn: object, _closure: Closure): void {
    this.#sample ??= fn;
  }

  /** V8 keeps only those that a function uses. */
  variables(): Values {
    const closure = this.sample && closureOf(this.sample);
    const scope = closure && moduleScopeOf(closure);
    return scope ? valuesOf(scope.object) : new Map<string, unknown>();
  }

  /** Its variables in other instances of the module, each with a name for that instance. */
  otherCopies(): [name: string, values: Values][] {
    return [];
  }

  /** The scopes of a closure that lie inside this module's functions. */
  innerScopesOf(closure: Closure): { name: string; values: Values }[] {
    const top = moduleScopeOf(closure);
    const inner = top ? closure.scopes.slice(0, closure.scopes.indexOf(top)) : closure.scopes;
    return inner.map(({ object, description }) => ({
      name: /\((.+)\)/.exec(description)?.[1] ?? 'anonymous',
      values: valuesOf(object),
    }));
  }

  /** Looks for a sample function near the exports, which is quick and works for most modules. */
  exploreExports(): void {
    if (!this.isUnexplored) return;
    let steps = 0;
    for (const found of reachableFunctions([this.exports], () => 'nothing')) {
      if (found && this.scriptIds.has(found.closure.scriptId)) this.offer(found.fn, found.closure);
      steps++;
      if (this.sample || steps > MAX_EXPORT_STEPS) return;
    }
  }
}
