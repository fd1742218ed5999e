import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { InputError } from '#core/errors.js';
import { NeedsEventLoop } from '#core/task.js';
import { listOf } from '#core/tree/nodes.js';
import { bytesText, holdsText } from '#sources/values/bytes.js';
import { Describer, describersOf } from '#sources/values/describers.js';
import { describeThrown, valueNode } from '#sources/values/index.js';
import { labelled } from '#sources/values/labelled.js';
import { withProgramValues } from '#sources/values/program-values.js';
import * as reflect from '#sources/values/reflect.js';
import { isThenable } from '#sources/values/thenable.js';
import {
  added,
  childNamed,
  childrenOf,
  fail,
  headOf,
  lineOf,
  listed,
  nodeOf,
  raw,
  revokedProxy,
} from './nodes.js';

test.each([
  ['null', 'null', 'null null'],
  ['-0', 'number', 'number -0'],
  ['new Map()', 'map', 'Map'],
  ['new Set()', 'set', 'Set'],
  ['new Date(0)', 'date', 'Date 1970-01-01T00:00:00.000Z'],
  ['new Date(NaN)', 'date', 'Date Invalid Date'],
  ['/a/gi', 'regexp', 'RegExp /a/gi'],
  ['new Uint8Array(1)', 'bytes', 'Uint8Array'],
  ['new DataView(new ArrayBuffer(1))', 'bytes', 'DataView'],
  ['new ArrayBuffer(1)', 'bytes', 'ArrayBuffer'],
  ['new Float64Array(1)', 'array', 'Float64Array'],
  ['Object.create(RangeError.prototype)', 'error', 'RangeError'],
  ['Object.assign(new Error("far"), { name: "Lost" })', 'error', 'Lost far'],
  ['Object.assign(new TypeError("far"), { name: "Lost" })', 'error', 'TypeError far'],
  ['Object.create(null)', 'object', 'Object: null prototype'],
  ['Math', 'object', 'Math'],
  ['Object("a")', 'object', 'String a'],
  ['Object(1)', 'object', 'Number 1'],
  ['Object(true)', 'object', 'Boolean true'],
  ['Object(Symbol("s"))', 'object', 'Symbol Symbol(s)'],
  ['Object(1n)', 'object', 'BigInt 1'],
  ['async x => f(x)', 'function', 'AsyncFunction async ƒ (x)'],
  ['function* f(a = g(1),\n  b,) {}', 'function', 'GeneratorFunction ƒ* f(a = g(1), b)'],
  [`function f(${'a'.repeat(200)}) {}`, 'function', 'Function ƒ f(…)'],
  ['class A extends Map {}', 'function', 'Function class A extends Map'],
  ['class {}', 'function', 'Function class (anonymous)'],
  ['new (class A { get size() { return 1 } })()', 'object', 'A'],
  ['new (class extends (class Base {}) {})()', 'object', 'Base'],
])('the kind, type and text of %s', (code, kind, head) => {
  expect([nodeOf(raw(code)).kind, headOf(raw(code))]).toEqual([kind, head]);
});

test('values of another realm read the same', () => {
  expect(headOf(runInNewContext('({})'))).toBe('Object');
  expect(nodeOf(runInNewContext('new Error()')).kind).toBe('error');
});

describe('reflection', () => {
  const trapped = new Proxy({ a: 1 }, new Proxy({}, { get: () => fail('a trap fired') }));
  const heir = Object.create(trapped);

  test('fires no trap', () => {
    expect(reflect.prototypeOf(trapped)).toBe(null);
    expect(reflect.prototypeChain(heir)).toEqual([]);
    expect(reflect.ownKeys(trapped)).toEqual([]);
    expect(reflect.inheritedData(heir, 'a')).toBeUndefined();
    expect([reflect.hasProxyInChain(heir), reflect.hasProxyInChain({})]).toEqual([true, false]);
    expect(reflect.isStackSafeToRead(heir)).toBe(false);
  });

  test('reads a stack only if formatting it runs no code', () => {
    expect(reflect.ownData(new Error('far'), 'stack')).toContain('far');
    for (const message of [{ get: fail }, { value: { toString: fail } }]) {
      const error = Object.defineProperty(new Error(), 'message', message);
      expect(reflect.ownDescriptor(error, 'stack')).toEqual({ get: expect.any(Function) });
    }
    expect(reflect.ownData({ stack: [1], name: {} }, 'stack')).toEqual([1]);
    expect(reflect.ownDescriptor({}, 'stack')).toBeUndefined();
    const hidden = Object.defineProperty({}, 'stack', { get: fail });
    expect(reflect.ownDescriptor(hidden, 'stack').get).toBe(fail);
  });

  test('tells a prototype from an instance', () => {
    const values = [Map.prototype, new Map(), { constructor: Map }];
    expect(values.map(reflect.isPrototype)).toEqual([true, false, false]);
  });
});

test('a thenable is whatever a promise would call', () => {
  const getter = Object.defineProperty({}, 'then', { get: fail });
  const trapped = new Proxy({}, { get: () => fail });
  expect([{ then() {} }, getter, trapped, revokedProxy()].map(isThenable)).not.toContain(false);
  expect([null, {}, { then: 1 }, new Proxy({}, {})].map(isThenable)).not.toContain(true);
});

