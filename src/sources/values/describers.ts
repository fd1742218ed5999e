// A *describer* is a method by which a class describes its instances: inspect, toJSON or toString.
import { inspect } from 'node:util';
import { processorTimeMs, runPure } from './inspector/inspector.js';
import { inheritedData, isNative, ownData, prototypeChain } from './reflect.js';

type Method = (this: object, ...parameters: unknown[]) => unknown;

const SLOW_CALL_MS = 20;

// Every row pays for a failing method, so it is dropped at this penalty. A success resets that.
const MAX_PENALTY = 60;
const IMPURE_PENALTY = 1;
const SLOW_PENALTY = 20;

export class Describer {
  readonly #method: Method;
  readonly #parameters: unknown[];
  #penalty = 0;

  constructor(
    readonly label: string,
    method: Method,
    parameters: unknown[],
  ) {
    this.#method = method;
    this.#parameters = parameters;
  }

  /** Calls the method, with any side effects that it has. */
  run(object: object): unknown {
    return Reflect.apply(this.#method, object, this.#parameters);
  }

  /** `undefined` if the call throws, or V8 cannot prove it pure. */
  runIfPure(object: object): unknown {
    if (this.#penalty >= MAX_PENALTY) return undefined;
    const started = processorTimeMs();
    const outcome = runPure(this.#method, object, this.#parameters);
    if (processorTimeMs() - started > SLOW_CALL_MS) this.#penalty += SLOW_PENALTY;
    else this.#penalty = outcome ? 0 : this.#penalty + IMPURE_PENALTY;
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
