import { expect, test } from 'vitest';
import { stringDecoder } from '#sources/files/nodes/string-decoder.js';

const decoded = (text) => stringDecoder(text)?.().value();

test('a URL has only the parts that are written', () => {
  expect(decoded('a://b')).toEqual({ protocol: 'a:', hostname: 'b' });
  expect(decoded('a://b?c=d#e')).toMatchObject({ query: { c: 'd' }, hash: '#e' });
  expect(['a:b', 'a://['].map(decoded)).toEqual([undefined, undefined]);
});

test('binary base64 must be long and padded', () => {
  const encoded = (length) => Buffer.alloc(length, 0xff).toString('base64');
  expect([4, 16, 18].map(encoded).map(decoded)).toEqual([undefined, 'ff'.repeat(16), undefined]);
});

test('base64 of text must be long enough, and of a possible length', () => {
  expect(['YWJj', 'YWJjZGVm', 'YWJjZGVmZ'].map(decoded)).toEqual([undefined, 'abcdef', undefined]);
});