test("what was thrown is named by its class, unless it is scry's own", () => {
  const thrown = ['text', new RangeError('far'), new RangeError(), new InputError('plain')];
  expect(thrown.map(describeThrown)).toEqual(['text', 'RangeError: far', 'RangeError', 'plain']);
  expect(describeThrown(new NeedsEventLoop())).toBe(new NeedsEventLoop().message);
  const when = () => true;
  const preview = () => {
    throw new InputError('plain');
  };
  const [row] = childrenOf(nodeOf({}, { openers: [{ when, preview }] }));
  expect([row.kind, row.text(), row.children]).toEqual(['fault', 'plain', undefined]);
});

test('a label is text or a function, which may fail', () => {
  const labels = ['one', (value) => `#${value}`, () => fail()];
  expect(labels.map((label) => nodeOf(labelled(1, label)).label)).toEqual([
    'one',
    '#1',
    'label failed: Error: no',
  ]);
  expect(() => labelled(1, 2)).toThrow('a string or a function');
});

describe('bytes', () => {
  test('are text if they start as UTF-8 without control characters', () => {
    const split = Buffer.from(`${'a'.repeat(1023)}€`);
    const texts = [Buffer.from('\x1b[1mé'), split];
    expect(texts.map(holdsText)).toEqual([true, true]);
    const others = [[], [0], [0xff]].map((bytes) => Buffer.from(bytes));
    expect(others.map(holdsText)).toEqual([false, false, false]);
  });

  test('are cut after a whole character', () => {
    expect(bytesText(Buffer.from('abc€defgh'), 1)).toBe('abc€');
  });

  test('come whole in chunks', () => {
    const text = '€'.repeat(30_000);
    expect([...nodeOf(Buffer.from(text)).textChunks()].join('')).toBe(text);
    expect(nodeOf(Buffer.from([0])).textChunks).toBeUndefined();
  });

  test('decode with ( and no remark', () => {
    const [row] = added(nodeOf(Buffer.from('hi')), 'iterate');
    expect([lineOf(row), row.note]).toEqual(['text: hi', undefined]);
  });
});

describe('a describer', () => {
  const instance = (methods) => Object.create(methods);
  const { reader } = nodeOf({});

  test("is any of three methods, but not Object's own toString", () => {
    const labels = (object) => describersOf(reader, object).map(({ name }) => `${name}()`);
    expect(labels({})).toEqual([]);
    expect(labels({ [inspect.custom]() {}, toJSON: 1, toString() {} })).toEqual([
      'inspect()',
      'toString()',
    ]);
    expect(labels(Object.assign(Object.create(null), { toString() {} }))).toEqual(['toString()']);
    expect(labels(new Date())).toEqual(['toJSON()', 'toString()']);
  });

  test('is dropped after many impure calls in a row', () => {
    const method = raw('function () { if (this.isImpure) this.calls++; return "ok"; }');
    const describer = new Describer('', method, []);
    const run = (target) => describer.describe(reader, { target, receiver: target });
    expect(run({ isImpure: true })).toBe('refused');
    expect(run({})).toEqual({ value: 'ok' });
    for (let call = 0; call < 60; call++) run({ isImpure: true });
    expect(run({})).toBe('refused');
  });

  test('gives text before an object, and nothing that says nothing', () => {
    const toJSON = () => [1];
    expect(nodeOf(instance({ toJSON, toString: () => ' a\n b' })).text()).toBe('a b');
    expect(listed(nodeOf(instance({ toJSON })).previewed)[0].value()).toEqual([1]);
    for (const result of ['null', 'undefined', '"[object A]"', 'this']) {
      const node = nodeOf(instance({ toString: raw(`function () { return ${result} }`) }));
      expect([node.text(), node.previewed]).toEqual(['', undefined]);
    }
    expect(nodeOf({ toString: () => 'plain' }).text()).toBe('');
    expect(nodeOf(instance({})).extension('iterate')).toBeUndefined();
  });

  test('is run by (, before the items', () => {
    const both = instance({ toString: () => fail(), *[Symbol.iterator]() {} });
    expect(added(nodeOf(both), 'iterate').map(lineOf)).toEqual([
      'toString(): Error: no',
      'items: Array',
    ]);
  });
});

describe("under a proxy, the program's value", () => {
  const doubling = (target) =>
    new Proxy(target, {
      get(_, name) {
        const value = target[name];
        if (typeof value === 'function') return value.bind(target);
        return typeof value === 'number' ? value * 2 : doubling(value);
      },
    });

  test('goes through the traps, at any depth', () => {
    const symbol = Symbol('s');
    const node = nodeOf(doubling({ list: [1], [symbol]: 2 }));
    const [element] = childrenOf(childNamed(node, 'list').reread());
    expect([element.value(), element.programValue()]).toEqual([1, 2]);
    expect(childNamed(node, 'Symbol(s)').programValue()).toBe(4);
    expect([node.note, node.size]).toEqual(['proxy', 2]);
  });

  test('is not read by name where a row has an accessor', () => {
    const query = new URLSearchParams('size=large');
    const key = { kind: 'property', name: 'size', accessor: '.get("size")' };
    const rows = withProgramValues(() => query, listOf([valueNode('large', key)]));
    expect(rows.at(0).programValue).toBeUndefined();
  });

  test('is the stored one where the proxy cannot give it', () => {
    for (const collection of [new Map([['a', 1]]), new Set([1])]) {
      expect(childrenOf(nodeOf(new Proxy(collection, {})))[0].programValue()).toBe(1);
    }
  });
});
