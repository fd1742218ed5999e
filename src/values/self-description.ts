// What an instance says that it is, by its custom inspect function, `toJSON` or `toString`.
import { inspect, stripVTControlCharacters } from 'node:util';
import type { Task } from '../support/task.js';
import { head } from '../text/escape.js';
import type { Children, Node } from '../tree/node.js';
import { labelKey } from '../tree/nodes.js';
import { primitiveText } from './classify.js';
import { pureValue } from './inspector.js';
import type { Owner } from './properties.js';
import type { Reader } from './reader.js';
import { holding, NO_ROWS } from './reading.js';
import { inheritedData, isNative, isObject, ownData, prototypeChain } from './reflect.js';
import { thrownNode } from './thrown.js';

/** Empty if the class has nothing to say, or V8 cannot prove that asking is harmless. */
export interface Description {
  readonly text?: string;
  readonly previewed?: Children;
}

type Method = (this: object, ...parameters: unknown[]) => unknown;

interface Describer {
  readonly label: string;
  readonly method: Method;
  readonly parameters: unknown[];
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

const NOTHING: Description = {};
const MAX_TEXT_LENGTH = 10_000;

/** A method that is slow this many times in a row is left for `(`: each row would pay for it. */
const MAX_SLOW_CALLS = 3;
const SLOW_CALL_MS = 20;
const slowCalls = new WeakMap<Method, number>();

function describersOf(object: object): Describer[] {
  const prototype = Reflect.getPrototypeOf(object);
  if (prototype === null || prototype === Object.prototype) return [];
  // Object.prototype may be that of another realm.
  const root = prototypeChain(object).at(-1);
  const describers: Describer[] = [];
  for (const { name, label, parameters } of PROTOCOLS) {
    const method = inheritedData(object, name);
    if (typeof method !== 'function') continue;
    const isDefault = root && method === ownData(root, name) && isNative(method);
    if (!isDefault) describers.push({ label, method: method as Method, parameters });
  }
  return describers;
}

function harmlessResult(object: object, { method, parameters }: Describer): unknown {
  const slowCount = slowCalls.get(method) ?? 0;
  if (slowCount >= MAX_SLOW_CALLS) return undefined;
  const started = performance.now();
  const result = pureValue(() => method.apply(object, parameters));
  slowCalls.set(method, performance.now() - started < SLOW_CALL_MS ? 0 : slowCount + 1);
  return result;
}

function oneLine(text: string): string {
  const lines = stripVTControlCharacters(head(text, MAX_TEXT_LENGTH)).split('\n');
  return lines.map((line) => line.trim()).join(' ');
}

/** Text is preferred, being made for readers. Failing that, the object that it stands for. */
export function describeItself(reader: Reader, object: object | undefined): Description {
  let standIn: object | undefined;
  for (const describer of object ? describersOf(object) : []) {
    const result = harmlessResult(object!, describer);
    if (isObject(result)) {
      if (result !== object) standIn ??= result;
      continue;
    }
    const text = result === undefined || result === null ? '' : oneLine(primitiveText(result));
    if (text !== '' && !text.includes('[object ')) return { text, previewed: NO_ROWS };
  }
  return standIn ? { previewed: holding(reader, standIn) } : NOTHING;
}

/** What `(` adds: the result of each such method, now run whatever it does. */
export function descriptionRows(
  reader: Reader,
  { target, receiver }: Owner,
): (() => Task<Node[]>) | undefined {
  const describers = describersOf(target);
  if (describers.length === 0) return undefined;
  return function* () {
    return describers.map(({ label, method, parameters }) => {
      try {
        return reader.node(method.call(receiver, ...parameters), labelKey(label));
      } catch (thrown) {
        return thrownNode(reader, thrown, labelKey(label));
      }
    });
  };
}
