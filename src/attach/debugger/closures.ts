// What a function has captured, read without pausing the program.
import type { Debugger } from 'node:inspector';
import { readInternals, type CapturedScope } from '#sources/values/inspector/inspector.js';
import { isSafeToList } from '#sources/values/inspector/mirror-safety.js';
import { valuesOf } from './variables.js';
import type { Position } from '#sources/values/inspector/scripts.js';

export interface Closure {
  readonly scriptId: string;
  readonly position: Position;
  /** Copies of the scopes, innermost first. */
  readonly scopes: readonly CapturedScope[];
}

export function closureOf(fn: object): Closure | undefined {
  const internals = isSafeToList(fn) ? readInternals(fn) : undefined;
  const location = internals?.slots.get('[[FunctionLocation]]') as Debugger.Location | undefined;
  if (!internals || !location) return undefined;
  const scopes = internals.scopes.filter(({ description }) => !description.startsWith('With'));
  return { scriptId: location.scriptId, position: location, scopes };
}

/** The module's top-level scope. That of a CommonJS module is a `Closure` without a name. */
export function moduleScopeOf({ scopes }: Closure): CapturedScope | undefined {
  const own = scopes.findLast(({ description }) => /^(?:Module|Closure)$/.test(description));
  return own ?? scopes.find(({ description }) => description === 'Script');
}

/** The function and the `this` that a bound function was made from. */
export function boundParts(fn: object): unknown[] {
  const slots = isSafeToList(fn) ? readInternals(fn)?.slots : undefined;
  return [slots?.get('[[TargetFunction]]'), slots?.get('[[BoundThis]]')];
}

/** A variable that the function has captured. */
export function captured(fn: object, name: string): unknown {
  const scope = closureOf(fn)?.scopes.find(({ object }) => Object.hasOwn(object, name));
  return scope && valuesOf(scope.object).get(name);
}
