// A simple method is called directly, but only where nothing that it reads can have an effect.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createContext, runInContext, runInNewContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { runPure } from '#sources/values/inspector/pure-calls.js';
import { runBatch } from '#sources/values/batched-calls.js';
import { simpleReads } from '#sources/values/expressions/simple-methods.js';
import { raw } from './nodes.js';
import { HarmlessReads } from '#sources/values/harmless-reads.js';

const readsOf = (source) =>
  simpleReads(raw(source), 'method')?.map(({ variable, path, use }) => {
    const chain = (variable ? [`@${variable}`, ...path] : path).join('.');
    return { passed: chain, converted: `+${chain}`, called: `${chain}()` }[use];
  });
const returning = (expression) => `({ m() { return ${expression}; } }).m`;

test.each([
  ['this.a.b', ['a.b']],
  ['`${this.a}: ${this.b?.c}`', ['+a', '+b.c']],
  ['this.a * 2 > -this.b', ['+a', '+b']],
  ['this.a === null || !this.b || typeof this.c', ['a', 'b', 'c']],
  ['this.a == 1', ['+a']],
  ['(this.a ? this.b : this.c ?? 1) + ""', ['a', '+b', '+c']],
  ['{ a: this.a, b: [this.b, 1] }', ['a', 'b']],
  ['this.a.b(this.c)', ['a.b()', '+c']],
  ['Math.round(this.a * RATE)', ['@Math.round()', '+a', '+@RATE']],
])('%s reads %j', (expression, reads) => {
  expect(readsOf(returning(expression))).toEqual(reads);
});

test.each([
  ...[
    'this.a().b',
    'this.a()()',
    'this.a(...this.b)',
    'this.a([1])',
    'this.a(() => 1)',
    'arguments',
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
  'function (a) { return a + 1; }',
  'function f() { return f(); }',
  'function () { return f(); function f() { effect(); } }',
  'Math.max',
])('%s is not simple', (source) => {
  expect(readsOf(source)).toBeUndefined();
});

/** The calls of the getter `value` on two instances, of which the second is made by `make`. */
function callsOf(members, make = 'new A()') {
  return raw(`((sandboxWith) => {
    const effects = [];
    const loud = { valueOf: () => effects.push(1), get b() { return effects.push(2); } };
    const trap = new Proxy({}, { get: () => effects.push(3) });
    const sandbox = sandboxWith({ get: () => effects.push(6), getOwnPropertyDescriptor() { effects.push(7); } });
    const RATE = 3;
    const double = (n) => n * 2;
    const sextuple = function (n) { return double(n) * RATE; };
    const count = () => effects.push(8);
    const leak = () => loud;
    const convert = (n) => n + 1;
    const outer = { a: 1, next() { return this.a + 1; } };
    const scoped = new Function('scope', 'with (scope) return () => x;')({ get x() { return count(); } });
    const shadowed = ((Math) => (n) => Math.abs(n))({ abs: count });
    const half = (n) => n / 2, id = half;
    const hidden = (function half(n) { return n ? count() : (n) => half(n); })(0);
    const hiddenAtTimes = (function half(n, kept) { if (n > 1) count(); return n ? 1 : (n) => half(n) + kept; })(0, 1);
    const minified = (function id(n) { if (n > 1) count(); return n ? 1 : (n) => id(n); })(0);
    const hiddenGlobal = (function Number(n) { return n ? count() : (n) => Number(n); })(0);
    const keep = () => [half, id];
    class A { ${members} }
    const { get: fn } = Object.getOwnPropertyDescriptor(A.prototype, 'value');
    return { effects, calls: [new A(), ${make}].map((receiver) => ({ fn, receiver, parameters: [] })) };
  })`)((traps) => runInContext('this', createContext(new Proxy({}, traps))));
}

function outcomes(members, make?) {
  const { calls, effects } = callsOf(members, make);
  effects.length = 0;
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
  ['a = 1; get value() { return sextuple(this.a); }', 6],
  ['a = 1.2; get value() { return this.a ? Math.ceil(this.a) : undefined; }', 2],
  ['a = " x"; get value() { return this.a.trim() + String(outer.next()); }', 'x2'],
  ['#a = 2; times(n) { return this.#a * n; } get value() { return this.times(RATE); }', 6],
])('%s gives %j without a proof', (members, value) => {
  const { calls } = callsOf(members);
  expect(new HarmlessReads(calls).run(calls[0])).toEqual(
    value === 'TypeError' ? { thrown: expect.any(TypeError) } : { value },
  );
  expect(outcomes(members)).toEqual([value, value]);
});

