import { expect, test } from 'vitest';
import { fitsHeap, requireHeap } from '#sources/files/memory.js';
import { fitsAsPlainValue } from '#sources/files/nodes/plain-value.js';

test('a parser is refused what the heap has no room for', () => {
  expect([1, 2 ** 25, 2 ** 50].map(fitsHeap)).toEqual([true, true, false]);
  expect(() => requireHeap('YAML')).not.toThrow();
  expect(() => requireHeap('YAML', 2 ** 50)).toThrow('is too large to read as YAML');
});

test('a plain value is limited by its bytes and by its rows', () => {
  expect(fitsAsPlainValue(1000, 1000)).toBe(true);
  expect(fitsAsPlainValue(2 ** 27 + 1, 1)).toBe(false);
  expect(fitsAsPlainValue(1000, 2 ** 40)).toBe(false);
});
