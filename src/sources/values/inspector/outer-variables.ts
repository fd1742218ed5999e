// The variables that functions have captured, for one batch of calls. The inspector gives a copy of
// them, so none of the program's other code may run while it is in use.
import { cached } from '#core/cached.js';
import { isOfThisRealm, ownData, ownDescriptor } from '../reflect.js';
import { readInternals, type CapturedScope } from './inspector.js';
import { isSafeToList } from './mirror-safety.js';

/** Reading one function's scopes takes about a millisecond. */
const MAX_FUNCTIONS = 6;
/** Copying more variables than this takes longer than letting V8 prove the calls. */
const MAX_VARIABLES = 2000;
/** The global object may be a sandbox, so it is asked only for names that scry uses itself. */
const KNOWN_GLOBALS = new Set(['Math', 'Number', 'String', 'undefined', 'NaN', 'Infinity']);
/** Minifiers give many functions such a name, so one often hides another: see `find`. */
const MAX_MINIFIED_NAME_LENGTH = 2;

const notWorthReading = new WeakSet<object>();

export function isKnownGlobal(name: string, value: unknown): boolean {
  return KNOWN_GLOBALS.has(name) && Object.is(ownData(globalThis, name), value);
}

/** Innermost first. `null` if they cannot be read, or `with` may add to them. */
function scopesOf(fn: object): readonly CapturedScope[] | null {
  const scopes = isSafeToList(fn) ? readInternals(fn)?.scopes : undefined;
  if (!scopes || scopes.some(({ description }) => description.startsWith('With'))) return null;
  const count = scopes.reduce((sum, { object }) => sum + Object.keys(object).length, 0);
  if (count > MAX_VARIABLES) notWorthReading.add(fn);
  return scopes;
}

export class OuterVariables {
  readonly #scopes = new Map<object, readonly CapturedScope[] | null>();

  /** The variable as `fn` sees it. `undefined` if that is not known. */
  find(fn: object, name: string): PropertyDescriptor | undefined {
    if (name.length <= MAX_MINIFIED_NAME_LENGTH || notWorthReading.has(fn)) return undefined;
    if (this.#scopes.size >= MAX_FUNCTIONS && !this.#scopes.has(fn)) return undefined;
    const scopes = cached(this.#scopes, fn, () => scopesOf(fn));
    if (!scopes) return undefined;
    for (const { object, description } of scopes) {
      if (Object.hasOwn(object, name)) return ownDescriptor(object, name);
      // The inspector does not list the name of a function expression, which hides outer variables.
      if (description === `Closure (${name})`) return undefined;
    }
    const isGlobal = isOfThisRealm(fn) && KNOWN_GLOBALS.has(name);
    return isGlobal ? ownDescriptor(globalThis, name) : undefined;
  }

  /** Stops reading the scopes of the functions so far, here and in later batches. */
  giveUp(): void {
    for (const fn of this.#scopes.keys()) notWorthReading.add(fn);
  }
}
