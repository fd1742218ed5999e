import { expect, test, vi } from 'vitest';
import { childrenOf, read, rootOf } from './support.js';
import { types } from 'node:util';

vi.mock('#sources/files/limits.js', async (original) => ({
  ...(await original()),
  MAX_EXPANDED_BYTES: 100_000,
  MAX_INDEX_ENTRIES: 2,
  MAX_PLAIN_VALUE_BYTES: 20,
}));

test('a list over the limit is a lazy view, in JSON and in CSV', async () => {
  const lists = [
    rootOf('[1]'),
    rootOf(`[${'1,'.repeat(20)}1]`),
    (await read('a.csv', 'a\nb\n')).root,
    (await read('a.csv', 'a\n'.repeat(20))).root,
  ];
  expect(lists.map((list) => types.isProxy(list.value()))).toEqual([false, true, false, true]);
});

test('a format that converts to too much JSON is refused', async () => {
  await expect(read('a.toml', `a = "${'x'.repeat(100_000)}"`)).rejects.toThrow('expands to more');
});

test('an index stops at too many large values', () => {
  const root = rootOf(JSON.stringify(Array(4).fill('x'.repeat(40_000))));
  expect(childrenOf(root).at(-1).text()).toBe('more large values than the limit of 2');
});
