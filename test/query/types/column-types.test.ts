// One type for each column, whichever step asks and whichever records it sees.
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { listStats, parseCriterion, Query } from '#query/query-bundle.js';
import { valueNode } from '#sources/values/index.js';
import { read } from '../../sources/files/support.js';
import {
  answer,
  figure,
  group,
  groupBy,
  limit,
  run,
  sort,
  times,
  type,
  where,
} from '../support.js';
import { ColumnReader } from '#query/types/column-reader.js';

const listOf = (cells, name = 'a') => valueNode(cells.map((cell) => ({ [name]: cell })));
const kept = (cells, ...steps) => answer(listOf(cells), ...steps).map(({ a }) => a);

/** The odd cell is at a place that no sample has. */
const withOddCell = (usual, odd) => times(3000, (at) => (at === 1777 ? odd : usual));

function notationOf(cells, name = 'a') {
  const { types } = Query.over(listOf(cells, name)).stage;
  finish(types.find([[name]]));
  return types.typeOf([name]).notation;
}

test.each([
  [['1', '2', 'x'], 'number'],
  [['1', 'x'], 'text'],
  [['NA', 'NA', '-', '5'], 'number'],
  [['NA', 'NO'], 'text'],
  [['1,250', '3'], 'number'],
  [['1,250', '2,5'], 'number-comma'],
  [[1, 2, '2,5'], 'number-comma'],
  [['01234', '99999'], 'code'],
  [['03/04/2024'], 'date-mdy'],
  [['03/04/2024', '13/04/2024', '2024-01-01'], 'date-dmy'],
  [['03.04.24', '01.02.18'], 'date-dmy'],
  [['03.04.2024', '03.25.2024'], 'date-mdy'],
  [[new Date(0)], 'date'],
  [['9:05', '10:00'], 'clock'],
  [['9:05', '45:00'], 'duration'],
  [['0', '12ms'], 'duration'],
  [['512', '4.0K'], 'size'],
  [[...times(20, String), '4K'], 'number'],
  [['1.9', '1.10', '1.10.1'], 'version'],
  [[...times(20, (at) => `${at}.5`), '1.2.3'], 'number'],
  [[], 'text'],
])('%j is %s', (cells, notation) => expect(notationOf(cells)).toBe(notation));

test.each([
  ['createdAt', 1709285400, 'epoch'],
  ['@timestamp', '1709285400123', 'epoch'],
  ['timeout', 1709285400, 'number'],
  ['time', 250, 'number'],
])('a column %s with %j is %s', (name, cell, notation) => {
  expect(notationOf([cell], name)).toBe(notation);
});

