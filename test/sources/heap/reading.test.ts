import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readSnapshot } from '#sources/heap/snapshot/read-snapshot.js';
import { effort } from '../../support/seed.js';
import { madeUpSnapshot, reportOf, writeFile } from './snapshots.js';

const withSizes = (sizes) =>
  madeUpSnapshot([
    { size: 0, edges: sizes.map((_, index) => ['property', index + 1]) },
    ...sizes.map((size) => ({ size, edges: [] })),
  ]);
const SMALL = withSizes([16, 24]);

function read(text, chunkBytes = Infinity) {
  const bytes = Buffer.from(text);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunkBytes) {
    chunks.push(bytes.subarray(at, at + chunkBytes));
  }
  return readSnapshot(Readable.from(chunks));
}

test('numbers of any length and strings with escapes are read whatever the chunks', async () => {
  const size = fc.tuple(fc.maxSafeNat(), fc.nat(15)).map(([n, cut]) => Math.floor(n / 10 ** cut));
  await fc.assert(
    fc.asyncProperty(
      fc.array(size, { maxLength: 30 }),
      fc.integer({ min: 1, max: 300 }),
      fc.boolean(),
      async (sizes, chunkBytes, isIndented) => {
        const text = JSON.stringify(JSON.parse(withSizes(sizes)), null, isIndented ? '\t' : '');
        const graph = await read(text, chunkBytes);
        expect([...graph.data.selfSizes]).toEqual([0, ...sizes]);
        expect(graph.strings.at(4)).toBe('say "\\é"');
      },
    ),
    { numRuns: 40 * effort },
  );
});

test('a snapshot that is cut off anywhere says so', async () => {
  for (let length = 1; length < Buffer.byteLength(SMALL); length++) {
    await expect(read(Buffer.from(SMALL).subarray(0, length))).rejects.toThrow(/is cut off in its/);
  }
});

test.each([
  ['', 'it is empty'],
  ['[1, 2]', 'not a V8 heap snapshot: it is no JSON object'],
  ['{}', 'does not begin with the key "snapshot"'],
  ['{"nodes":[],"startTime":1}', 'does not begin with the key "snapshot"'],
  ['{"snapshot":"daily"}', 'its header lists no node_fields'],
  [SMALL.replace('"self_size",', ''), 'its node_fields lack self_size'],
  [SMALL.replace('"node_count":3', '"node_count":4'), 'it should have 4 nodes, but has 3'],
  [SMALL.replace('"node_count":3', '"node_count":-3'), 'no usable node_count'],
  [SMALL.replace('[2,4,5,', '[2,4,7,'), 'an edge leads to no node'],
  [SMALL.replace('[2,4,5,', '[2,4,15,'), 'an edge leads to no node'],
  [SMALL.replace('[2,4,5,', '[2,9,5,'), 'a name is missing'],
  [SMALL.replace('[2,4,5,', '[2,4,-5,'), 'expected a whole number in its edges'],
  [SMALL + SMALL, 'there is more after its end'],
])('a foreign or damaged file is refused with the cause: %#', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

test('gzip is unpacked, and its faults are named', async () => {
  const packed = gzipSync(SMALL);
  expect((await reportOf(writeFile('whole.gz', packed))).totalSize).toBe(40);
  expect(await reportOf(writeFile('cut.gz', packed.subarray(0, -40)))).toMatch(/cut off/);
  expect(await reportOf(writeFile('bad.gz', packed.fill(255, 10)))).toMatch(
    /gzip data is damaged: invalid/,
  );
});
