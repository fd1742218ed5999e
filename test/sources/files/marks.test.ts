import { expect, test } from 'vitest';
import { Marks } from '#sources/files/marks.js';

const mark = (index) => ({ index, start: 1 + 10 * index, rows: 2 * index });

function marksAt(...indexes) {
  const marks = new Marks(1);
  for (const index of indexes) marks.add(mark(index));
  return marks;
}

test('the marks around a child are found by its index or its offset', () => {
  const marks = marksAt(10, 20, 20, 5, 30);
  expect(marks.around('index', 9)).toEqual([mark(0), mark(10)]);
  expect(marks.around('index', 20)).toEqual([mark(20), mark(30)]);
  expect(marks.around('start', 0)).toEqual([mark(0), mark(10)]);
  expect(marks.around('start', 301)).toEqual([mark(30), undefined]);
});

test('a span is about as long as asked, and always encloses the child', () => {
  const marks = marksAt(10, 20, 30, 40);
  expect(marks.spanning(12, 250)).toEqual([mark(10), mark(30)]);
  expect(marks.spanning(10, 1)).toEqual([mark(10), mark(20)]);
});

test('the marks after a child can be dropped', () => {
  const marks = marksAt(10, 20, 30);
  marks.dropAfter(10);
  expect(marks.around('index', 35)).toEqual([mark(10), undefined]);
});
