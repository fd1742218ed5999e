// Steps as text and as flags, and the columns that they name.
import { describe, expect, test, vi } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { finish } from '#core/task.js';
import { sampleFields, typedColumns, wellFilledFirst } from '#query/columns/columns.js';
import { flagsFor } from '#query/flags/command-line.js';
import { stepsOfFlags } from '#query/flags/steps.js';
import { warningsAbout } from '#query/flags/warnings.js';
import { writeAsCsv, writeAsJsonLines } from '#query/output/formats.js';
import { cellTest, describeStep, equalsStep } from '#query/steps.js';
import { valueNode } from '#sources/values/index.js';
import { group, limit, run, sort, where, figure, type } from './support.js';
import { groupKeyOfNode } from '#query/cells.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const LIST = valueNode([
  { a: [1], b: 2 },
  { a: '\0', b: 3 },
]);
const equals = (value) =>
  equalsStep({ field: ['a'] }, groupKeyOfNode(valueNode(value)), valueNode(value));
const flagsOf = (steps) => finish(flagsFor(run(LIST, ...steps)));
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
  [[], ''],
  [[where('$.a')], "--where '$.a'"],
  [[where('$.a'), group('b'), limit(1)], "--where '$.a' --group b --limit 1"],
  [[where('$.a'), where('$.b')], "--where '$.a' --where '$.b'"],
  [[group('a', figure('b', 'p95')), where('$.count')], "--group a --agg b:p95 --having '$.count'"],
  [[sort('b'), type('b', 'size'), type('b', 'text')], '--type b:text --sort b'],
  [[where('Intl && $.a')], "--where 'Intl && $.a'"],
  [[equals([1])], `--where 'JSON.stringify($.a) === "[1]"'`],
])('steps %# are these flags', (steps, flags) => {
  expect(flagsOf(steps)).toEqual({ flags });
});

test.each([
  [[group('a'), group('count')], 'only once'],
  [[limit(1), where('$.a')], 'a limit last'],
  [[equals(['\0'])], 'no JavaScript keeps'],
  [[where('$.a || least')], 'variable least'],
  [[{ kind: 'match', pattern: new Pattern('a: 1') }], 'no JavaScript keeps'],
])('steps %# have no flags', (steps, reason) => {
  expect(flagsOf(steps).reason).toContain(reason);
});

test.each([
  [where('$.a\n'), String.raw`where $.a\n`],
  [{ kind: 'match', pattern: new Pattern('a+') }, 'match a+'],
  [equals('x'), 'a = "x"'],
  [sort('a.b', true), 'sort a.b ↓'],
  [group('a'), 'group a'],
  [limit(1000), 'first 1,000'],
  [columns('a', 'b'), 'columns a, b'],
])('step %# is described in a few words', (step, text) => {
  expect(describeStep(step)).toBe(text);
});

test.each([
  ['one record', { id: 1, a: {}, b: {} }, 'false', ['taken as one record']],
  ['one record with one object', { id: 1, a: {} }, 'false', []],
  ['a list, whose own field is read', { a: {}, b: {} }, '$.a', ['a list of its values']],
  ['a list', { a: {}, b: {} }, '$.c', ['unknown field']],
  ['a Map', new Map([['a', {}]]), '$.a', ['unknown field']],
])('an empty result from %s has its warning', (_name, value, expression, warnings) => {
  expect(finish(warningsAbout(run(valueNode(value), where(expression), limit(1))))).toEqual(
    warnings.map((text) => expect.stringContaining(text)),
  );
});

