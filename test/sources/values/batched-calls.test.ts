// A simple method is called directly, but only where nothing that it reads can have an effect.
import { expect, test } from 'vitest';
import { runBatch } from '#sources/values/batched-calls.js';
import { simpleReads } from '#sources/values/expressions/simple-methods.js';
import { raw } from './nodes.js';

const readsOf = (source) =>
  simpleReads(raw(source))?.map(
    ({ path, isConverted }) => (isConverted ? '+' : '') + path.join('.'),
  );
const returning = (expression) => `({ m() { return ${expression}; } }).m`;

test.each([
  ['this.a.b', ['a.b']],
  ['`${this.a}: ${this.b?.c}`', ['+a', '+b.c']],
  ['this.a * 2 > -this.b', ['+a', '+b']],
  ['this.a === null || !this.b || typeof this.c', ['a', 'b', 'c']],
  ['this.a == 1', ['+a']],
  ['(this.a ? this.b : this.c ?? 1) + ""', ['a', '+b', '+c']],
  ['{ a: this.a, b: [this.b, 1] }', ['a', 'b']],
])('%s reads %j', (expression, reads) => {
  expect(readsOf(returning(expression))).toEqual(reads);
});

test.each([
  ...[
    'this.a()',
    'outer',
    'outer.a',
    'this',
    'this[0]',
    'this.a++',
    'this.a = 1',
    'delete this.a',
    '1 in this.a',
    'this.a instanceof this.b',
    'this.a ** 2',
    '[...this.a]',
    '{ ...this.a }',
    '{ [this.a]: 1 }',
    '{ get a() {} }',
    '[this.a] + ""',
    '({ a: 1 }) + ""',
    '/a/ + ""',
    'this.a`x`',
    'super.a',
    'new this.a',
    '(1, this.a)',
  ].map(returning),
  '() => this.a',
  'async function () { return this.a; }',
  'function* () { return this.a; }',
  'function (a = effect()) { return this.a; }',
  'function () { effect(); return this.a; }',
  'function () { return this.a; }.bind({})',
  'Math.max',
])('%s is not simple', (source) => {
  expect(readsOf(source)).toBeUndefined();
});

/** Calls the getter `value` on two instances, of which the second is made by `make`. */
function outcomes(members, make = 'new A()') {
  const { calls, effects } = raw(`(() => {
    const effects = [];
    const loud = { valueOf: () => effects.push(1), get b() { return effects.push(2); } };
    const trap = new Proxy({}, { get: () => effects.push(3) });
    class A { ${members} }
    const { get: fn } = Object.getOwnPropertyDescriptor(A.prototype, 'value');
    return { effects, calls: [new A(), ${make}].map((receiver) => ({ fn, receiver, parameters: [] })) };
  })()`);
  const result = runBatch(calls);
  expect(effects).toEqual([]);
  return result?.map((outcome) => ('value' in outcome ? outcome.value : outcome.thrown.name));
}

test.each([
  ['a = "xy"; get value() { return this.a.length + 1; }', 3],
  ['#a = 2; get value() { return this.#a * 2; }', 4],
  ['#a = { b: 5 }; get value() { return this.#a.b; }', 5],
  ['#a = 1; get a() { return this.#a; } get value() { return this.a + 1; }', 2],
  ['get value() { return this.missing?.b; }', undefined],
  ['get value() { return this.missing.b; }', 'TypeError'],
  ['a = 1; get value() { return Math.max(this.a, 2); }', 2],
])('%s gives %j', (members, value) => {
  expect(outcomes(members)).toEqual([value, value]);
});

test.each([
  ['a = loud; get value() { return this.a + 1; }'],
  ['a = loud; get value() { return this.a.b; }'],
  ['a = trap; get value() { return this.a.b; }'],
  ['a = Object.create(trap); get value() { return this.a.b; }'],
  ['#a = loud; get value() { return this.#a + 1; }'],
  ['#a = loud; get value() { return this.#a.b; }'],
  ['get #a() { return effects.push(4); } get value() { return this.#a; }'],
  ['get a() { return effects.push(5); } get value() { return this.a; }'],
  ['b = loud; get a() { return this.b; } get value() { return this.a + 1; }'],
  ['a = 1; get value() { return this.a + 1; }', 'Object.assign(new A(), { a: loud })'],
  ['a = 1; get value() { return this.a; }', 'trap'],
])('%s is refused', (members, make?) => {
  expect(outcomes(members, make)).toBeUndefined();
});

test('a getter that reads itself ends', () => {
  expect(outcomes('get value() { return this.value; }') ?? ['RangeError']).toContain('RangeError');
});
