import { expect, test } from 'vitest';
import { range, view } from '../support/viewer.js';

test('r keeps cursor, expansion and selection when keys move', () => {
  const value = { first: 0, list: [1, 2], closed: { n: 1 } };
  const driver = view(value, { depth: 1 }).press('jjlj-j');
  delete value.first;
  value.list[0] = 'new';
  driver.press('r');
  expect([driver.path, driver.rows.length, driver.pick()]).toEqual(['$.list[1]', 5, ['new']]);
});

test('data that shrinks under the cursor breaks nothing', () => {
  const value = { list: range(500), map: new Map(range(500).map((n) => [n, n])) };
  const driver = view(value).press('e400j-');
  value.list.length = 3;
  value.map.clear();
  expect(driver.press('JJ').text).toContain('deleted');
  expect(driver.press('r').path).toBe('$.list[2]');
  expect(driver.viewer.tab.selection.isEmpty).toBe(true);
});

test('F shows and highlights what changes, closure variables too', async () => {
  let count = 0;
  const driver = view({ steady: 1, tick: () => count++ }).press('G@/^count\rF');
  count = 77;
  await driver.until(({ text }) => /count: 77\n/.test(text));
  const lit = driver.lines.flat().filter(({ tone }) => tone === 'changed');
  expect(lit.map(({ text }) => text).join('')).toBe(': 77');
});

test('a promise updates when it settles', async () => {
  let resolve;
  const driver = view({ promise: new Promise((each) => (resolve = each)) });
  expect(driver.text).toContain('Promise pending');
  resolve('done');
  await driver.until(({ text }) => text.includes('fulfilled'));
  expect(driver.press('G').pick()).toBe('done');
  expect(driver.press('h').text).toContain('Promise fulfilled → "done"');
});