describe('comparing', () => {
  const NUMBERS = ['25,649', '950', '', 'NA', null, '12.5'];
  const DATES = ['22.02.18', '03.01.19', '15.12.17', ''];

  test.each([
    [NUMBERS, '$.a > 900', ['25,649', '950']],
    [NUMBERS, '100 > $?.["a"]', ['12.5']],
    [NUMBERS, '($.a) * 2 - 1 >= 51297', ['25,649']],
    [NUMBERS, '-$.a < -1000', ['25,649']],
    [NUMBERS, 'Math.abs($.a) / 2 > 1000', ['25,649']],
    [NUMBERS, '$.a % 2 === 1', ['25,649']],
    [NUMBERS, '$.a === "950" || $.a?.length > 5 || $.a + "!" === "NA!"', ['25,649', '950', 'NA']],
    [NUMBERS, '[$.a].some(($) => $ > 900)', ['950']],
    [[5, null, 'n/a', ''], '$.a < 10', [5, null]],
    [['9007199254740993', '1'], '$.a - 1 === 9007199254740992n', ['9007199254740993']],
    [['9007199254740993', '1'], '$.a / 2 > 1', ['9007199254740993']],
    [DATES, '$.a < "2018-06-01"', ['22.02.18', '15.12.17']],
    [DATES, '$.a >= "01.02.2018"', ['22.02.18', '03.01.19']],
    [DATES, '$.a >= "2019"', ['03.01.19']],
    [DATES, '$.a > new Date("2018-06-01")', ['03.01.19']],
    [DATES, '$.a - "2018-01-01" > "100 days"', ['03.01.19']],
    [[new Date(0), new Date(2e12)], '$.a > "2000-01-01"', [new Date(2e12)]],
    [DATES, '$.a > 2019', ['03.01.19']],
    [DATES, '2019 < $.a', ['03.01.19']],
    [['600ms', '12ms'], '-$.a * -2 > "1s"', ['600ms']],
    [['600ms', '12ms'], 'Number($.a) + +$.a === 24', ['12ms']],
    [DATES, '$.a > 1.54e9', ['03.01.19']],
    [DATES, 'Math.abs($.a - new Date("2018-01-01")) < "30 days"', ['15.12.17']],
    [NUMBERS, '+$.a > 900 && Number($.a) > 900 && ($.a || 0) > 900', ['25,649', '950']],
    [NUMBERS, '+$.a === 25649 || Number($.a ?? 1) + 1 === 1', ['25,649', '']],
    [NUMBERS, 'Math.round(+$.a) + Number($.a) > 2000', ['25,649']],
    [DATES, 'Number($.a) === 0', ['']],
    [NUMBERS, '-($.a || 0) < -1000', ['25,649']],
    [NUMBERS, 'Math.abs($.a ?? 0) > 1000', ['25,649']],
    [NUMBERS, '[25649].includes(Number($.a))', ['25,649']],
    [NUMBERS, '((Number) => Number($.a))(String) === "25,649"', ['25,649']],
    [['600ms', '2s'], 'Number($.a) > "1s"', ['2s']],
    [['600ms', '12ms'], 'Number($.a) + Number($.a) > "1s"', ['600ms']],
    [DATES, '+$.a > "2019-01-01"', ['03.01.19']],
    [DATES, '+$.a === Date.UTC(2019, 0, 3)', ['03.01.19']],
    [['9007199254740994', '1'], 'Number($.a) % 2 === 0', ['9007199254740994']],
    [['9007199254740994', '1'], '+$.a / 2 > 1 && Math.abs($.a) > 1', ['9007199254740994']],
    [NUMBERS, '+$.a < 20', ['12.5']],
    [NUMBERS, '+($.a ?? 30) < 20', ['', '12.5']],
    [NUMBERS, 'isNaN(+$.a)', ['25,649', 'NA']],
    [[20240301, 20240415], '$.a < "2024-04-01"', [20240301]],
    [['600ms', '12ms'], '2 * $.a > "1s"', ['600ms']],
    [['2 MB', '1 MB'], '$.a - 5 > "1 MB"', ['2 MB']],
    [['1.10', '1.9', '1.2.3'], '$.a > 1.5', ['1.9']],
    [['12ms', '1.2s', '-'], '$.a <= "1s"', ['12ms']],
    [['9:05', '10:00'], '$.a > "9:30 AM"', ['10:00']],
    [['900K', '1.5M'], '$.a > "1 MB"', ['1.5M']],
    [['1.9', '1.10', '1.10.1'], '$.a >= "1.10"', ['1.10', '1.10.1']],
    [['pear', 'apple', ''], '$.a < "b"', ['apple', '']],
  ])('of %j, %s keeps %j', (cells, expression, expected) => {
    expect(kept(cells, where(expression))).toEqual(expected);
  });

  test('two columns use their own readings', () => {
    const list = valueNode([
      { a: '9', b: '10,5' },
      { a: '1,200.5', b: '999' },
    ]);
    expect(answer(list, where('$.a < $.b'))).toEqual([{ a: '9', b: '10,5' }]);
  });

  test('an epoch time is a number against a number, and a time against a date', () => {
    const list = listOf([1709285400, 1609285400], 'time');
    for (const expression of [
      '$.time > 17e8',
      '$.time > "2024-01-01"',
      '$.time > new Date(17e11)',
    ]) {
      expect(answer(list, where(expression)), expression).toEqual([{ time: 1709285400 }]);
    }
  });

  test.each([1, 1e3, 1e6])('epoch times in 1/%d seconds differ by a duration', (scale) => {
    const records = [600, 60].map((took) => ({
      start_time: 17e8 * scale,
      end_time: (17e8 + took) * scale,
    }));
    const longer = where('$.end_time - $.start_time > "5m" && $.end_time < "2030"');
    expect(answer(valueNode(records), longer)).toEqual([records[0]]);
  });

  test('formulas read cells as filters do', () => {
    const formula = parseCriterion('$.a > 900', []);
    expect(answer(listOf(['25,649', '1,000.5', '3']), groupBy(formula))).toEqual([
      { value: true, count: 2 },
      { value: false, count: 1 },
    ]);
  });
});

