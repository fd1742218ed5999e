// The variables around the functions of one batch of calls. Nothing may run in between, as the
// inspector gives a copy of them.
import { cached } from '#core/cached.js';
import { ownDescriptor } from '../reflect.js';
import { readInternals } from './inspector.js';
import { isSafeToList } from './mirror-safety.js';

/** Each takes about a millisecond. */
const MAX_FUNCTIONS = 6;
/** More than this take longer to copy than the calls take to prove. */
const MAX_VARIABLES = 2000;
/** The global object may be a sandbox, so it is asked only for names that scry uses itself. */
const KNOWN_GLOBALS = new Set(['Math', 'Number', 'String', 'undefined', 'NaN', 'Infinity']);

const notWorthReading = new WeakSet<object>();

/** Innermost first. `null` if they cannot be read, or `with` may add to them. */
function scopesOf(fn: object): object[] | null {
  const scopes = isSafeToList(fn) ? readInternals(fn)?.scopes : undefined;
  if (!scopes || scopes.some(({ description }) => description.startsWith('With'))) return null;
  const count = scopes.reduce((sum, { object }) => sum + Object.keys(object).length, 0);
  if (count > MAX_VARIABLES) notWorthReading.add(fn);
  return scopes.map(({ object }) => object);
}

export class OuterVariables {
  readonly #scopes = new Map<object, object[] | null>();

  /** The variable as `fn` sees it. `undefined` if that is not known. */
  find(fn: object, name: string): PropertyDescriptor | undefined {
    const mayRead = this.#scopes.size < MAX_FUNCTIONS && !notWorthReading.has(fn);
    if (!mayRead && !this.#scopes.has(fn)) return undefined;
    const scopes = cached(this.#scopes, fn, () => scopesOf(fn));
    if (!scopes) return undefined;
    const scope = scopes.find((each) => Object.hasOwn(each, name));
    if (scope) return ownDescriptor(scope, name);
    const isOfThisRealm = Reflect.getPrototypeOf(fn) === Function.prototype;
    return isOfThisRealm && KNOWN_GLOBALS.has(name) ? ownDescriptor(globalThis, name) : undefined;
  }

  /** Call this if they were of no use, so that later batches do not read them again. */
  giveUp(): void {
    for (const fn of this.#scopes.keys()) notWorthReading.add(fn);
  }
}
