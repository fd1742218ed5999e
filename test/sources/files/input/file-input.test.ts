import {
  appendFileSync,
  closeSync,
  openSync,
  renameSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { readRange } from '#sources/files/input/bytes.js';
import { openInput } from '#sources/files/input/open-input.js';
import { folder, saved } from '../support.js';

function openedFile() {
  const path = saved('a', 'abc');
  const input = openInput(path, {});
  onTestFinished(() => input.close());
  return { path, input, text: () => readRange(input.bytes, 0, Infinity).toString() };
}

test('appended bytes are read only after extending', () => {
  const { path, input, text } = openedFile();
  appendFileSync(path, 'def');
  expect([text(), input.extend(), text()]).toEqual(['abc', true, 'abcdef']);
});

test.each([
  ['truncated', (path) => truncateSync(path, 1)],
  ['rewritten', (path) => writeFileSync(path, 'uvwxyz')],
])('a %s file is neither read nor extended', (_name, change) => {
  const { path, input, text } = openedFile();
  change(path);
  expect(text).toThrow('the file changed while it was open');
  expect(input.extend()).toBe(false);
});

test('a replaced file stays readable until it is closed, but is not extended', () => {
  const { path, input, text } = openedFile();
  renameSync(saved('b', 'abcdef'), path);
  expect([text(), input.extend()]).toEqual(['abc', false]);
  input.close();
  expect(text).toThrow('the file is no longer open');
});

test('the descriptor of a refused input is closed', () => {
  function lowestFreeDescriptor() {
    const fd = openSync(folder, 'r');
    closeSync(fd);
    return fd;
  }
  const before = lowestFreeDescriptor();
  expect(() => openInput(folder, {})).toThrow('is a folder');
  expect(lowestFreeDescriptor()).toBeLessThanOrEqual(before);
});
