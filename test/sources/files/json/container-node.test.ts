import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { printed, rootOf } from '../support.js';

test.each(['[1, 2, oops', '1 2 }'])('%s has two values, an error row and no JSON', (text) => {
  const { size, children, json } = rootOf(text);
  expect([size, children.count, json]).toEqual([2, 3, undefined]);
});

test('only an object has children by name', () => {
  expect(finish(rootOf('{"a": 1, "b": 2}').children.find('b'))).toBe(1);
  expect(finish(rootOf('["a"]').children.find('a'))).toBe(-1);
  expect(finish(rootOf('["a"]').children.find(''))).toBe(-1);
});

test('a list of no lines is printed on one line', () => {
  expect(printed(rootOf('', { linesUntilText: 0 }))).toBe('[]');
});

test('the chunks of a text row keep their backslashes', () => {
  const line = rootOf('C:\\new', { linesUntilText: 0 }).children.at(0);
  expect([...line.textChunks()]).toEqual(['C:\\new']);
});

test('a comment may be longer than one piece of the scan', () => {
  const comment = 'x*'.repeat(20_000);
  expect(printed(rootOf(`[1, /*${comment}*/ 2 //${comment}\n]`), 0)).toBe('[1,2]');
});

test('a string may end in half of a surrogate pair', () => {
  expect([...rootOf('"a\\ud800"').textChunks()].join('')).toBe('a\ud800');
});
