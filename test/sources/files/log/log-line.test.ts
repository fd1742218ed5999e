import { expect, test } from 'vitest';
import { fieldsInLine, MAX_LINE_LENGTH, recordInLine } from '#sources/files/log/log-line.js';

test('the fields of a line come with or without the text around them', () => {
  const line = 'web | {"prefix":1} done';
  expect(fieldsInLine(line, true)).toEqual({ prefix: 1, _prefix: 'web', suffix: 'done' });
  expect(fieldsInLine(line, false)).toEqual({ prefix: 1 });
});

test.each(['a=1 b=2', 'data: [{"a":1}]', 'sent {"a":1}s'])('%s holds no JSON object', (line) => {
  expect(fieldsInLine(line, true)).toBeUndefined();
});

test('a line past the limit is not searched', () => {
  const line = 'web {"a":1}'.padEnd(MAX_LINE_LENGTH + 1);
  expect([recordInLine(line), fieldsInLine(line, true)]).toEqual([undefined, undefined]);
});
