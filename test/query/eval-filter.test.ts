// `--eval '.filter(…)'` on a file: which expressions run as a scan, and what is left of them.
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { amended, nodesBehindViews } from '#core/tree/nodes.js';
import { filterFirst } from '#query/expression/eval-filter.js';
import { valueNode } from '#sources/values/index.js';
import { read } from '../sources/files/support.js';
import { times } from './support.js';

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
  '$',
  '1',
  '$.filter.length',
  'new $.filter((r) => r.n)',
  '$(r => r.n)',
  '.filter()',
  '.filter(function (r) { return r.n })',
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

describe('the matches', () => {
  async function matchesOf(typed, { count = 3, isLarge = false }) {
    const { root } = await read('a.jsonl', times(count, (n) => `{"n":${n}}\n`).join(''));
    const { file } = root.children;
    // The size of the file is taken from the shortest run of its last record.
    const runAt = (index, bytes) =>
      isLarge && bytes === 1 && index === count - 1 ? { end: 2 ** 30 } : file.runAt(index, bytes);
    const children = { count, at: (at) => root.children.at(at), file: { ...file, runAt } };
    return finish(filterFirst(typed, amended(root, { children }), () => false)).subject;
  }

  function formOf(subject) {
    if (nodesBehindViews.has(subject)) return 'one view';
    return nodesBehindViews.has(subject[0]) ? 'views' : 'parsed';
  }

  test.each([
    ['', {}, 'parsed'],
    ['.map(String)', {}, 'parsed'],
    ['.length', {}, 'one view'],
    ['', { isLarge: true }, 'one view'],
    ['.map(String)', { isLarge: true }, 'views'],
    ['.map(String)', { isLarge: true, count: 5001 }, 'parsed'],
  ])('for the rest %j in a file with %j come as: %s', async (rest, file, form) => {
    expect(formOf(await matchesOf(`.filter((r) => r.n >= 0)${rest}`, file))).toBe(form);
  });
});
