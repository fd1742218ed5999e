import { expect, test } from 'vitest';
import {
  byteOrderMarkLength,
  firstStrayByte,
  wholeCharacters,
  windows1252Byte,
} from '#sources/files/input/utf8.js';

const bytesOf = (text) => Buffer.from(text, 'latin1');

test('only characters above ASCII have a byte of their own in Windows-1252', () => {
  expect([...'aé€ж'].map(windows1252Byte)).toEqual([undefined, 0xe9, 0x80, undefined]);
});

test('a stray byte is one outside any sequence', () => {
  expect(['\xc3\xa9', '\xc3\xa9\xe9'].map(bytesOf).map(firstStrayByte)).toEqual([-1, 2]);
});

test('a character that is cut off is dropped', () => {
  const bytes = Buffer.from('a🔮');
  const lengths = [1, 2, 3, 4, 5].map((end) => wholeCharacters(bytes.subarray(0, end)).length);
  expect(lengths).toEqual([1, 1, 1, 1, 5]);
});

test('a byte-order mark needs all three of its bytes', () => {
  const heads = ['\xef\xbb\xbf', 'a\xbb\xbf', '\xefa\xbf', '\xef\xbba'].map(bytesOf);
  expect(heads.map(byteOrderMarkLength)).toEqual([3, 0, 0, 0]);
});
