import { expect, test } from 'vitest';
import { describeFaultInText, offsetInText } from '#sources/files/faults.js';
import { memoryBytes } from '#sources/files/input/bytes.js';
import { placeInBytes } from '#sources/files/place-in-bytes.js';

test.each([
  ['\nab', 0, 1, 1],
  ['a\nbc\nde', 3, 2, 2],
  ['a\nbc\nde', 4, 2, 3],
  ['a\nbc\nde', 5, 3, 1],
])('in %j, offset %d is line %d, column %d', (text, offset, line, column) => {
  expect(describeFaultInText('bad', text, offset)).toContain(`line ${line}, column ${column}\n`);
  expect(offsetInText(text, line, column)).toBe(offset);
});

test('a long line is cut on both sides of the caret', () => {
  const fault = describeFaultInText('bad', `${'a'.repeat(200)}${'b'.repeat(200)}`, 200);
  expect(fault.split('\n').slice(1)).toEqual([
    `  …${'a'.repeat(36)}${'b'.repeat(36)}…`,
    `${' '.repeat(39)}^`,
  ]);
});

test('the column is counted in characters, also in a line that begins far into the bytes', () => {
  const start = `${'a'.repeat(300_000)}\néé`;
  const place = placeInBytes(memoryBytes(Buffer.from(`${start}!`)), 0, Buffer.byteLength(start));
  expect(place).toEqual({ line: 2, column: 3, before: 'éé', after: '!' });
});
