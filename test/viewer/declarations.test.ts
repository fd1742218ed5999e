// Variables that `c` declares stay, as in a console.
import { afterEach, expect, test } from 'vitest';
import { pasted, view } from '../support/viewer.js';

afterEach(() => {
  for (const name of ['q', 'r', 's', 'next']) delete globalThis[name];
});

const evaluate = (driver, code) => driver.press('c', pasted(code), '\r');
const resultOf = (driver, code) => evaluate(driver, code).viewer.tab.latestResults[0].node.value();

test.each([
  ['let q = 5', 'q', 5],
  ['const q = $.length', 'q', 2],
  ['var q = 1; q++', 'q', 2],
  ['const { a: q, b: [r = 2, ...s] } = { a: 1, b: [undefined, 3] }', '[q, r, s]', [1, 2, [3]]],
  ['function q() { return 4; }', 'q()', 4],
  ['class q { n = 6; }', 'new q().n', 6],
  ['let q = 0; const next = () => ++q', 'next(); q += 10; next()', 12],
  ['var q = 5', 'var q = q + 1; q', 6],
  ['{ let q = 1; }', 'typeof q', 'undefined'],
  ['let q = 1; let r = missing', '[q, typeof r]', [1, 'undefined']],
])('after %s, %s is %j', (declaration, code, value) => {
  expect(resultOf(evaluate(view([1, 2]), declaration), code)).toEqual(value);
});

test('a variable can be declared again, and is announced', () => {
  const driver = evaluate(evaluate(view([]), 'const q = 1'), 'let q = 2');
  expect(driver.message).toBe('q is now a variable');
  expect(resultOf(driver, 'q')).toBe(2);
});

test("a global of the program's is not replaced", () => {
  globalThis.q = 'mine';
  expect(evaluate(view([]), 'let q = 5').message).toBe('q is taken, so it was not kept');
  expect(globalThis.q).toBe('mine');
});
