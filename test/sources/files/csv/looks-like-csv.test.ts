import { expect, test } from 'vitest';
import { looksLikeCsv } from '#sources/files/csv/looks-like-csv.js';

test.each([
  ['a,b\nc,d\n', true],
  ['sep=;\na', true],
  ['id, name, city\nx, y, z\n', true],
  ['first name, age\nann, 31\n', true],
  ['a,b\n', false],
  ['a\nb\n', false],
  ['a,b\nc,d\ne\nf,g,h\n', false],
  ['Sales by region\n\na,b,c\n1,2,3\n4,5,6\n', true],
  ['10:00:01,up\n10:00:02,down\n', false],
  ['a=1,b=2\na=3,b=4\n', false],
  ['run();\nstop();\n', false],
  ['Hello, world\nGoodbye, all\n', false],
  ['web-1 | ready\nweb-2 | ready\n', false],
  ['we came, we saw, we left\nyou came, you saw, you left\n', false],
])('whether %j is a table', (text, isTable) => {
  expect(looksLikeCsv({ text, isFinal: true })).toBe(isTable);
});
