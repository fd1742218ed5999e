import { expect, test } from 'vitest';
import { BlockCache } from '#sources/files/json/block-cache.js';

const BLOCK = 2 ** 16;

/** Bytes that each hold the number of their block. */
function numberedBlocks(size) {
  const reads = [];
  function read(target, position) {
    reads.push(position / BLOCK);
    target.fill(position / BLOCK);
  }
  return { reads, cache: new BlockCache({ size, read }) };
}

test('the block that was used least recently is dropped, and its buffer reused', () => {
  const { reads, cache } = numberedBlocks(100 * BLOCK);
  const blocks = [...Array(64).keys(), 0, 64, 0, 2, 1];
  expect(blocks.map((block) => cache.byteAt(block * BLOCK + 5))).toEqual(blocks);
  expect(reads.slice(64)).toEqual([64, 1]);
});

test('a slice may cross blocks, and stops at the end', () => {
  const { cache } = numberedBlocks(BLOCK + 2);
  expect([...cache.slice(BLOCK - 1, BLOCK + 9)]).toEqual([0, 1, 1]);
  expect(cache.byteAt(BLOCK + 2)).toBe(-1);
});

test.each([
  [2 * BLOCK, [0, 1]],
  [100 * BLOCK, []],
])('of %d bytes, blocks %j are preloaded', (size, blocks) => {
  const { reads, cache } = numberedBlocks(size);
  cache.preload();
  expect(reads).toEqual(blocks);
});
