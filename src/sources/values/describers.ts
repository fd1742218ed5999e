// The methods by which a class says what its instances are.
import { inspect } from 'node:util';
import { processorTimeMs, runPure } from './inspector/inspector.js';
import { inheritedData, isNative, ownData, prototypeChain } from './reflect.js';

type Method = (this: object, ...parameters: unknown[]) => unknown;

const SLOW_CALL_MS = 20;

// A method that keeps failing is given up, as each row would pay for it. A success clears its debt.
const MAX_DEBT = 60;
const REFUSAL_DEBT = 1;
const SLOWNESS_DEBT = 20;

export class Describer {
  readonly #method: Method;
  readonly #parameters: unknown[];
  #debt = 0;

  constructor(
    readonly label: string,
    method: Method,
    parameters: unknown[],
  ) {
    this.#method = method;
    this.#parameters = parameters;
  }

  /** Runs the program's code, whatever it does. */
  run(object: object): unknown {
    return Reflect.apply(this.#method, object, this.#parameters);
  }

  /** `undefined` if the call throws, or V8 cannot prove it harmless. */
  runIfHarmless(object: object): unknown {
    if (this.#debt >= MAX_DEBT) return undefined;
    const started = processorTimeMs();
    const outcome = runPure(this.#method, object, this.#parameters);
    if (processorTimeMs() - started > SLOW_CALL_MS) this.#debt += SLOWNESS_DEBT;
    else this.#debt = outcome ? 0 : this.#debt + REFUSAL_DEBT;
    return outcome && 'value' in outcome ? outcome.value : undefined;
  }
}

const INSPECT_OPTIONS = {
  ...inspect.defaultOptions,
  colors: false,
  stylize: (text: string) => text,
};

const PROTOCOLS = [
  { name: inspect.custom, label: 'inspect()', parameters: [2, INSPECT_OPTIONS, inspect] },
  { name: 'toJSON', label: 'toJSON()', parameters: [''] },
  { name: 'toString', label: 'toString()', parameters: [] },
];

export function hasOwnDescriber(object: object): boolean {
  return PROTOCOLS.some(({ name }) => Object.hasOwn(object, name));
}

export function describersOf(object: object): Describer[] {
  // Object.prototype may be that of another realm.
  const root = prototypeChain(object).at(-1);
  const describers: Describer[] = [];
  for (const { name, label, parameters } of PROTOCOLS) {
    const method = inheritedData(object, name);
    if (typeof method !== 'function') continue;
    const isDefault = root && method === ownData(root, name) && isNative(method);
    if (!isDefault) describers.push(new Describer(label, method as Method, parameters));
  }
  return describers;
}