describe('a cell that no sample has, outside the filter', () => {
  const row = (at) =>
    at === 1777 ? 'other;2,5' : `${at % 2 ? 'odd' : 'even'};${1 + (at % 9)},250`;
  const open = async () => (await read('a.csv', `kind;n\n${times(3000, row).join('\n')}\n`)).root;
  const even = where('$.kind === "even"');

  test('decides a comparison, a figure and Stats', async () => {
    expect(answer(await open(), even, where('$.n < 2'))).toHaveLength(167);
    expect(answer(await open(), even, group('kind', figure('n', 'max')))[0].n_max).toBe(9.25);
    const { fields } = finish(listStats(run(await open(), even).node, () => {}));
    expect(fields.get('n').numbers.max).toBe('9.25');
  });

  test('decides a sort of dates, also with a limit', () => {
    const cells = times(3000, (at) =>
      at === 1777 ? '13/01/2030' : ['01/02/2024', '02/01/2024'][at % 2],
    );
    expect(kept(cells, where('!$.a.startsWith("13")'), sort('a'), limit(1))).toEqual([
      '02/01/2024',
    ]);
  });

  test('makes durations of what looked like times of day', () => {
    const cells = times(3000, (at) => (at === 1777 ? '45:30' : '3:04'));
    expect(answer(listOf(cells), limit(5), group('a', figure('a', 'max')))[0].a_max).toBe(184_000);
  });

  test('outweighs a few versions at the start', () => {
    const cells = times(3000, (at) => (at < 25 ? '1.11.1' : '1.9'));
    expect(kept(cells, sort('a', true), limit(1))).toEqual(['1.9']);
  });

  test('gives a type to a column that is compared, and is empty in the sample', () => {
    expect(kept(withOddCell('', '1,250.5'), where('$.a > 900'))).toEqual(['1,250.5']);
  });

  test('gives a type to a column that is empty in the sample', () => {
    const cells = times(3000, (at) => ({ 1777: '10', 1779: '9' })[at] ?? 'NA');
    expect(kept(cells, sort('a'), limit(2))).toEqual(['9', '10']);
  });
});

describe('a chosen type', () => {
  test('holds for the steps before it, and not for other queries on the list', () => {
    const list = listOf(['1,250', '900']);
    expect(answer(list, where('$.a < 1000'), type('a', 'number-comma'))).toHaveLength(2);
    expect(answer(list, where('$.a < 1000'))).toHaveLength(1);
  });

  test.each([
    ['text', ['9', 10, '1'], ['1', 10, '9']],
    ['natural', ['disk10', '', 'Disk2'], ['Disk2', 'disk10', '']],
    ['date-dmy', ['01/02/2024', '02/01/2024'], ['02/01/2024', '01/02/2024']],
  ])('%s sorts %j', (notation, cells, sorted) => {
    expect(kept(cells, type('a', notation), sort('a'))).toEqual(sorted);
  });
});

