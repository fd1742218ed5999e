// The variables that a module keeps inside its functions, as a plugin or a `main()` does.
import { closureOf, type Closure } from '../debugger/closures.js';
import type { Values } from '../debugger/variables.js';
import type { InnerScope, LoadedModule } from './loaded-module.js';

/** A function that runs for each request may have left any number of scopes. */
export const MAX_SCOPES = 50;

/** V8 makes a new copy of a scope each time, so scopes can only be compared by their values. */
function haveSameValues(a: Values, b: Values): boolean {
  return a.size === b.size && [...a].every(([name, value]) => Object.is(b.get(name), value));
}

export function addInnerScopes(
  known: InnerScope[],
  module: LoadedModule,
  sample: object,
  closure: Closure,
): void {
  for (const [position, { name, values }] of module.innerScopesOf(closure).entries()) {
    if (known.length >= MAX_SCOPES) return;
    if (known.some((each) => haveSameValues(each.values, values))) continue;
    const readAgain = () => module.innerScopesOf(closureOf(sample) ?? closure)[position]!.values;
    known.push({ name: `${name}()`, values, readAgain });
  }
}
