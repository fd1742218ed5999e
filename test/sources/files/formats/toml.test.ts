import fc from 'fast-check';
import { parse, stringify } from 'smol-toml';
import { expect, test } from 'vitest';
import { mutated } from '../arbitraries.js';
import { firstLine } from '../support.js';
import { parsed, rows } from './support.js';

test.each([
  ['t = 1979-05-27 07:32:00.123456z', '{"t":"1979-05-27 07:32:00.123456z"}'],
  ['t = [23:59:60, 07:32, 2024-02-29]', '{"t":["23:59:60","07:32","2024-02-29"]}'],
  [
    'f = [1.10, +1_0.50e0_3, 0.1000000000000000000001]',
    '{"f":[1.10,10.50e03,0.1000000000000000000001]}',
  ],
  [
    'b = 1\n2 = 0b11\n__proto__.x = {9 = 0, 1 = 0}',
    '{"b":1,"2":3,"__proto__":{"x":{"9":0,"1":0}}}',
  ],
  ['[a.b]\n[a]\nc = 1\n[[d]]\n[d.e]\n[[d]]', '{"a":{"b":{},"c":1},"d":[{"e":{}},{}]}'],
  ['# nothing', '{}'],
])('%j is kept as written', (text, expected) => {
  expect(rows('toml', text)).toBe(expected);
});

test.each([
  ['a = 2023-02-30', 'there is no such date or time at line 1, column 5'],
  ['a = 24:00:00', 'there is no such date or time at line 1, column 5'],
  ['a = 1\na = 2', '"a" is already defined at line 2, column 1'],
  ['a = {}\n[a.b]', '"a" is already defined at line 2, column 1'],
  ['a = localhost', 'expected a value: a string needs quotes at line 1, column 5'],
  ['a = "b\nc = 1', 'this string is never closed at line 1, column 5'],
])('%j is damaged', (text, message) => {
  expect(firstLine(parsed('toml', text).fault)).toBe(message);
});

test('agrees with another parser on what is valid, and on what it holds', () => {
  const names = fc.stringMatching(/^[a-c .]{1,2}$/);
  const { table } = fc.letrec((tie) => ({
    table: fc.dictionary(names, tie('value'), { maxKeys: 3 }),
    value: fc.oneof(
      { maxDepth: 3, depthSize: 'large' },
      fc.oneof(fc.string({ unit: 'grapheme' }), fc.nat(999), fc.boolean()),
      fc.array(tie('value'), { maxLength: 3 }),
      tie('table'),
    ),
  }));
  const agrees = (content) => {
    const text = content.toString();
    const { root, fault } = parsed('toml', text);
    if (fault === undefined) expect(root.value()).toEqual(parse(text));
    else expect(() => parse(text)).toThrow();
  };
  const texts = table.map((value) => stringify(value));
  fc.assert(fc.property(fc.oneof(texts, mutated(texts)), agrees));
});
