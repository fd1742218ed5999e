import { expect, test } from 'vitest';
import { parserOf } from '#sources/files/formats/parsers.js';
import { firstLine, printed } from '../support.js';
import { parsed } from './support.js';

test.each([
  ['env', 'A=1234567890123456789012345678901234567890123456789\n'],
  ['ini', 'a=1234567890123456789012345678901234567890123456789\n'],
  ['js', 'a line of text that a program has printed, no value\n'],
  ['yarn', '# a comment that is as long as the other lines here\n'],
])('the %s parser yields now and then', (format, line) => {
  const offsets = [...parserOf(format)(line.repeat(3000), { fileName: '', isGuess: false })];
  expect(offsets.length).toBeLessThan(5);
  expect(offsets[0]).toBeGreaterThan(60_000);
});

test.each([
  ['js', 'datetime.date(2024, 3, 4)', '2024-03-04'],
  ['js', 'datetime.datetime(2024, 3, 4, 5, 6, 7, 89)', '2024-03-04T05:06:07.000089'],
  ['js', 'datetime.date(2024, 3)', [2024, 3]],
  ['js', "OrderedDict([('a', 1, 2)])", [['a', 1, 2]]],
  ['js', "OrderedDict([('a',)])", [['a']]],
  ['js', 'Point(1, y=2)', { 0: 1, y: 2 }],
  ['js', 'Box(Point(x=1))', [{ x: 1 }]],
  ['js', '[ 1, extra: 2 ]', [1]],
  ['js', "{'a': 1, ...}", { a: 1, '...': '...' }],
  ['js', 'Map(2) { 1 => 2, ... }', new Map().set(1, 2).set('...', '...')],
  ['ini', 'a=1\na=2\na=3', { a: ['1', '2', '3'] }],
  ['ini', '[Unit]\na="b" ; c', { Unit: { a: '"b" ; c' } }],
  ['toml', 'a = -0\nb = "\\uE000"', { a: 0, b: '\ue000' }],
  ['json5', '"\u2028\\n"', '\u2028\n'],
  ['yaml', '[.nan, -.inf, !!int 0b11]', [NaN, -Infinity, 3]],
  ['yaml', '<<: [1]', { '<<': [1] }],
  ['yaml', '? [a # ]\n  ]\n: 1', { '[a # ]\n  ]': 1 }],
  ['yaml', 'a: 1\nb: "2', { a: 1 }],
  ['xml', '<a b="1" c="2"/>', { a: { '@b': '1', '@c': '2' } }],
])('as %s, %j is %j', (format, text, value) => {
  expect(parsed(format, text).root.value()).toEqual(value);
});

test.each(["'abc'... 5 more characters", '<Buffer 01 ... 5 more bytes>'])(
  '%s gets a notice that it is abridged',
  (text) => {
    expect(parsed('js', text).assumptions).toEqual([expect.stringContaining('left parts out')]);
  },
);

test.each([
  ['a:\n   b "1"', 'wrong indentation'],
  ['a:\n    b "1"', 'wrong indentation'],
  ['a:\n  b', 'expected a name with a value or a colon'],
  ['a:\n  b "\x01"', 'expected a name with a value or a colon'],
])("in Yarn's lock file, %j is an error", (text, cause) => {
  expect(firstLine(parsed('yarn', text).fault)).toBe(`${cause} at line 2, column 1`);
});

test.each([
  ['ini', '[a] #1\nb=2', '#1 would be dropped'],
  ['ini', '[a] # one\nb=2', undefined],
  ['yaml', 'a: !!str b', 'a tag would be dropped at line 1'],
  ['yaml', 'a: &x b\nc: *x', undefined],
])('as a guess at %s, %j has the rejection %j', (format, text, rejection) => {
  expect(parsed(format, text, { isGuess: true }).rejection).toBe(rejection);
});

test('long YAML is written as JSON in pieces, and a cycle has no JSON', () => {
  const { root } = parsed('yaml', '- abcdefghijklmnopqrstuvwxyz\n'.repeat(1000));
  expect([...root.json(0)]).toHaveLength(2);
  expect(JSON.parse(printed(root))).toHaveLength(1000);
  expect(parsed('yaml', '&a [*a]').root.json).toBeUndefined();
});

test('printed values nest no deeper than the limit', () => {
  expect(() => parsed('js', '[ '.repeat(600))).toThrow('deeper than the limit of 500 levels');
});
