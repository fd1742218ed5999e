import { InputError } from '#core/errors.js';
import { isIdentifier, quote } from '#core/text/escape.js';
import { runInScope, type Scope } from './expression.js';
import { outcomeOf } from '../outcome.js';

export function globalOf(scope: Scope): object {
  return runInScope('globalThis', scope) as object;
}

/** Throws unless `name` can become a new variable of the console. */
export function checkVariableName(name: string, scope: Scope): void {
  const succeeds = (code: string) => 'value' in outcomeOf(() => runInScope(code, scope));
  const isValid = isIdentifier(name) && succeeds(`async () => { 'use strict'; let ${name}; }`);
  if (!isValid) throw new InputError(`${quote(name)} is not a valid variable name`);
  // A `let` or `const` variable is not a property of the global object.
  if (name in globalOf(scope) || succeeds(`void ${name}`)) {
    throw new InputError(`${quote(name)} is taken: choose another name`);
  }
}

export function defineVariable(name: string, value: unknown, scope: Scope): void {
  Reflect.set(globalOf(scope), name, value);
}
