import { expect, test } from 'vitest';
import { MAX_LINE_LENGTH } from '#sources/files/log/log-line.js';
import { logLineAsJson, runAsJson } from '#sources/files/records/run-as-json.js';

test.each([
  ['json', ['{"a":1}', '"b=1 c=2"']],
  ['log', ['{"a":1}', '{"b":"1","c":"2"}']],
])('a text row of a %s run', (kind, records) => {
  const run = { first: 5, count: 2, textRows: [6] };
  expect(runAsJson({ kind }, Buffer.from('{"a":1}\nb=1 c=2\n'), run)).toEqual(records);
});

test('a line past the limit keeps its colour codes', () => {
  expect(logLineAsJson('\x1b[1ma')).toBe('"a"');
  expect(logLineAsJson('\x1b[1m'.padEnd(MAX_LINE_LENGTH + 1)).slice(0, 7)).toBe('"\\u001b');
});
