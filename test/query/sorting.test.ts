// Sort keys, the radix sort, and keeping only the first keys.
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { Keys } from '#query/sorting/keys.js';
import { mergeSlots, sortSlots } from '#query/sorting/radix-sort.js';
import { SortKeysCollector } from '#query/work/sort-keys.js';
import { progressOf, times } from './support.js';
import { ColumnReader } from '#query/types/column-reader.js';

function keysOf(cells, notation = 'text', descending = false) {
  const [keys, column] = [new Keys(), new ColumnReader({ notation, recheckOn: 'nothing' })];
  for (const [position, cell] of cells.entries()) {
    keys.write(column.typed(cell), descending);
    keys.close(position);
  }
  return keys;
}

const orderOf = (keys) => [...finish(sortSlots(keys))];
const plainOrder = (cells) =>
  [...cells.keys()].sort((a, b) => Number(cells[a] > cells[b]) - Number(cells[a] < cells[b]));

describe('keys', () => {
  const COMPOUND = { json: () => '{}' };

  test.each([
    ['types', [1, new Date(0), 'a', false, true, COMPOUND, null]],
    ['numbers', [-Infinity, -(2n ** 60n) - 1n, -(2 ** 60), -1.5, 0, 1e-300, 2 ** 60, Infinity]],
    ['long integers', [2n ** 60n - 1n, 2 ** 60, 2n ** 60n + 1n, 10n ** 400n]],
    ['text', ['\0', 'a', 'a\0', 'ab', '\xfd', '\xfe', '\xff', '\u0100', '\u0201']],
    ['long text', ['a', 'b'].map((end) => '\u4e00'.repeat(2000) + end)],
  ])('put %s in order', (_name, ascending) => {
    expect(orderOf(keysOf(ascending.toReversed())).reverse()).toEqual([...ascending.keys()]);
  });

  test('order times by their nanoseconds', () => {
    const fractions = ['000065536', '000000256', '000000001', '000000000'];
    const cells = fractions.map((fraction) => `2024-01-01T00:00:00.${fraction}Z`);
    expect(orderOf(keysOf(cells, 'date'))).toEqual([3, 2, 1, 0]);
  });

  test('are equal for equal values, and for all that are missing', () => {
    const keys = keysOf([0, -0, 0n, null, '', NaN, new Date(NaN)]);
    const distinct = (...slots) => new Set(slots.map((slot) => keys.keyAt(slot).join())).size;
    expect([distinct(0, 1, 2), distinct(3, 4, 5, 6)]).toEqual([1, 1]);
  });

  test('take a second double only beyond the safe integers', () => {
    const keys = keysOf([Number.MAX_SAFE_INTEGER, 2 ** 53]);
    expect([0, 1].map((slot) => keys.keyAt(slot).length)).toEqual([9, 17]);
  });

  test('stay in their buffer while they fit', () => {
    const keys = new Keys();
    const { bytes } = keys;
    keys.write('short', false);
    expect(keys.bytes).toBe(bytes);
  });

  test('are refused beyond 2 GiB', () => {
    expect(() => new Keys().append({ bytes: { length: 2 ** 31 } })).toThrow('more than 2 GiB');
  });
});

describe('the radix sort', () => {
  const scattered = (count, kinds) => times(count, (at) => `same ${(at * 7919) % kinds}`);

  test.each([
    [20, 7],
    [21, 7],
    [500, 1],
    [500, 400],
    [40_000, 1],
    [40_000, 300],
  ])('is stable on %i keys of %i kinds', (count, kinds) => {
    const cells = scattered(count, kinds);
    expect(orderOf(keysOf(cells)).join()).toBe(plainOrder(cells).join());
  });

  test('pauses only in long work', () => {
    const stepsFor = (count) => [...sortSlots(keysOf(times(count, (at) => at % 2 === 0)))];
    expect(stepsFor(1000)).toEqual([]);
    expect(stepsFor(33_000).slice(0, 7)).toEqual([
      ...times(6, () => undefined),
      { label: 'Sorting', done: 0, total: 33_000 },
    ]);
  });

  test('counts each key once in its progress', () => {
    const cells = [...times(33_000, () => 'a'), ...times(30, () => 'b'), 'c', 'd'];
    expect(progressOf(sortSlots(keysOf(cells))).map(({ done }) => done)).toEqual([2, 33_032]);
  });

  test('merges later keys in behind their equals, and pauses after each 1,024', () => {
    const cells = scattered(1100, 30);
    const keys = keysOf(cells);
    const merge = () =>
      mergeSlots(keys, finish(sortSlots(keysOf(cells.slice(0, 50)))), finish(sortSlots(keys, 50)));
    expect([...finish(merge())]).toEqual(plainOrder(cells));
    expect([...merge()]).toHaveLength(1);
  });
});

test('the collector of keys keeps only those that may be among the first', () => {
  const sorts = [{ field: [], descending: false }];
  const collector = new SortKeysCollector({ kind: 'sort', sorts, wanted: 2 });
  let position = 0;
  function take(...values) {
    for (const value of values) collector.addScanned({ value: () => value }, position++);
    return [...collector.take().batch.positions];
  }
  expect(take(9, 8)).toEqual([0, 1]);
  expect(take(7, 5, 3)).toEqual([4, 3]);
  expect(take(6, 5, 4)).toEqual([7]);
});
