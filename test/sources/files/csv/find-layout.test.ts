import { expect, test } from 'vitest';
import { findLayout } from '#sources/files/csv/find-layout.js';

const layoutOf = (text, options = {}, isFinal = true) =>
  findLayout({ text, isFinal }, { defaultDelimiter: ',', isGuess: false, ...options });

test.each([
  ['Report\n\na,b,c\nd,e,f\ng,h,i\n', 'a b c'],
  ['My report\na,b,c\nd,e,f\ng,h,i\n', 'a b c'],
  ['Report\na,b,c\n1,2,3\n4,5,6\n', 'a b c'],
  ['Report\na,b,c\nd,e,f\ng,h,i\n', 'Report'],
  ['My report\na|b|c\nd|e|f\ng|h|i\n', 'My report'],
  ['My report\n1,2,3\n4,5,6\n7,8,9\n', 'My report'],
  ['My report\na,b,c\n', 'My report'],
  ['a,b;c;d\ne,f;g;h\n', 'a,b c d'],
  ['a;b,c\nd;e,f\n', 'a;b c'],
])('the header of %j is %s', (text, names) => {
  expect(layoutOf(text).layout.names.join(' ')).toBe(names);
});

test.each([
  ['a\tb\nc\td\n', {}, ['assumed "\\t" between cells (see --delimiter)']],
  ['a\tb\nc\td\n', { isGuess: true }, []],
  ['a;b\nc;d\n', { isGuess: true }, ['assumed ";" between cells (see --delimiter)']],
  ['a;b\nc;d\n', { delimiter: ';' }, []],
  ['a, b\nc, d\n', {}, ['skipped the space after each comma (see --delimiter)']],
  ['a, b\nc, d\n', { delimiter: ',' }, []],
  ['a,2024\nc,d\n', {}, []],
  ['2024,a\nc,d\n', {}, ['took a row with numbers as the header (see --no-header)']],
])('the notices for %j with %j', (text, options, notices) => {
  expect(layoutOf(text, options).assumptions).toEqual(notices);
});

test('one row is noted as the only one when no more can come', () => {
  expect([true, false].map((isFinal) => layoutOf('a,b\n', {}, isFinal).assumptions.length)).toEqual(
    [1, 0],
  );
});

test.each([
  ['a,b\n', true],
  ['\na,b\n', true],
  [',\na,b\n', false],
  ['a, b\nc, d\n', false],
  ['sep=§\na§b\n', false],
])('whether the scanner can count the rows of %j', (text, isPlain) => {
  expect(layoutOf(text).layout.isPlain).toBe(isPlain);
});
