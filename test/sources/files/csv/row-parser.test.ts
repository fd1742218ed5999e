import { expect, test } from 'vitest';
import { RowParser } from '#sources/files/csv/row-parser.js';

const firstRow = (text, isFinal, delimiter = ',') =>
  new RowParser(text, { delimiter, skipsSpaces: false }, isFinal).rowAt(0);

test.each(['a,b', 'a,b\r', 'a,"b\n', 'a,"b\n"', 'a,"b\n" '])('%j may be continued', (text) => {
  expect(firstRow(text, false)).toBeUndefined();
  expect(firstRow(text, true)).toBeDefined();
});

test('quotes in TSV are judged only when the next line is whole', () => {
  expect(firstRow('"a\tb\nc"\td\te', false, '\t')).toBeUndefined();
  expect(firstRow('"a\tb\nc"\td', false, '\t')).toBeUndefined();
  expect(firstRow('"a\tb\nc"\td', true, '\t').cells).toEqual(['"a', 'b']);
  expect(firstRow('"a\tb\nc"\td\n', false, '\t').cells).toEqual(['"a', 'b']);
});

test('the quote that is never closed is located', () => {
  expect(['"a', 'a,"b', 'a,"b"'].map((text) => firstRow(text, true).unclosedQuote)).toEqual([
    0, 2, -1,
  ]);
});