test.each([
  ['a = loud; get value() { return this.a + 1; }'],
  ['a = Object.assign(() => 1, { valueOf: count }); get value() { return this.a + 1; }'],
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
  ['a = sandbox; get value() { return this.a.b; }'],
  ['get value() { return count(); }'],
  ['get value() { return leak() + 1; }'],
  ['a = loud; get value() { return convert(this.a); }'],
  ['a = loud; get value() { return Math.abs(this.a); }'],
  ['get value() { return loud + 1; }'],
  ['get value() { return scoped(); }'],
  ['get value() { return shadowed(1); }'],
  ['get value() { return hidden(1); }'],
  ['get value() { return hiddenGlobal(1); }'],
  ['a = 0; get value() { return this.a && hidden(1); }', 'Object.assign(new A(), { a: 1 })'],
  ['a = 1; get value() { return hiddenAtTimes(this.a); }', 'Object.assign(new A(), { a: 2 })'],
  ['a = 1; get value() { return minified(this.a); }', 'Object.assign(new A(), { a: 2 })'],
  ['a = { trim: "".trim, toString: count }; get value() { return this.a.trim(); }'],
  ['a = new Proxy(double, { apply: count }); get value() { return this.a(1); }'],
  ['f() { return 1; } get value() { return this.f(); }', 'Object.assign(new A(), { f: count })'],
])('%s is refused', (members, make?) => {
  expect(outcomes(members, make)).toBeUndefined();
});

test('an object that inherits from a sandbox is left to V8', () => {
  const { calls, effects } = callsOf(
    'a = Object.create(sandbox); get value() { return this.a.b; }',
  );
  effects.length = 0;
  expect(new HarmlessReads(calls).run(calls[0])).toBeUndefined();
  expect(effects).toEqual([]);
});

test('a getter that reads itself ends', () => {
  expect(outcomes('get value() { return this.value; }') ?? ['RangeError']).toContain('RangeError');
});

test('a variable is read anew for each batch', () => {
  const { call, effects, replace } = raw(`(() => {
    const effects = [];
    let helper = () => 1;
    const call = { fn() { return helper(); }, receiver: {}, parameters: [] };
    return { call, effects, replace: () => (helper = () => effects.push(1)) };
  })()`);
  expect(runBatch([call, call])).toEqual([{ value: 1 }, { value: 1 }]);
  replace();
  expect([runBatch([call, call]), effects]).toEqual([undefined, []]);
});

const callsOn = (fn, ...receivers) =>
  receivers.map((receiver) => ({ fn, receiver, parameters: [] }));

test.each([
  ['String.prototype.trim = () => effects.push(1)', 'this.a.trim()'],
  ['String.prototype.__defineGetter__("red", () => effects.push(1))', 'this.a.red'],
])('in another realm, where %s, %s is refused', (patch, expression) => {
  const effects = [];
  const fn = runInNewContext(`${patch}; ${returning(expression)}`, { effects });
  expect([runBatch(callsOn(fn, { a: 'x' }, { a: 'y' })), effects]).toEqual([undefined, []]);
});

/** A batch must give what V8 gives for each call alone, whichever that is on this version of Node. */
function expectAsAlone(calls) {
  const alone = calls.map(({ fn, receiver }) => runPure(fn, receiver));
  expect(runBatch(calls)).toEqual(alone.includes(undefined) ? undefined : alone);
}

test.each([
  ...['toLowerCase', 'toUpperCase', 'trim', 'slice', 'charAt'].map((name) => `this.a.${name}()`),
  ...['startsWith', 'endsWith', 'includes'].map((name) => `this.a.${name}("a")`),
  'this.a.length.toFixed(1)',
])('%s is the same in a list as alone', (expression) => {
  expectAsAlone(callsOn(raw(returning(expression)), { a: 'aÉ' }, { a: 'b' }));
});

test
  .skipIf(!process.features.require_module)
  .each(['this.a.b * RATE', 'this.a ? RATE : 0', 'this.a && rateOf()', 'this.a?.b.toFixed(RATE)'])(
  '%s, with an export of a module, is the same in a list as alone',
  (expression) => {
    const folder = mkdtempSync(join(tmpdir(), 'scry-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, 'rate.mjs');
    const helper = 'const rateOf = () => RATE;';
    writeFileSync(
      path,
      `export const RATE = 3; ${helper} export const fn = ${returning(expression)};`,
    );
    const { fn } = createRequire(import.meta.url)(path);
    expectAsAlone(callsOn(fn, {}, { a: { b: 1 } }, { a: { b: 2 } }));
  },
);
