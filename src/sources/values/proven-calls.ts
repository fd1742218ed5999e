// Pure calls of a class's getters and methods, which are batched along a list.
import { types } from 'node:util';
import { cached } from '#core/cached.js';
import { objectKind } from './classify.js';
import { runPure, type Call } from './inspector/pure-calls.js';
import type { Outcome } from './outcome.js';
import type { Reader } from './reader.js';
import { isInstance, isObject, storedValues } from './reflect.js';
import { runBatch } from './batched-calls.js';

/** Like `runPure`. `batchKey` tells this call from other calls of the same function. */
export function provenCall(
  { ahead }: Reader,
  { fn, receiver, parameters }: Call & { readonly receiver: object },
  batchKey: object = fn,
): Outcome | undefined {
  const one = (object: object) => runPure(fn, object, parameters);
  const many = (objects: readonly object[]) =>
    runBatch(objects.map((object) => ({ fn, receiver: object, parameters }))) ?? [];
  return ahead ? ahead.read(batchKey, receiver, { one, many }) : one(receiver);
}

/**
 * Instances that a getter or `toJSON` makes anew at each call, as `vector.negated` does. Their own
 * data may do the same without end, while a chain of stored instances always ends.
 */
export const madeByCalls = new WeakSet<object>();

/** Adds to `madeByCalls` the instances that differ between two results of one call. */
export function noteNewInstances(first: unknown, second: unknown): void {
  const pairs = new Map([[first, second]]);
  for (const [one, other] of pairs) {
    if (one === other || !isObject(one)) continue;
    if (types.isProxy(one) || (isInstance(one) && objectKind(one) === 'object')) {
      madeByCalls.add(one);
      continue;
    }
    const others = isObject(other) ? storedValues(other) : [];
    storedValues(one).forEach((value, index) => isObject(value) && pairs.set(value, others[index]));
  }
}

const secondCalls = new WeakMap<object, object>();

/** Like `provenCall`, for a result that is taken as the object's data. */
export function provenData(
  reader: Reader,
  call: Call & { readonly receiver: object },
): Outcome | undefined {
  const outcome = provenCall(reader, call);
  if (outcome && 'value' in outcome && isObject(outcome.value)) {
    const batchKey = cached(secondCalls, call.fn, () => ({}));
    const second = provenCall(reader, call, batchKey);
    noteNewInstances(outcome.value, second && 'value' in second && second.value);
  }
  return outcome;
}
