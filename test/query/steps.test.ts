// Steps as text and as flags, and the columns that they name.
import { describe, expect, test } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { finish } from '#core/task.js';
import { columnsOf } from '#query/columns.js';
import { flagsFor } from '#query/flags/command-line.js';
import { stepsOfFlags } from '#query/flags/steps.js';
import { warningsAbout } from '#query/flags/warnings.js';
import { writeAsCsv, writeAsJsonLines } from '#query/output/formats.js';
import { cellTest, equalsStep } from '#query/steps.js';
import { valueNode } from '#sources/values/index.js';
import { group, limit, run, sort, where } from './support.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const columns = (...names) => ({ kind: 'columns', fields: names.map((name) => [name]) });

test.each([
  [undefined, '$.a == null'],
  ['x', '$.a === "x"'],
  [1n, '$.a === 1n'],
  [NaN, 'Number.isNaN($.a)'],
  [true, '$.a === true'],
  [new Date(5), '+$.a === 5'],
  [[1], '$.a'],
  [{}, '$.a'],
  ['x'.repeat(200), '$.a'],
])('the predicate offered for cell %# is its own', (value, expected) => {
  expect(cellTest(['a'], valueNode(value))).toBe(expected);
});

test.each([
  [[sort('a'), sort('b', true), sort('a', true)], '--sort a:desc --sort b:desc'],
  [[sort('a'), columns('a'), group('b'), sort('value')], '--group b --sort value'],
  [[limit(5), limit(9), columns('a'), columns('b')], '--limit 5 --columns b'],
  [[where('$.a'), where('$.b')], "--where '($.a) && ($.b)'"],
  [[equalsStep(['a'], valueNode([1]))], `--where 'JSON.stringify($.a) === "[1]"'`],
])('steps %# are these flags', (steps, flags) => {
  expect(flagsFor(steps)).toEqual({ flags });
});

test.each([
  [[group('a'), group('count')], 'only once'],
  [[group('a'), where('$.count')], 'before they group'],
  [[{ kind: 'match', pattern: new Pattern('a: 1') }], 'cannot be written'],
])('steps %# have no flags', (steps, reason) => {
  expect(flagsFor(steps).reason).toContain(reason);
});

describe('flags', () => {
  const list = valueNode([{ ms: 1, 'a:desc': 2, 'a, b': 3 }]);
  const stepsOf = (flags) => finish(stepsOfFlags(flags, list));

  test('take a heading whole, whatever it holds', () => {
    expect(stepsOf({ sort: ['a:desc', 'ms:DESC'] })).toEqual([sort('ms', true), sort('a:desc')]);
    expect(stepsOf({ columns: 'a, b' })).toEqual([columns('a, b')]);
    expect(stepsOf({ columns: 'ms, ["a, b"],ms' })).toEqual([columns('ms', 'a, b')]);
    expect(() => stepsOf({ columns: ',' })).toThrow('at least one field');
  });

  test.each([
    [{ group: 'mss' }, ['mss']],
    [{ group: 'ms', sort: ['ms'] }, ['ms']],
    [{ columns: 'ms,x' }, ['x']],
    [{ group: 'ms', sort: ['count'] }, []],
    [{ group: '$.x + ""', where: 'false' }, []],
    [{ sort: ['$.x.length + $.ms.y + $.length'] }, ['x']],
    [{ group: '$.mss>500' }, ['mss']],
  ])('%j warn of the fields %j', (flags, names) => {
    const warnings = finish(warningsAbout(run(list, ...stepsOf(flags))));
    expect(warnings.map((text) => /"(.*?)"/.exec(text)[1])).toEqual(names);
  });
});

test.each([
  [
    [{ n: 1, big: 1n, text: '2', word: 'x', flag: true, none: null }],
    '#n #big #text word flag none',
  ],
  [[{ n: 1 }, { n: null }, { n: '' }], '#n'],
  [[{ n: 1 }, { n: true }], 'n'],
  [[{ a: { b: { c: { d: 1 } } }, list: [1], empty: {} }], 'a.b.c list empty'],
  [[{ a: { b: 'x' } }, { a: 1 }], 'a a.b'],
  [['line', { a: 'x' }], 'a value'],
  [[['x'], new Map([['m', 'x']]), new Set(['x'])], '[0] m value'],
  [times(31, (at) => ({ a: { [`k${at}`]: 1 } })), 'a'],
])('the columns of list %# are: %s', (list, expected) => {
  const found = finish(columnsOf(valueNode(list)));
  expect(found.map(({ name, isNumeric }) => (isNumeric ? '#' : '') + name).join(' ')).toBe(
    expected,
  );
});

describe('named records', () => {
  const list = valueNode({ x: { b: 1 }, y: { a: 2, b: 3 } });
  const text = (pieces) => [...pieces].join('');

  test('are written with their names first, then the chosen columns in their order', () => {
    expect(text(writeAsCsv(list))).toBe('key,b,a\nx,1,\ny,3,2\n');
    expect(text(writeAsCsv(run(list, columns('a', 'b')).node))).toBe('key,a,b\nx,,1\ny,2,3\n');
    expect(text(writeAsCsv(run(list, columns('b', 'key')).node))).toBe('b,key\n1,x\n3,y\n');
  });

  test('are one line of JSON until they are queried', () => {
    expect(text(writeAsJsonLines(list))).toBe('{"x":{"b":1},"y":{"a":2,"b":3}}\n');
    expect(text(writeAsJsonLines(run(list, limit(1)).node))).toBe('{"key":"x","b":1}\n');
  });
});
