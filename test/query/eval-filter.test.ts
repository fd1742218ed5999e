// `--eval '.filter(…)'` on a file: which expressions run as a scan, and what is left of them.
import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { filterFirst } from '#query/expression/eval-filter.js';
import { valueNode } from '#sources/values/index.js';
import { read } from '../sources/files/support.js';

async function split(expression) {
  const { root } = await read('a.jsonl', '{"n":1,"t":[2,1]}\n{"n":2}\n{"n":3}\n');
  return finish(filterFirst(expression, root, () => false));
}

test.each([
  ['.filter((r) => r.n > 1)', '$'],
  ['$.filter(({ n }) => n > 1).map((r) => r.n)', '$.map((r) => r.n)'],
  ['.filter((r) => { return r.n > 1 }).length', '$.length'],
])('%s leaves %s', async (typed, rest) => {
  const { expression, subject } = await split(typed);
  expect([expression, [...subject].map(({ n }) => n)]).toEqual([rest, [2, 3]]);
});

test.each([
  '.filter(',
  '.map((r) => r.n)',
  '$[filter]((r) => r.n)',
  'f($.filter)',
  '[$.filter((r) => r.n)]',
  '$.filter',
  '.filter((r) => r.n).concat($)',
  '.filter((r) => r.n).map(eval)',
  '.filter(Boolean)',
  '.filter((r) => r.n, 1)',
  '.filter((r, at) => at)',
  '.filter(async (r) => r.n)',
  '.filter((r) => r.n > limit)',
  '.filter((r) => (r.n = 1))',
  '.filter((r) => r.t?.sort())',
])('%s is evaluated whole', async (typed) => {
  expect(await split(typed)).toBeUndefined();
});

test('a live list is not scanned, and an error ends the scan as it ends filter', async () => {
  expect(finish(filterFirst('.filter((r) => r)', valueNode([1]), () => false))).toBeUndefined();
  await expect(split('.filter((r) => r.t.length)')).rejects.toThrow('Cannot read');
});
