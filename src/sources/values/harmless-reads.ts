// Calls a simple function (see simple-methods.ts) without V8's check, if all that it would read is
// harmless. This is only a shortcut: it must not run what V8 would refuse for a single object.
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { declaresField, privateFieldsOfAll } from './contents/private-fields.js';
import { simpleReads, type MemberRead, type Role } from './expressions/simple-methods.js';
import { isKnownGlobal, OuterVariables } from './inspector/outer-variables.js';
import { runPure, type Call } from './inspector/pure-calls.js';
import { outcomeOf, type Outcome } from './outcome.js';
import {
  extendsBuiltIn,
  findDescriptor,
  functionSource,
  getterOf,
  hasProxyInChain,
  isObject,
  isOfThisRealm,
  type Getter,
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
/** These need a primitive as `this` too. Node 20 and 22 refuse `toLowerCase` and `toUpperCase`. */
const PURE_METHODS = new Set([
  ...builtIns(String.prototype, ['trim', 'slice', 'charAt', 'startsWith', 'endsWith', 'includes']),
  ...builtIns(Number.prototype, ['toFixed']),
]);

/**
 * The functions whose outer variables V8 has allowed in one call. The inspector's list of variables
 * is not enough: it does not tell the imports and exports, which V8 refuses to read.
 */
const variablesPassedByV8 = new WeakSet<object>();

/** A call that is being examined: the batch's own, or one that it leads to. */
interface Frame {
  readonly fn: object;
  readonly receiver: unknown;
  readonly depth: number;
  /** It is made only under a condition, so V8 may not come to see it. */
  readonly isConditional: boolean;
  /** Collects the functions that read outer variables and are not yet in `variablesPassedByV8`. */
  readonly unproven: object[];
}

export class HarmlessReads {
  readonly variables = new OuterVariables();
  readonly #calls: readonly Call[];
  readonly #isNativeByPrototype = new Map<object | null, boolean>();
  #privateValues: Map<unknown, readonly { name: string; value: unknown }[]> | undefined;

  constructor(calls: readonly Call[]) {
    this.#calls = calls;
  }

  /** Makes the call if it is harmless. Otherwise it gives `undefined`, and V8 has to decide. */
  run({ fn, receiver, parameters }: Call, depth = 0): Outcome | undefined {
    const unproven: object[] = [];
    const frame = { fn, receiver, depth, isConditional: false, unproven };
    if (!this.#allows(frame, 'method')) return undefined;
    if (unproven.length === 0) {
      return outcomeOf((): unknown => Reflect.apply(fn, receiver, parameters));
    }
    const outcome = runPure(fn, receiver, parameters);
    if (!outcome) this.variables.giveUp();
    // A call that threw may not have reached its variables.
    else if ('value' in outcome) for (const each of unproven) variablesPassedByV8.add(each);
    return outcome;
  }

  #allows(frame: Frame, role: Role): boolean {
    const reads = frame.depth <= MAX_NESTED_CALLS && simpleReads(frame.fn, role);
    return reads ? reads.every((read) => this.#isHarmless(read, frame)) : false;
  }

  #isHarmless(read: MemberRead, frame: Frame): boolean {
    const { path, use } = read;
    let holder: unknown;
    let value = this.#startOf(read, frame);
    for (const name of path) {
      if (value === UNSAFE) return false;
      // The function throws here, or `?.` stops it.
      if (value === undefined || value === null) return true;
      holder = value;
      value = name.startsWith('#')
        ? this.#privateMember(name, read, frame)
        : this.#member(holder, name, frame);
    }
    if (value === UNSAFE) return false;
    if (use === 'passed' || !isObject(value)) return true;
    if (use === 'converted') return false;
    if (PURE_FUNCTIONS.has(value)) return true;
    if (PURE_METHODS.has(value)) return !isObject(holder);
    return typeof value === 'function' && this.#allowsHelper(value, holder, read, frame);
  }

  #allowsHelper(fn: object, receiver: unknown, read: MemberRead, caller: Frame): boolean {
    const { depth, unproven } = caller;
    const isConditional = caller.isConditional || read.isConditional;
    return this.#allows({ fn, receiver, depth: depth + 1, isConditional, unproven }, 'helper');
  }

  /** The value of the `this` or the outer variable with which the read starts. */
  #startOf({ variable, isConditional }: MemberRead, frame: Frame): unknown {
    const { fn, receiver } = frame;
    // Without a receiver, `this` may be the global object.
    if (variable === undefined) return isObject(receiver) ? receiver : UNSAFE;
    const descriptor = this.variables.find(fn, variable);
    if (!descriptor || !('value' in descriptor)) return UNSAFE;
    if (isConditional || frame.isConditional) {
      return isKnownGlobal(variable, descriptor.value) ? descriptor.value : UNSAFE;
    }
    if (!variablesPassedByV8.has(fn)) frame.unproven.push(fn);
    return descriptor.value;
  }

  #member(holder: unknown, name: string, { fn, depth }: Frame): unknown {
    // A string has the methods of the realm that reads it, such as a vm context.
    if (isObject(holder) ? this.#mayRunCodeWhenRead(holder) : !isOfThisRealm(fn)) return UNSAFE;
    const object = Object(holder) as object;
    const descriptor = findDescriptor(object, name);
    if (!descriptor) return hasProxyInChain(object) ? UNSAFE : undefined;
    const getter = getterOf(descriptor);
    return getter ? this.#getterValue(getter, holder, depth + 1) : descriptor.value;
  }

  #getterValue(fn: Getter, receiver: unknown, depth: number): unknown {
    const outcome = this.run({ fn, receiver, parameters: [] }, depth);
    return outcome && 'value' in outcome ? outcome.value : UNSAFE;
  }

  /** True for a proxy, and for an object of a native class: a vm's global asks its sandbox. */
  #mayRunCodeWhenRead(object: object): boolean {
    if (types.isProxy(object)) return true;
    const prototype = Reflect.getPrototypeOf(object);
    if (prototype === Array.prototype) return false;
    return cached(this.#isNativeByPrototype, prototype, () => extendsBuiltIn(object));
  }

  #privateMember(name: string, { path, use }: MemberRead, { fn, receiver }: Frame): unknown {
    if (!declaresField(receiver as object, fn, name)) return UNSAFE;
    // Reading the field needs the inspector. Any value will do for one that is only handed on.
    const isValueNeeded = path.length > 1 || use !== 'passed';
    return isValueNeeded ? this.#privateValue(receiver as object, name) : undefined;
  }

  /**
   * Private fields are read in one go, for the batch's receivers of the first class that needs them.
   * Those of any other object are not known, and so count as unsafe.
   */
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
