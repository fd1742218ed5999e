import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { BlockCache } from '#sources/files/json/block-cache.js';
import { ByteSearch } from '#sources/files/json/byte-search.js';
import { patternFor } from '#sources/files/json/needle-pattern.js';

const SIZE = 2 ** 23;

/** A search for a word that occurs once, at this offset. */
function searchWithMatchAt(offset) {
  const buffer = Buffer.alloc(SIZE, '.');
  buffer.write('needle', offset);
  const stats = { bytesRead: 0 };
  const read = (target, position) => (stats.bytesRead += buffer.copy(target, 0, position));
  const search = new ByteSearch(new BlockCache({ size: SIZE, read }));
  const pattern = patternFor({ texts: ['needle'], ignoreCase: false });
  return { stats, task: (start, end, direction) => search.find(pattern, start, end, direction) };
}

test.each([
  [1, SIZE - 1000],
  [-1, 1000],
])('in direction %d, a range with no match is not read twice', (direction, offset) => {
  const { stats, task } = searchWithMatchAt(offset);
  expect(finish(task(0, SIZE - 600, direction))).toBe(offset);
  stats.bytesRead = 0;
  expect(finish(task(10, SIZE - 610, direction))).toBe(offset);
  expect(stats.bytesRead).toBeLessThan(SIZE / 16);
});

test('a match outside the range that was searched before is still found', () => {
  const { task } = searchWithMatchAt(50_000);
  expect(finish(task(60_000, 90_000, 1))).toBe(-1);
  expect(finish(task(0, 40_000, -1))).toBe(-1);
  expect(finish(task(0, 90_000, 1))).toBe(50_000);
  expect(finish(task(0, 90_000, -1))).toBe(50_000);
});

test('a long search pauses every few megabytes, with its progress', () => {
  const steps = [...searchWithMatchAt(0).task(100, SIZE, 1)];
  expect(steps.map(({ done, total }) => Math.round((4 * done) / total))).toEqual([1, 2, 3]);
});

test('a short search elsewhere does not make it forget a long range', () => {
  const { stats, task } = searchWithMatchAt(SIZE / 2);
  finish(task(0, SIZE, 1));
  finish(task(SIZE - 5000, SIZE - 4900, 1));
  stats.bytesRead = 0;
  expect(finish(task(0, SIZE, 1))).toBe(SIZE / 2);
  expect(stats.bytesRead).toBeLessThan(SIZE / 16);
});
