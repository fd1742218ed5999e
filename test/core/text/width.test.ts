import { expect, test } from 'vitest';
import { wrapWords } from '#core/text/width.js';

test.each([
  ['one two', ['one two']],
  ['one two three', ['one two', 'three']],
  ['a 0123456789', ['a 01234', '56789']],
  ['日本語のテキスト', ['日本語', 'のテキ', 'スト']],
  ['one two three four five six', ['one two', 'three', 'four f…']],
])('%s wraps as %j', (text, lines) => {
  expect(wrapWords(text, 7, 3)).toEqual(lines);
});