test.each([
  [
    ['1', '2', '3', 'x', '4', 'y'],
    [sort('a')],
    '2 cells, such as "x", could not be read (number, as',
  ],
  [withOddCell('1', 'x'), [where('$.a > 1')], '1 cell, "x", could not be read'],
  [['1,250', '7', '3,500'], [sort('a')], '2 cells, such as "1,250", could be read two ways'],
  [withOddCell('7', '1.250'), [sort('a')], '1 cell, "1.250", could be read two ways'],
  [['03/04/2024', '01/01/2024'], [sort('a')], '1 cell, "03/04/2024", could be read two ways'],
  [['1:02:03', '5:30'], [sort('a')], '"5:30", could be read two ways'],
  [['1,250 MB', '2,5 MB'], [sort('a')], '"1,250 MB", could be read two ways'],
  [['1.10', '1.9', '1.2.3'], [sort('a')], 'not as numbers, because of "1.2.3"'],
  [['x', '1'], [type('a', 'size'), sort('a')], '1 cell, "x", could not be read (size)'],
  [withOddCell('$5', '-US$6'), [sort('a')], '$ and US$ were treated as one unit'],
  [withOddCell('0.5', '5%'), [sort('a')], 'only some cells have %'],
  [withOddCell('2024-01-01', 'Mar  9 10:00:00'), [sort('a')], 'times without a year'],
  [['10', '9'], [where('$.a > "5"')], 'compared with "5" as text: write a number without quotes'],
  [[10, 9], [where('$.a * 2 > "5m"')], 'compared with "5m" although that is not a number'],
  [['22.02.18'], [where('"soon" > $.a')], 'compared with "soon" although that is not a date'],
  [['22.02.18'], [where('$.a > 5')], 'the number 5: write a date in quotes'],
  [['3:45'], [where('$.a > "5 min"')], 'not a time of day'],
  [['1.2.3'], [where('$.a > 1.5')], 'write a version in quotes'],
  [['10'], [where('$.a + 1 > 5')], 'a: + joined its cells as text'],
  [['10'], [where('+$.a + +$.a + $.a > 5')], 'a: + joined its cells as text'],
  [['10'], [where('parseFloat($.a) + $.a > 5')], 'a: + joined its cells as text'],
  [['10'], [where('$.a + -1 > 5')], 'a: + joined its cells as text'],
  [['10'], [where('Number($.a) + $.a > 5')], 'a: + joined its cells as text'],
  [['1,000.5'], [groupBy(parseCriterion('($.a || 0) + $.a', []))], 'joined its cells as text'],
  [[1], [groupBy(parseCriterion('$.a.nope()', []))], 'threw for every record: TypeError'],
])('case %# warns', (cells, steps, warning) => {
  expect(run(listOf(cells), ...steps).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  [['1,250', '1.5', 'NA'], [sort('a')]],
  [['1,250'], [type('a', 'number'), sort('a')]],
  [['03.04.2024'], [sort('a')]],
  [['9:05', '10:00'], [sort('a')]],
  [['5%', '0', ''], [sort('a')]],
  [[10, null], [where('$.a > "5"')]],
  [[10], [where('$.a + $.a > 5')]],
  [['03/04/2024'], [where('$.a + $.a')]],
  [[10, null], [where('$.a === null && $.a > "x"')]],
  [['10'], [where('$.a + "px" === "10px" && +$.a + +$.a > 5')]],
  [['x', 'y', '1'], [where('$.a + $.a === "xx"')]],
  [
    ['1,250', 'x', '2'],
    [where('$.a === "x"'), group('a')],
  ],
  [[1, 'x'], [groupBy(parseCriterion('$.a.trim()', []))]],
])('case %# needs no warning', (cells, steps) => {
  expect(run(listOf(cells), ...steps).warnings).toEqual([]);
});

test('a column of times in two units warns', () => {
  const { warnings } = run(listOf([17e8, 17e11], 'time'), sort('time'));
  expect(warnings).toEqual([expect.stringContaining('some times are in seconds')]);
});

test.each([
  ['1.5', '0.25', false],
  ['1.5', '-2', false],
  ['1.5', '-1,234.5', false],
  ['1.5', '007', true],
  ['1.5', '-$5', true],
  ['1.5', '$5', true],
  ['$1.5', '-$5', false],
])('among cells like %s, %s calls for a full scan: %s', (usual, cell, needsFullScan) => {
  const { types } = Query.over(listOf(times(1000, () => usual))).stage;
  finish(types.find([['a']]));
  const reader = new ColumnReader(types.typeOf(['a']));
  reader.read(cell);
  expect(reader.needsFullScan).toBe(needsFullScan);
  finish(types.verify([['a']]));
  expect(types.typeOf(['a']).recheckOn).toBe('nothing');
});
