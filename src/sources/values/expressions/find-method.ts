// Finds the methods that return a wanted result, by trying each without side effects.
import { types } from 'node:util';
import { runLimited } from '#core/runtime/limited.js';
import { finish, type Task } from '#core/task.js';
import { diffNodes } from '#core/tree/diff.js';
import { indexedLength, MAX_KEY_LISTING_LENGTH } from '../contents/contents.js';
import { valueNode } from '../index.js';
import { runPure } from '../inspector/pure-calls.js';
import { unwrapProxies } from '../inspector/proxies.js';
import {
  className,
  functionSource,
  isObject,
  ownClassName,
  ownData,
  ownDescriptor,
  ownKeys,
  prototypeChain,
  prototypeOf,
} from '../reflect.js';
import { outcomeOf, type Outcome } from '../outcome.js';

type Method = (...args: unknown[]) => unknown;

/** Classes whose own methods touch nothing but their receiver and arguments. */
const DATA_CLASS =
  /^(?:Object|String|Number|BigInt|Boolean|Symbol|Date|RegExp|Map|Set|ArrayBuffer|\w*Array)$/;

const CHANGES_ARRAY = /^(?:copyWithin|fill|pop|push|reverse|shift|sort|splice|unshift)$/;

const JOINS_LIST = /^(?:join|toString|toLocaleString)$/;

/** Legacy accessors, and Buffer's undocumented bindings, which trust their arguments. */
const INTERNAL_NAME = /^__|^(?:ascii|base64|base64url|latin1|hex|ucs2|utf8)(?:Slice|Write)$/;

const MAX_COPIED_VALUES = 100_000;
const MAX_COPY_DEPTH = 100;
const CALL_BUDGET_MS = 200;

/** V8 cannot interrupt most built-in methods, which could take minutes on a longer list. */
const MAX_TRIED_LIST_LENGTH = 1_000_000;

/** Bound functions and proxies also print as native code, but without a name. */
function isEngineFunction(fn: unknown): boolean {
  return (
    typeof fn === 'function' && /^function \w+\(\) { \[native code] }$/.test(functionSource(fn))
  );
}

function isDataPrototype(prototype: object): boolean {
  if (prototype === Buffer.prototype) return true;
  const constructor = ownData(prototype, 'constructor');
  return isEngineFunction(constructor) && DATA_CLASS.test(ownClassName(prototype));
}

interface Candidate {
  readonly name: string;
  readonly method: Method;
  readonly isBuiltIn: boolean;
}

/** Whether it is a list so long that no built-in method but `at` is tried on it. */
export function isTooLongToTry(receiver: unknown): boolean {
  const target = isObject(receiver) ? unwrapProxies(receiver) : undefined;
  return target !== undefined && (indexedLength(target) ?? 0) > MAX_TRIED_LIST_LENGTH;
}

function candidatesOf(receiver: unknown): Candidate[] {
  const isNothing = receiver === null || receiver === undefined;
  const target = isNothing ? undefined : unwrapProxies(Object(receiver) as object);
  if (!target) return [];
  const length = indexedLength(target) ?? 0;
  const holders = [...(length > MAX_KEY_LISTING_LENGTH ? [] : [target]), ...prototypeChain(target)];
  const isTooLong = isTooLongToTry(receiver);
  const seen = new Set<PropertyKey>(['constructor']);
  const candidates: Candidate[] = [];
  for (const holder of holders) {
    const isData = isDataPrototype(holder);
    for (const name of ownKeys(holder)) {
      if (typeof name === 'symbol' || seen.has(name) || INTERNAL_NAME.test(name)) continue;
      seen.add(name);
      const method = ownData(holder, name) as Method;
      // An async method gives only a promise, whose rejection would end the program.
      if (typeof method !== 'function' || types.isAsyncFunction(method)) continue;
      const isBuiltIn = isData && (holder === Buffer.prototype || isEngineFunction(method));
      if (!isBuiltIn || !isTooLong || name === 'at') candidates.push({ name, method, isBuiltIn });
    }
  }
  return candidates;
}

/** Whether the value can be copied and used without running any of the program's code. */
function isPlainData(value: unknown, budget: { left: number }, depth = 0): boolean {
  if (!isObject(value)) return true;
  if (typeof value === 'function' || types.isProxy(value) || depth > MAX_COPY_DEPTH) return false;
  const prototype = prototypeOf(value);
  if (!prototype || !isDataPrototype(prototype)) return false;
  budget.left -= 1 + (indexedLength(value) ?? 0);
  if (budget.left < 0) return false;
  if (types.isTypedArray(value)) return true;

  const descriptors = ownKeys(value).map((key) => ownDescriptor(value, key)!);
  if (!descriptors.every((descriptor) => 'value' in descriptor)) return false;
  let parts = descriptors.map((descriptor) => descriptor.value as unknown);
  if (types.isMap(value)) parts = parts.concat([...Map.prototype.entries.call(value)].flat());
  if (types.isSet(value)) parts = parts.concat([...Set.prototype.values.call(value)]);
  if (!Array.isArray(value)) budget.left -= parts.length;
  return parts.every((part) => isPlainData(part, budget, depth + 1));
}

