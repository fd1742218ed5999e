import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { logRoot } from '#sources/files/log/log-bundle.js';
import { MAX_LINE_LENGTH } from '#sources/files/log/log-line.js';
import { documentOf } from '../support.js';

const recordsOf = (...lines) =>
  logRoot(documentOf(lines.join('\n'), { linesUntilText: 0 })).children;
const seek = (records, text, from) =>
  finish(records.seek({ texts: [text], ignoreCase: false }, from, 1));

test('a line past the limit stays whole, with its colour codes', () => {
  const line = '\x1b[31mweb {"a":1}'.padEnd(MAX_LINE_LENGTH + 200_000, '.');
  expect(recordsOf(line).at(0).text()).toHaveLength(line.length);
});

test('rows are counted only while no line is text', () => {
  expect(recordsOf('{"a":1}', '{"a":2}').rowsBefore(1)).toBe(2);
  expect(recordsOf('{"a":1}', 'web {"a":2}').rowsBefore).toBeUndefined();
});

test('a search for a key that scry adds stops at the lines that may have it', () => {
  const records = recordsOf('up', 'GET /a 200 3.1 ms - 12');
  expect(seek(records, 'method', 0)).toBe(1);
  expect([-1, 0, 1, 2].map((from) => seek(records, 'prefix', from))).toEqual([-1, 0, 1, -1]);
  expect(seek(recordsOf('{"a":1}', '{"a":2}'), 'prefix', 0)).toBe(-1);
});
