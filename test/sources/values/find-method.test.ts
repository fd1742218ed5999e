import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMethod } from '#sources/values/expressions/find-method.js';
import { trapped } from '../../lenses/helpers.js';

test.each([
  ['abc', 'ABC', [], ['toLocaleUpperCase', 'toUpperCase']],
  ['a,b', ['a', 'b'], [','], ['split']],
  [1.25, '1.3', [1], ['toFixed']],
  [[3, 1, 2], [1, 2, 3], [], ['sort', 'toSorted']],
  [[1, 2], [2, 4], [(n) => n * 2], ['flatMap', 'map']],
  [new Map([['a', 1]]), true, ['a'], ['delete', 'has']],
  [new Date(0), '1970-01-01T00:00:00.000Z', [], ['toISOString', 'toJSON']],
  [Buffer.from('hi'), '6869', ['hex'], ['toLocaleString', 'toString']],
  [Math, 3, [9], ['sqrt']],
  [runInNewContext('[1, 2]'), [2, 1], [], ['reverse', 'toReversed']],
  [Symbol('a'), 'Symbol(a)', [], ['toLocaleString', 'toString']],
  [null, null, [], []],
])('%o gives %o', (receiver, expected, args, names) => {
  expect(findMethod(receiver, expected, ...args).sort()).toEqual(names);
});

test("tries the program's methods only if they are pure", () => {
  class Counter {
    #count = 1;
    peek() {
      return this.#count + 1;
    }
    increment() {
      return ++this.#count;
    }
    spin() {
      for (;;);
    }
  }
  const counter = new Counter();
  expect(findMethod(counter, 2)).toEqual(['peek']);
  expect(counter.peek()).toBe(2);
});

test('tries methods that change a list of instances on a copy', () => {
  const list = [new (class A {})(), new (class B {})()];
  expect(findMethod(list, list[1])).toEqual(['pop']);
  expect(list).toHaveLength(2);
});

test('never changes the receiver or the arguments', () => {
  const values = fc.anything({
    withMap: true,
    withSet: true,
    withDate: true,
    withTypedArray: true,
  });
  fc.assert(
    fc.property(values, fc.array(values, { maxLength: 2 }), (receiver, args) => {
      const before = fc.stringify([receiver, args]);
      findMethod(receiver, 1, ...args);
      expect(fc.stringify([receiver, args])).toBe(before);
    }),
    { numRuns: 50 },
  );
});

test('leaves alone shared memory, a target buffer and the position of a pattern', () => {
  const bytes = new Uint8Array(new SharedArrayBuffer(2));
  const target = Buffer.alloc(2);
  const pattern = /a/g;
  findMethod(bytes, 0, 7);
  findMethod(new DataView(bytes.buffer), 0, 0, 7);
  expect(findMethod(Buffer.from('hi'), 2, target)).toContain('copy');
  expect(findMethod(pattern, true, 'aa')).toEqual(['test']);
  expect([...bytes, ...target, pattern.lastIndex]).toEqual([0, 0, 0, 0, 0]);
});

test('runs no trap, getter or callback that has effects', () => {
  const { runs, values } = trapped();
  for (const value of values) {
    findMethod(value, value);
    findMethod('a', value, value);
  }
  findMethod([1], 1, () => runs.push('callback'));
  const bound = runs.push.bind(runs, 'bound');
  findMethod({ bound }, 1);
  expect(runs).toEqual([]);
});

test('leaves no rejected promise behind', async () => {
  const rejections = [];
  const listener = (reason) => rejections.push(reason);
  process.on('unhandledRejection', listener);
  const receiver = {
    async fail() {
      throw 1;
    },
    failLater: () => receiver.fail(),
    reject: () => Promise.reject(2),
  };
  findMethod(receiver, 1);
  await new Promise(setImmediate);
  process.off('unhandledRejection', listener);
  expect(rejections).toEqual([]);
});

test('comes to an end on the longest array and on a pattern that backtracks', () => {
  expect(findMethod(new Array(2 ** 32 - 1), undefined, 0)).toEqual(['at']);
  expect(findMethod(/(a+)+$/, false, `${'a'.repeat(50)}!`)).not.toContain('test');
});
