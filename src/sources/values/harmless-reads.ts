// Decides whether a simple function (see simple-methods.ts) may be called without V8's check, by
// looking at all that it would read.
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { declaresField, privateFieldsOfAll } from './contents/private-fields.js';
import { simpleReads, type MemberRead, type Role } from './expressions/simple-methods.js';
import { OuterVariables } from './inspector/outer-variables.js';
import type { Call } from './inspector/pure-calls.js';
import {
  extendsBuiltIn,
  findDescriptor,
  functionSource,
  getterOf,
  hasProxyInChain,
  isObject,
  ownData,
  prototypeOf,
} from './reflect.js';

const MAX_NESTED_CALLS = 3;
/** In place of the value of a member whose reading may have effects. */
const UNSAFE = Symbol('unsafe');

/** Those of the named methods that the program has not replaced. */
function builtIns(holder: object, names: readonly string[]): unknown[] {
  return names.flatMap((name) => {
    const fn = ownData(holder, name);
    const source = typeof fn === 'function' && functionSource(fn);
    return source === `function ${name}() { [native code] }` ? [fn] : [];
  });
}

/** Given primitives, these run no code of the program's. */
const PURE_FUNCTIONS = new Set([
  ...builtIns(Math, ['abs', 'ceil', 'floor', 'max', 'min', 'round', 'sign', 'sqrt', 'trunc']),
  ...builtIns(globalThis, ['Number', 'String']),
]);
/** The same, if their `this` is a primitive too. */
const PURE_METHODS = new Set([
  ...builtIns(String.prototype, ['toLowerCase', 'toUpperCase', 'trim', 'slice', 'charAt']),
  ...builtIns(String.prototype, ['startsWith', 'endsWith', 'includes']),
  ...builtIns(Number.prototype, ['toFixed']),
]);

export class HarmlessReads {
  readonly variables = new OuterVariables();
  readonly #calls: readonly Call[];
  readonly #isBuiltInByPrototype = new Map<object | null, boolean>();
  #privateValues: Map<unknown, readonly { name: string; value: unknown }[]> | undefined;

  constructor(calls: readonly Call[]) {
    this.#calls = calls;
  }

  allows(fn: object, receiver: unknown, role: Role = 'method', depth = 0): boolean {
    const reads = depth <= MAX_NESTED_CALLS && simpleReads(fn, role);
    return reads ? reads.every((read) => this.#isHarmless(read, fn, receiver, depth)) : false;
  }

  #isHarmless(
    { variable, path, use }: MemberRead,
    fn: object,
    receiver: unknown,
    depth: number,
  ): boolean {
    // Without a receiver, `this` may be the global object.
    if (variable === undefined && !isObject(receiver)) return false;
    let holder: unknown;
    let value = variable === undefined ? receiver : this.#variable(fn, variable);
    for (const name of path) {
      if (value === UNSAFE) return false;
      // The function throws here, or `?.` stops it.
      if (value === undefined || value === null) return true;
      holder = value;
      if (!name.startsWith('#')) value = this.#member(holder, name, depth);
      else if (!declaresField(holder as object, fn, name)) return false;
      else if (path.length === 1 && use === 'passed') return true;
      else value = this.#privateValue(holder as object, name);
    }
    if (value === UNSAFE) return false;
    if (use === 'passed' || !isObject(value)) return true;
    return use === 'called' && this.#allowsHelper(value, holder, depth);
  }

  #allowsHelper(helper: object, receiver: unknown, depth: number): boolean {
    if (PURE_FUNCTIONS.has(helper)) return true;
    if (PURE_METHODS.has(helper)) return !isObject(receiver);
    return typeof helper === 'function' && this.allows(helper, receiver, 'helper', depth + 1);
  }

  #variable(fn: object, name: string): unknown {
    const descriptor = this.variables.find(fn, name);
    return descriptor && 'value' in descriptor ? descriptor.value : UNSAFE;
  }

  #member(holder: unknown, name: string, depth: number): unknown {
    if (isObject(holder) && this.#mayIntercept(holder)) return UNSAFE;
    const object = Object(holder) as object;
    const descriptor = findDescriptor(object, name);
    if (!descriptor) return hasProxyInChain(object) ? UNSAFE : undefined;
    const getter = getterOf(descriptor);
    if (!getter) return descriptor.value;
    return this.allows(getter, holder, 'method', depth + 1)
      ? Reflect.apply(getter, holder, [])
      : UNSAFE;
  }

  /** Like a proxy, an object of a native class can run code at any read, as a vm's global does. */
  #mayIntercept(object: object): boolean {
    if (types.isProxy(object)) return true;
    const prototype = Reflect.getPrototypeOf(object);
    if (prototype === Array.prototype) return false;
    return cached(this.#isBuiltInByPrototype, prototype, () => extendsBuiltIn(object));
  }

  /** Private fields are read once, for the receivers of the first class asked about. Others are unsafe. */
  #privateValue(receiver: object, name: string): unknown {
    if (!this.#privateValues) {
      const prototype = prototypeOf(receiver);
      const receivers = this.#calls.map((call) => call.receiver);
      const alike = receivers.filter(isObject).filter((each) => prototypeOf(each) === prototype);
      const fields = alike.length > 0 ? privateFieldsOfAll(alike) : [];
      this.#privateValues = new Map(fields.map((each, index) => [alike[index], each]));
    }
    const field = this.#privateValues.get(receiver)?.find((each) => each.name === name);
    return field ? field.value : UNSAFE;
  }
}
