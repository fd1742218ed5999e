// The variables that a module keeps inside its functions, as a plugin or a `main()` does.
import { closureOf, moduleScopeOf, type Closure } from '../debugger/closures.js';
import { valuesOf, type Values } from '../debugger/variables.js';

/** A function that runs for each request may have left any number of scopes. */
export const MAX_SCOPES = 50;

export interface InnerScope {
  /** `users()`, after the function whose variables these are. */
  readonly name: string;
  /** A function that has closed over it, and its position among that function's scopes. */
  readonly sample: object;
  readonly position: number;
  /** The variables at the time that the scope was found. */
  readonly values: Values;
}

/** V8 makes a new copy of a scope each time, so scopes can only be compared by their values. */
function haveSameValues(a: Values, b: Values): boolean {
  return a.size === b.size && [...a].every(([name, value]) => Object.is(b.get(name), value));
}

export function currentValues({ sample, position, values }: InnerScope): Values {
  const scope = closureOf(sample)?.scopes[position];
  return scope ? valuesOf(scope.object) : values;
}

export function addInnerScopes(known: InnerScope[], sample: object, closure: Closure): void {
  const moduleScope = moduleScopeOf(closure);
  for (const [position, scope] of closure.scopes.entries()) {
    if (scope === moduleScope || known.length >= MAX_SCOPES) return;
    const values = valuesOf(scope.object);
    if (known.some((each) => haveSameValues(each.values, values))) continue;
    const [, owner = 'anonymous'] = /\((.+)\)/.exec(scope.description) ?? [];
    known.push({ name: `${owner}()`, sample, position, values });
  }
}