/** `structuredClone` would copy a view's whole buffer, and would not copy a shared one. */
function copyOfView(view: NodeJS.TypedArray): unknown {
  if (prototypeOf(view) === Buffer.prototype) {
    return Buffer.from(new Uint8Array(view as Buffer).buffer);
  }
  const View = Reflect.get(globalThis, className(view)) as new (view: object) => unknown;
  return new View(view);
}

/** Clones the values together, so that an argument that is also an element keeps that identity. */
function copyAll(values: unknown[]): unknown[] {
  const copies = structuredClone(values.map((value) => (types.isTypedArray(value) ? 0 : value)));
  return values.map((value, at) => (types.isTypedArray(value) ? copyOfView(value) : copies[at]));
}

/** The time limit is for regular expressions that backtrack without end. */
function callOnCopies(method: Method, values: unknown[]): Outcome {
  return outcomeOf(() => {
    const [receiver, ...args] = copyAll(values);
    return runLimited(() => method.apply(receiver, args), { timeout: CALL_BUDGET_MS });
  });
}

/** `Array.isArray` is true for a proxy of an array too, whose reading would fire its traps. */
const isRealArray = (value: unknown): value is unknown[] =>
  !types.isProxy(value) && Array.isArray(value);

/** A pure call may change objects that it has made itself, so `pop` can be tried on a copy. */
function callPurely({ name, method, isBuiltIn }: Candidate, receiver: unknown, args: unknown[]) {
  const isCopied = isRealArray(receiver) && isBuiltIn && CHANGES_ARRAY.test(name);
  return runPure(() => method.apply(isCopied ? [...receiver] : receiver, args));
}

function* isEqual(result: unknown, expected: unknown): Task<boolean> {
  if (Object.is(result, expected) || result === expected) return true;
  if (!isObject(result) || !isObject(expected) || typeof result === 'function') return false;
  const [actual, wanted] = [valueNode(result), valueNode(expected)];
  if (actual.type !== wanted.type || actual.size !== wanted.size) return false;
  return (yield* diffNodes(actual, wanted)).change === undefined;
}

/**
 * Joining a long list takes seconds and cannot be interrupted. It is futile where the separators
 * alone would be longer than the expected text.
 */
function isFutileJoin(
  { name, isBuiltIn }: Candidate,
  receiver: unknown,
  expected: unknown,
  args: readonly unknown[],
): boolean {
  const isList = types.isTypedArray(receiver) || isRealArray(receiver);
  if (!isBuiltIn || !isList || Buffer.isBuffer(receiver) || !JOINS_LIST.test(name)) return false;
  const length = indexedLength(receiver) ?? 0;
  if (length <= MAX_COPIED_VALUES) return false;
  const hasSeparators = name !== 'join' || args[0] !== '';
  return typeof expected !== 'string' || (hasSeparators && expected.length < length - 1);
}

export function* findMethodTask(
  receiver: unknown,
  expected: unknown,
  args: readonly unknown[],
): Task<string[]> {
  const candidates = candidatesOf(receiver).filter(
    (each) => !isFutileJoin(each, receiver, expected, args),
  );
  const values = [receiver, ...args];
  const budget = { left: MAX_COPIED_VALUES };
  const canCopy = values.every((value) => typeof value !== 'symbol' && isPlainData(value, budget));
  const names: string[] = [];
  for (const [done, candidate] of candidates.entries()) {
    yield { label: 'Trying methods', done, total: candidates.length };
    const outcome =
      canCopy && candidate.isBuiltIn
        ? callOnCopies(candidate.method, values)
        : callPurely(candidate, receiver, [...args]);
    const hasResult = outcome !== undefined && 'value' in outcome;
    if (hasResult && (yield* isEqual(outcome.value, expected))) names.push(candidate.name);
  }
  return names;
}

/**
 * The names of the receiver's methods that return `expected` for `args`. Built-in methods are
 * tried on copies, others only if V8 can prove them free of side effects.
 *
 * @example findMethod('abc', 'ABC') // ['toLocaleUpperCase', 'toUpperCase']
 */
export function findMethod(receiver: unknown, expected: unknown, ...args: unknown[]): string[] {
  return finish(findMethodTask(receiver, expected, args));
}
