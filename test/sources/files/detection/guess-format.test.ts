import { expect, test } from 'vitest';
import { guessFormat, isColoredJson } from '#sources/files/detection/guess-format.js';
import { describeUnreadable } from '#sources/files/detection/unreadable.js';
import { memoryBytes } from '#sources/files/input/bytes.js';
import '../support.js';

function guessOf(text, { ended = true, ...options } = {}) {
  const input = { bytes: memoryBytes(Buffer.from(text, 'latin1')), ended };
  const { parsers, fallback } = guessFormat(input, { interpretsLines: true, ...options });
  return [...parsers, fallback].join(' ');
}

test.each([
  ['\xff\x0f"', 'v8'],
  ['\xff\x0c', 'lines'],
  ['\xff a', 'lines'],
  ['a\x0f', 'lines'],
  ['42 // the answer', 'lines'],
  ['[42] // the answer', 'json'],
  ['NaN', 'json'],
  ['"a/b"', 'json'],
  ['[INFO] up\n[INFO] a,b', 'lines'],
  ['[1/2] a,b\n[2/2] c,d', 'lines'],
  ['{"a": oops}', 'json5 js json'],
  ['[1, 2, oops]', 'json5 js json'],
  ['[1, oops]', 'json5 js lines'],
  ['[1', 'json5 js json'],
  ['[', 'json5 js lines'],
  ['{a: 1}', 'json5 js lines'],
  ['{a\n{"b":1}', 'lines'],
  ['[\n{"b":1}\n{"b":2}', 'json5 js json'],
  ['{"a":\n1}\ndone', 'lines'],
  ['[a]\nb = 1', 'toml ini json5 js lines'],
  ['a,b\nc,d\n', 'csv'],
])('%j is tried as %s', (text, formats) => {
  expect(guessOf(text)).toBe(formats);
});

test.each([
  ['42 // the answer', { isNamedJson: true }, 'json'],
  ['42 // the answer', { ended: false }, 'json'],
  ['oops', { isNamedJson: true }, 'json'],
  ['[INFO] up', { isNamedJson: true }, 'json5 js json'],
  ['{"a":\n1}\ndone', { isNamedJson: true }, 'json5 js json'],
  ['[a]\nb = 1', { interpretsLines: false }, 'toml json5 js lines'],
  ['[a]\nb = c', { interpretsLines: false }, 'ini json5 js lines'],
  ['Map(0) {}', { interpretsLines: false }, 'lines'],
])('%j with %j is tried as %s', (text, options, formats) => {
  expect(guessOf(text, options)).toBe(formats);
});

test.each([
  ['[1]', false, false],
  ['\x1b[1m[1]', false, true],
  ['\x1b[1m1', false, false],
  ['\x1b[1m{"a": oops', false, false],
  ['\x1b[1m{"a": oops', true, true],
  ['{"a": \x1b[1moops', true, false],
  ['\x1b[1moops', true, false],
])('whether %j is coloured JSON (named so: %s)', (text, isNamedJson, isColored) => {
  expect(isColoredJson({ text, isFinal: true }, isNamedJson)).toBe(isColored);
});

test.each([
  ['a\0\xffb', 'csv', true],
  ['a\0\xffb', 'tsv', true],
  ['a\0\xffb', 'yaml', false],
  ['a\0b', 'csv', false],
  ['a\xffb', 'csv', false],
])('whether %j is refused as %s', (head, format, isRefused) => {
  expect(describeUnreadable(Buffer.from(head, 'latin1'), format) !== undefined).toBe(isRefused);
});
