import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { readSnapshot } from '#sources/heap/snapshot/read-snapshot.js';
import { NEWEST_NODE } from '../../support/runtimes.js';
import { madeUpSnapshot, snapshotOf, viewHeap } from './snapshots.js';

const withIndex = (type, index) =>
  madeUpSnapshot([
    { size: 0, edges: Array(20).fill([type, 1]) },
    { size: 16, edges: [] },
  ]).replaceAll(',4,5', `,${index},5`);

function read(text, chunkBytes) {
  const chunks = text.match(new RegExp(`.{1,${chunkBytes}}`, 'g'));
  return readSnapshot(Readable.from(chunks.map((chunk) => Buffer.from(chunk))));
}

test.each([1, 2, 7, 1000])(
  'a negative index is one of 2^31 or more, in chunks of %d',
  async (bytes) => {
    const graph = await read(withIndex('element', -1294967296), bytes);
    expect([...graph.data.edgeNames]).toEqual(Array(20).fill(3_000_000_000));
  },
);

test('a negative name or size is damage', async () => {
  await expect(read(withIndex('property', -1), 1000)).rejects.toThrow('a name is missing');
  await expect(read(withIndex('element', 1).replace(',16,', ',-16,'), 1000)).rejects.toThrow(
    'expected a whole number in its nodes',
  );
});

test("the newest Node's snapshot has such a key", async () => {
  const source = 'globalThis.users = { 3_000_000_000: new Array(1e6).fill(0) };';
  const { text } = await viewHeap(await snapshotOf('large-key.cjs', source, NEWEST_NODE[1]));
  expect(text).toContain('globalThis.users[3000000000]');
}, 60_000);