describe('flags', () => {
  const list = valueNode([{ ms: 1, 'a:desc': 2, 'a, b': 3 }]);
  const stepsOf = (flags) => finish(stepsOfFlags(flags, list));

  test.each([
    [{ group: ['a, b'] }, [group('a, b')]],
    [{ limit: '0' }, [limit(0)]],
    [{ group: ['ms'], sort: ['a:desc'] }, [group('ms'), sort('a', true)]],
    [{}, []],
  ])('%j are these steps', (flags, steps) => {
    expect(stepsOf(flags)).toEqual(steps);
  });

  test('sample the columns only if they name fields', () => {
    const children = { count: 1, at: vi.fn(() => valueNode({})) };
    finish(stepsOfFlags({ where: ['true'], limit: '1' }, { kind: 'array', children }));
    expect(children.at).not.toHaveBeenCalled();
  });

  test('suggest a column for a field that is unknown', () => {
    const [warning] = finish(warningsAbout(run(list, ...stepsOf({ sort: ['mss'] }))));
    expect(warning).toContain('did you mean "ms"');
  });

  test('take a heading whole, whatever it holds', () => {
    expect(stepsOf({ sort: ['a:desc', 'ms:DESC'] })).toEqual([sort('ms', true), sort('a:desc')]);
    expect(stepsOf({ columns: ['a, b'] })).toEqual([columns('a, b')]);
    expect(stepsOf({ columns: ['ms, ["a, b"],ms'] })).toEqual([columns('ms', 'a, b')]);
    expect(() => stepsOf({ columns: [','] })).toThrow('at least one field');
  });

  test.each([
    [{ group: ['mss'] }, ['mss']],
    [{ group: ['ms'], sort: ['ms'] }, []],
    [{ group: ['ms'], having: ['$.cnt'] }, ['cnt']],
    [{ where: ['$.mss > 1'], agg: ['x:sum'], type: ['y:text'] }, ['y', 'mss', 'x']],
    [{ columns: ['ms,x'] }, ['x']],
    [{ group: ['ms'], sort: ['count'] }, []],
    [{ group: ['$.x + ""'], where: ['false'] }, ['x']],
    [{ sort: ['$.x?.length + $.ms.y + $.ms.toFixed.length'] }, ['x.length', 'ms.y']],
    [{ group: ['$.mss>500'] }, ['mss']],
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
  [[{ a: { b: 'x' } }, { a: 'x' }], 'a a.b'],
  [[{ a: { b: 'x' } }, { a: true }], 'a a.b'],
  [[{ a: { b: 'x' } }, { a: null }, { a: undefined }], 'a.b'],
  [[{ rare: 'x', a: 'x' }, ...times(20, () => ({ a: 'x' }))], 'a rare'],
  [[Object.fromEntries(times(31, (at) => [`k${at}`, 'x']))], times(31, (at) => `k${at}`).join(' ')],
  [[Object.assign(new Error('x'), { code: 'x' })], expect.stringContaining('code')],
  [Object.assign([], { 2: { a: 'x' } }), 'a'],
  [['line', { a: 'x' }], 'a value'],
  [[['x'], new Map([['m', 'x']]), new Set(['x'])], '[0] m value'],
  [times(31, (at) => ({ a: { [`k${at}`]: 1 } })), 'a'],
])('the columns of list %# are: %s', (list, expected) => {
  const { stage } = run(valueNode(list));
  const found = finish(typedColumns(wellFilledFirst(finish(sampleFields(stage))), stage.types));
  expect(found.map(({ name, isNumeric }) => (isNumeric ? '#' : '') + name).join(' ')).toEqual(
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

  test.each([
    ['a Map of arrays', new Map([['x', [1]]]), 'key,value\nx,[1]\n'],
    ['one record', { a: 1, b: 2 }, 'a,b\n1,2\n'],
    ['an array', [{ a: 1 }], 'a\n1\n'],
  ])('have a key column only if they are a list with names: %s', (_name, value, csv) => {
    expect(text(writeAsCsv(valueNode(value)))).toBe(csv);
  });

  test('keep their names when one is left', () => {
    expect(text(writeAsCsv(run(list, limit(1)).node))).toBe('key,b\nx,1\n');
  });

  test('are one line of JSON until they are queried', () => {
    expect(text(writeAsJsonLines(list))).toBe('{"x":{"b":1},"y":{"a":2,"b":3}}\n');
    expect(text(writeAsJsonLines(run(list, limit(1)).node))).toBe('{"key":"x","b":1}\n');
  });
});
