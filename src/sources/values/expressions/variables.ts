import { InputError, orUndefined } from '#core/errors.js';
import { isIdentifier, quote } from '#core/text/escape.js';
import { runInScope, type Declaration, type Scope } from './expression.js';
import { outcomeOf } from '../outcome.js';
import { getterOf, ownDescriptor } from '../reflect.js';

export function globalOf(scope: Scope): object {
  return runInScope('globalThis', scope) as object;
}

function succeeds(code: string, scope: Scope): boolean {
  return 'value' in outcomeOf(() => runInScope(code, scope));
}

/** A `let` or `const` variable is not a property of the global object. */
function isTaken(name: string, scope: Scope): boolean {
  return name in globalOf(scope) || succeeds(`void ${name}`, scope);
}

/** Throws unless `name` can become a new variable of the console. */
export function checkVariableName(name: string, scope: Scope): void {
  const isValid =
    isIdentifier(name) && succeeds(`async () => { 'use strict'; let ${name}; }`, scope);
  if (!isValid) throw new InputError(`${quote(name)} is not a valid variable name`);
  if (isTaken(name, scope)) throw new InputError(`${quote(name)} is taken: choose another name`);
}

export function defineVariable(name: string, value: unknown, scope: Scope): void {
  Reflect.set(globalOf(scope), name, value);
}

/** The getters of the variables that `keepVariable` has made, which may be declared again. */
const keptGetters = new WeakSet<object>();

/** Makes a declared variable one of the console's. False if the program has the name already. */
export function keepVariable([name, get, set]: Declaration, scope: Scope): boolean {
  const global = globalOf(scope);
  const earlier = getterOf(ownDescriptor(global, name));
  if (!(earlier && keptGetters.has(earlier)) && isTaken(name, scope)) return false;
  keptGetters.add(get);
  return Reflect.defineProperty(global, name, { get, set, enumerable: true, configurable: true });
}

/** `var q = q + 1` reads the earlier `q`, as in a console. Call this before the statements run. */
export function inheritValue([name, get, set]: Declaration, scope: Scope): void {
  const earlier = getterOf(ownDescriptor(globalOf(scope), name));
  // Only a `var` can be read, as `undefined`, before its declaration has run.
  const isVar = orUndefined(() => get() === undefined);
  if (isVar && earlier && keptGetters.has(earlier)) set(earlier.call(undefined));
}
