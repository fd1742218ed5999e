import { expect, test } from 'vitest';
import { readRange } from '#sources/files/input/bytes.js';
import { Spool } from '#sources/files/input/spool.js';
import { MAX_SPOOL_BYTES } from '#sources/files/limits.js';

const MEGABYTE = 2 ** 20;

test('the first megabyte needs no file, and stays readable after closing', () => {
  const spool = new Spool();
  spool.append(Buffer.alloc(MEGABYTE, 'a'));
  expect(spool.fd).toBeUndefined();
  spool.append(Buffer.from('b'));
  expect(readRange(spool, MEGABYTE - 1, Infinity).toString()).toBe('ab');
  spool.close();
  expect(readRange(spool, 0, 2).toString()).toBe('aa');
  expect(() => readRange(spool, MEGABYTE, Infinity)).toThrow('no longer open');
});

test('a stream has a limit', () => {
  const spool = Object.assign(new Spool(), { size: MAX_SPOOL_BYTES });
  expect(() => spool.append(Buffer.from('a'))).toThrow('longer than the limit of 32 GiB');
});
