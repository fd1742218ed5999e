import { createContext, runInContext } from 'node:vm';
import { expect, test } from 'vitest';
import { settle } from '#core/task.js';
import * as expression from '#sources/values/expressions/expression.js';
import { findMethod, findMethodTask } from '#sources/values/expressions/find-method.js';
import { parseFunction } from '#sources/values/expressions/syntax.js';
import { checkVariableName, defineVariable } from '#sources/values/expressions/variables.js';
import { fail, raw } from '../nodes.js';

const evaluate = async (source, subject?) =>
  (await settle(expression.compileTask(source, undefined)(subject))).result;

test('a leading member or subscript gets its $', () => {
  const sources = [' .a', '?.a', '[0]', '["a"].b', '.5', '[1, 2]', '[...a]', '[.5]'];
  expect(sources.map(expression.withSubject)).toEqual([
    '$.a',
    '$?.a',
    '$[0]',
    '$["a"].b',
    '.5',
    '[1, 2]',
    '[...a]',
    '[.5]',
  ]);
});

test.each([
  ['{ a: await 1 }', { a: 1 }],
  ['const a = 1; ({ a })', { a: 1 }],
  ['1; const a = 2', undefined],
  ['try { await Promise.reject(3) } catch (thrown) { var a = thrown }; a', 3],
  ['let a; for (a of [Promise.resolve(1)]); typeof a', 'object'],
  ['(() => 1)() + await 2', 3],
])('%s evaluates', async (source, expected) => {
  expect(await evaluate(source)).toEqual(expected);
});

test('for await closes an iterator only when it leaves early, and waits for that', async () => {
  const log = [];
  const iterable = (done) => ({
    [Symbol.asyncIterator]: () => ({
      next: () => ({ done }),
      return: () => Promise.resolve().then(() => log.push('closed')),
    }),
    log,
  });
  expect(await evaluate('for await (const _ of $); [...$.log]', iterable(true))).toEqual([]);
  const early = evaluate('for await (const _ of $) break; [...$.log]', iterable(false));
  expect(await early).toEqual(['closed']);
});

test('a function reads the variables that it names once, in advance', () => {
  const reads = [];
  const get = (name) => (name === 'lost' ? fail('lost') : reads.push(name));
  const scope = new expression.VariableScope({ names: ['a', 'b', 'lost'], get, set() {} });
  const run = expression.compileFunction('$ ? lost : [a, a = 5, a]', scope);
  expect([reads, run(false), reads]).toEqual([['a'], [1, 5, 5], ['a']]);
  expect(() => run(true)).toThrow('lost');
});

test('a new variable needs a valid name that is free', () => {
  const context = createContext({});
  runInContext('let declared', context);
  for (const name of ['a, b', 'await']) {
    expect(() => checkVariableName(name, context)).toThrow('not a valid');
  }
  checkVariableName('fresh', context);
  defineVariable('fresh', 1, context);
  for (const name of ['declared', 'fresh']) {
    expect(() => checkVariableName(name, context)).toThrow('is taken');
  }
});

test('functions, methods and private methods parse, and nothing else', () => {
  const sources = ['() => 1', 'f() {}', '#f() {}', '() => 1 1'];
  expect(sources.map((source) => parseFunction(source)?.type)).toEqual([
    'ArrowFunctionExpression',
    'Property',
    'MethodDefinition',
    undefined,
  ]);
});

test('a method is found by an equal result of the same type', () => {
  const object = raw(`{ list: () => [1], longer: () => [1, 2], other: () => [2],
    set: () => new Set([1]), zero: () => -0, async later() { return 0 }, __inner: () => 0 }`);
  expect([findMethod(object, [1]), findMethod(object, 0)]).toEqual([['list'], ['zero']]);
  expect([findMethod(null, null), findMethod(undefined, '[object Object]')]).toEqual([[], []]);
});

test('methods that change their receiver are tried on a copy', () => {
  const [map, bytes, list] = [new Map([[1, 2]]), Buffer.from([1, 2]), [fail, 2]];
  expect(findMethod(map, true, 1)).toEqual(expect.arrayContaining(['has', 'delete']));
  expect(findMethod(bytes, Buffer.from([2, 1]))).toContain('reverse');
  expect(findMethod(list, 2)).toContain('pop');
  expect([map.size, bytes[0], list.length]).toEqual([1, 1, 2]);
});

test('an instance does not equal a plain object with its fields', () => {
  const object = {
    instance: raw('(A => () => new A())(class A { a = 1 })'),
    plain: () => ({ a: 1 }),
  };
  expect(findMethod(object, { a: 1 })).toEqual(['plain']);
});

test('a long list is joined only for a text that is long enough', () => {
  const list = new Uint8Array(100_001);
  const triedFor = (expected) => findMethodTask(list, expected, []).next().value.total;
  expect([triedFor(1), triedFor('0')]).toEqual([triedFor(list.join()) - 3, triedFor(1)]);
});

test('a long list is joined for a short text if there are no separators', () => {
  const list = new Array(100_001).fill('');
  const triedWith = (separator) => findMethodTask(list, '', [separator]).next().value.total;
  expect(triedWith('')).toBe(triedWith('-') + 1);
});
