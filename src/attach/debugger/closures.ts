// What a function has captured, read without pausing the program.
import type { Debugger } from 'node:inspector';
import { readInternals } from '../../values/inspector.js';
import { isSafeToList } from '../../values/mirror-safety.js';
import { valuesOf, type Values } from './variables.js';

interface CapturedScope {
  /** `Closure (name)`, `Block`, `Module`, `Script` or `Global`. */
  readonly description: string;
  readonly object: object;
}

export interface Closure {
  readonly scriptId: string;
  /** Copies of the scopes, innermost first. */
  readonly scopes: readonly CapturedScope[];
}

export function closureOf(fn: object): Closure | undefined {
  const slots = isSafeToList(fn) ? readInternals(fn)?.slots : undefined;
  const location = slots?.get('[[FunctionLocation]]') as Debugger.Location | undefined;
  if (!slots || !location) return undefined;
  const scopes = Array.from((slots.get('[[Scopes]]') ?? []) as CapturedScope[]);
  const isCopy = ({ description }: CapturedScope) => !/^(?:Global|With)/.test(description);
  return { scriptId: location.scriptId, scopes: scopes.filter(isCopy) };
}

/** The top-level variables of the function's module. V8 keeps only those that a function uses. */
export function moduleVariables(fn: object): Values {
  const scopes = closureOf(fn)?.scopes ?? [];
  // A CommonJS module is a function without a name.
  const own = scopes.findLast(({ description }) => /^(?:Module|Closure)$/.test(description));
  const scope = own ?? scopes.find(({ description }) => description === 'Script');
  return scope ? valuesOf(scope.object) : new Map<string, unknown>();
}

/** A variable that the function has captured. */
export function captured(fn: object, name: string): unknown {
  const scope = closureOf(fn)?.scopes.find(({ object }) => Object.hasOwn(object, name));
  return scope && valuesOf(scope.object).get(name);
}
