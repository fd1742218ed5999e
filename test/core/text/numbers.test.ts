import { expect, test } from 'vitest';
import { formatBytes } from '#core/text/numbers.js';

test.each([
  [0, '0 B'],
  [999, '999 B'],
  [1000, '1.0 kB'],
  [9_960, '10 kB'],
  [999_600, '1.0 MB'],
  [-27_151_651, '-27 MB'],
  [5e15, '5000 TB'],
])('%d bytes are %s', (bytes, text) => {
  expect(formatBytes(bytes)).toBe(text);
});

test('a kilobyte can be 1024 bytes', () => {
  expect([2 ** 29, 2 ** 35].map((bytes) => formatBytes(bytes, 1024))).toEqual([
    '512 MiB',
    '32 GiB',
  ]);
});
