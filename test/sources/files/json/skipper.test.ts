import { expect, test } from 'vitest';
import { memoryBytes } from '#sources/files/input/bytes.js';
import { BlockCache } from '#sources/files/json/block-cache.js';
import { Skipper } from '#sources/files/json/skipper.js';

const skipperOf = (text) =>
  new Skipper(new BlockCache(memoryBytes(Buffer.from(text))), { extent: () => undefined });

test.each(['?', '"a', '[1'])('%s was not there when the file was scanned', (text) => {
  expect(() => skipperOf(text).value(0)).toThrow('the file changed');
});

test('only the deep levels of a container are cached, each with its end and rows', () => {
  const skipper = skipperOf(`${'['.repeat(20)}${']'.repeat(20)}`);
  expect([skipper.value(0), skipper.rows]).toEqual([40, 19]);
  expect([0, 3, 4].map((start) => skipper.isDeep(start))).toEqual([true, true, false]);
  expect([skipper.value(2), skipper.rows]).toEqual([38, 17]);
});
