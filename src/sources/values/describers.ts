// A *describer* is a method by which a class describes its instances: inspect, toJSON or toString.
import { inspect } from 'node:util';
import { cached } from '#core/cached.js';
import type { Owner } from './contents/properties.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { noteNewInstances, provenData } from './proven-calls.js';
import type { Reader } from './reader.js';
import { inheritedData, isNative, ownData, prototypeChain } from './reflect.js';
import { processorTimeMs } from './inspector/pure-calls.js';

type Method = (this: object, ...parameters: unknown[]) => unknown;

const SLOW_CALL_MS = 20;

// Every row pays for a failing method, so it is dropped after so many failures in a row.
const MAX_REFUSALS = 60;
const MAX_SLOW_CALLS = 3;

/** What a describer gave. `undefined` if it threw, and `refused` if V8 did not prove it pure. */
export type Described = { readonly value: unknown } | 'refused' | undefined;

export class Describer {
  #refusalsInARow = 0;
  #slowCallsInARow = 0;

  constructor(
    /** `inspect`, `toJSON` or `toString`. */
    readonly name: string,
    readonly method: Method,
    readonly parameters: readonly unknown[],
  ) {}

  /** Calls the method, with any side effects that it has. */
  run(object: object): unknown {
    return Reflect.apply(this.method, object, this.parameters);
  }

  /** Calls the method if the user trusts it, or V8 proves it pure. */
  describe(reader: Reader, { target, receiver }: Owner, isNeeded = false): Described {
    const outcome = reader.trusted.has(this.method)
      ? this.#runTrusted(receiver)
      : this.#runIfPure(reader, target, isNeeded);
    if (!outcome) return 'refused';
    return 'value' in outcome ? outcome : undefined;
  }

  #runTrusted(object: object): Outcome {
    const outcome = outcomeOf(() => this.run(object));
    // A second call would tell which instances are new, but would repeat the side effects.
    if ('value' in outcome) noteNewInstances(outcome.value, undefined);
    return outcome;
  }

  #runIfPure(reader: Reader, receiver: object, isNeeded: boolean): Outcome | undefined {
    if (this.#slowCallsInARow >= MAX_SLOW_CALLS) return undefined;
    if (this.#refusalsInARow >= MAX_REFUSALS && !isNeeded) return undefined;
    const started = processorTimeMs();
    const outcome = provenData(reader, { fn: this.method, receiver, parameters: this.parameters });
    const isSlow = processorTimeMs() - started > SLOW_CALL_MS;
    this.#slowCallsInARow = isSlow ? this.#slowCallsInARow + 1 : 0;
    this.#refusalsInARow = outcome ? 0 : this.#refusalsInARow + 1;
    return outcome;
  }
}

const INSPECT_OPTIONS = {
  ...inspect.defaultOptions,
  colors: false,
  stylize: (text: string) => text,
};

const PROTOCOLS = [
  { key: inspect.custom, name: 'inspect', parameters: [2, INSPECT_OPTIONS, inspect] },
  { key: 'toJSON', name: 'toJSON', parameters: [''] },
  { key: 'toString', name: 'toString', parameters: [] },
];

/** It is asked of every object in a search, and so has no loop. */
export function hasOwnDescriber(object: object): boolean {
  return (
    Object.hasOwn(object, inspect.custom) ||
    Object.hasOwn(object, 'toJSON') ||
    Object.hasOwn(object, 'toString')
  );
}

function findDescribers(object: object): Describer[] {
  // Object.prototype may be that of another realm.
  const root = prototypeChain(object).at(-1);
  const describers: Describer[] = [];
  for (const { key, name, parameters } of PROTOCOLS) {
    const method = inheritedData(object, key);
    if (typeof method !== 'function') continue;
    const isDefault = root && method === ownData(root, key) && isNative(method);
    if (!isDefault) describers.push(new Describer(name, method as Method, parameters));
  }
  return describers;
}

const describersByReader = new WeakMap<Reader, WeakMap<object, Describer[]>>();

/** The instances of a class share their describers, and so their counts of failures, within one tab. */
export function describersOf(reader: Reader, object: object): Describer[] {
  const byClass = cached(describersByReader, reader, () => new WeakMap<object, Describer[]>());
  const holder = hasOwnDescriber(object) ? object : Reflect.getPrototypeOf(object)!;
  return cached(byClass, holder, () => findDescribers(object));
}
