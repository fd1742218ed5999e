// Many pure calls at once. Even in a batch, V8 checks each function that is entered against all the
// optimised code of the process, which takes tens of microseconds. So a simple method (see
// simple-methods.ts) is called directly, once the members that it reads are seen to be harmless.
import { types } from 'node:util';
import { orUndefined } from '#core/errors.js';
import { declaresField, privateFieldsOfAll } from './contents/private-fields.js';
import { simpleReads, type MemberRead } from './expressions/simple-methods.js';
import { hasInspector } from './inspector/inspector.js';
import { runAllPure, type Call } from './inspector/pure-calls.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { findDescriptor, getterOf, hasProxyInChain, isObject, prototypeOf } from './reflect.js';

const MAX_NESTED_GETTERS = 3;
/** In place of the value of a member whose reading may have effects. */
const UNSAFE = Symbol('unsafe');

class HarmlessReads {
  readonly #calls: readonly Call[];
  #privateValues: Map<unknown, readonly { name: string; value: unknown }[]> | undefined;

  constructor(calls: readonly Call[]) {
    this.#calls = calls;
  }

  allows(method: object, receiver: unknown, depth = 0): boolean {
    const reads = simpleReads(method);
    if (!reads || !isObject(receiver) || types.isProxy(receiver)) return false;
    return (
      depth <= MAX_NESTED_GETTERS &&
      reads.every((read) => this.#isHarmless(read, method, receiver, depth))
    );
  }

  #isHarmless(
    { path, isConverted }: MemberRead,
    method: object,
    receiver: object,
    depth: number,
  ): boolean {
    let value: unknown = receiver;
    for (const name of path) {
      // The method throws here, or `?.` stops it.
      if (value === undefined || value === null) return true;
      if (!name.startsWith('#')) value = this.#member(value, name, depth);
      else if (!declaresField(receiver, method, name)) return false;
      else if (path.length === 1 && !isConverted) return true;
      else value = this.#privateValue(receiver, name);
      if (value === UNSAFE) return false;
    }
    return !isConverted || !isObject(value);
  }

  #member(holder: unknown, name: string, depth: number): unknown {
    const object = Object(holder) as object;
    const descriptor = findDescriptor(object, name);
    if (!descriptor) return hasProxyInChain(object) ? UNSAFE : undefined;
    const getter = getterOf(descriptor);
    if (!getter) return descriptor.value;
    return this.allows(getter, holder, depth + 1) ? getter.call(holder) : UNSAFE;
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

/** The outcome of each call. `undefined` if one may have effects, or all take too long. */
export function runBatch(calls: readonly Call[]): Outcome[] | undefined {
  // Without the inspector a single call cannot be proved, so a batch must refuse too.
  if (!hasInspector()) return undefined;
  const reads = new HarmlessReads(calls);
  const direct = calls.map(({ fn, receiver, parameters }) =>
    orUndefined(() => reads.allows(fn, receiver))
      ? outcomeOf((): unknown => Reflect.apply(fn, receiver, parameters))
      : undefined,
  );
  const rest = calls.filter((_call, index) => !direct[index]);
  const proven = rest.length > 0 ? runAllPure(rest)?.values() : [].values();
  return proven && direct.map((outcome) => outcome ?? proven.next().value!);
}
