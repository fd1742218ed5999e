// Groups by several fields and by time, and their figures.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { sensibleSpan } from '#query/groups/spans.js';
import { flagsFor, listStats, parseCriterion } from '#query/query-bundle.js';
import { valueNode } from '#sources/values/index.js';
import { read } from '../../sources/files/support.js';
import '../../support/seed.js';
import { answer, figure, group, run, sort, times, where } from '../support.js';

const grouping = (by, ...figures) => ({ kind: 'group', by, figures });
const listOf = (cells) => valueNode(cells.map((a) => ({ a })));
const totalOf = (cells, statistic) =>
  answer(listOf(cells), grouping([], figure('a', statistic)))[0][`a_${statistic}`];

describe('figures', () => {
  test.each([
    [[0.1, 0.2], 'sum', 0.3],
    [[0.1, 0.2, -0.3], 'sum', 0],
    [[1e16, 1, -1e16], 'sum', 1],
    [[2n ** 53n + 1n, 1, 0.5], 'sum', 2 ** 53 + 2],
    [[2 ** 53 - 1, 2], 'sum', 2n ** 53n + 1n],
    [['$100.00', '-$30.10', 'NA', '', null], 'mean', 34.95],
    [[0.1, 0.1, 0.1], 'mean', 0.1],
    [[1.7e308, 1.7e308], 'mean', 1.7e308],
    [[2n ** 60n + 1n, 2n ** 60n + 3n], 'mean', 2n ** 60n + 2n],
    [[-(2n ** 60n), -(2n ** 60n) - 4n], 'p25', -(2n ** 60n) - 3n],
    [[2n ** 60n, 1, 5], 'median', 5],
    [[4, 1, 3, 2], 'median', 2.5],
    [[true, false, true], 'sum', 2],
    [['1.2s', '95ms'], 'min', 95],
    [['22.02.18', '15.12.17'], 'min', '2017-12-15T00:00:00.000Z'],
    [['22.02.18'], 'sum', null],
    [[null], 'max', null],
    [[], 'p95', null],
    [[1, '1', 1, null, '', 'NA', [1], [1]], 'distinct', 3],
    [['NA', 'NO', ''], 'distinct', 2],
    [[], 'distinct', 0],
  ])('case %#', (cells, statistic, expected) => expect(totalOf(cells, statistic)).toBe(expected));

  test('equal those of a plain calculation, and of Stats', () => {
    const cents = fc.array(fc.integer({ min: -500, max: 500 }), { minLength: 1, maxLength: 40 });
    fc.assert(
      fc.property(cents, (amounts) => {
        const cells = amounts.map((amount) => (amount / 100).toFixed(2));
        const sorted = amounts.toSorted((a, b) => a - b);
        const position = (sorted.length - 1) * 0.95;
        const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
        const { numbers } = finish(listStats(valueNode(cells), () => {})).items;
        expect(totalOf(cells, 'sum') + 0).toBe(amounts.reduce((sum, each) => sum + each) / 100);
        expect(totalOf(cells, 'p95')).toBeCloseTo(
          (below + (above - below) * (position % 1)) / 100,
          9,
        );
        const figures = ['sum', 'mean', 'p95'].map((statistic) => totalOf(cells, statistic));
        expect([numbers.sum, numbers.mean, numbers.percentiles.get(95)]).toEqual(figures);
      }),
    );
  });

  test.each([
    [['1', 'NA'], '$.a_max < 5'],
    [['2s', '12ms'], '$.a_max > "1s"'],
    [['02.01.2024', ''], '$.a_max < "2025"'],
  ])('of %j can be tested with %s', (cells, expression) => {
    const groups = answer(listOf(cells), group('a', figure('a', 'max')), where(expression));
    expect(groups.map(({ value }) => value)).toEqual([cells[0]]);
  });

  test('warn of a row of totals, as Stats does, until it is filtered out', async () => {
    const { root } = await read('a.csv', 'item,n\ntea,1\njam,2\nGrand Total,3\n');
    const [total, warning] = [
      grouping([], figure('n', 'sum')),
      [expect.stringContaining('"Grand Total", was counted')],
    ];
    expect(run(root, total).warnings).toEqual(warning);
    expect(finish(listStats(root, () => {})).warnings).toEqual(warning);
    expect(run(root, where('$.n < 3'), total).warnings).toEqual([]);
    expect(run(root, group('item')).warnings).toEqual([]);
  });

  test('leave a column as it is written for what else reads it', async () => {
    const { root } = await read('a.csv', 'n\n1.5\n1.50\n');
    const [sum, length] = [
      figure('n', 'sum'),
      { field: parseCriterion('$.n.length', []), statistic: 'max' },
    ];
    expect(answer(root, grouping([], sum, figure('n', 'distinct')))[0].n_distinct).toBe(2);
    expect(answer(root, grouping([], sum, length))[0]['$.n.length_max']).toBe(4);
    expect(answer(root, group('n', sum))).toHaveLength(2);
  });

  test('of a file equal those of its records in memory', async () => {
    const records = times(40_000, (at) => ({
      k: `k${at % 7}`,
      n: at % 11 ? (at * 37) % 1000 : null,
      pad: 'x'.repeat(20),
    }));
    const { root } = await read('a.jsonl', records.map((each) => JSON.stringify(each)).join('\n'));
    const step = group(
      'k',
      ...['sum', 'p95', 'median', 'distinct'].map((name) => figure('n', name)),
    );
    const fromFile = answer(root, step);
    expect(fromFile).toEqual(answer(valueNode(records), step));
    const own = records.filter(({ k, n }) => k === fromFile[1].value && n !== null);
    expect(fromFile[1].n_sum).toBe(own.reduce((sum, { n }) => sum + n, 0));
  });

  test.each([
    [
      ['x', 'y', 3],
      'a: 2 cells, such as "x", had to be left out of its figures: the column is text',
    ],
    [[1, Infinity], 'a: 1 cell, "Infinity", had to be left out of its figures'],
    [[1, { b: 1 }], 'had to be left out of its figures'],
    [['1s'], 'a: figures are in milliseconds'],
    [['2024-01-01'], 'a: dates have no sum'],
  ])('of %j warn', (cells, warning) => {
    const { warnings } = run(listOf(cells), grouping([], figure('a', 'sum')));
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });
});

describe('several fields', () => {
  const list = valueNode([
    { user: { id: 1n }, count: 'x' },
    { user: { id: 1 }, count: NaN },
    { user: { id: 1 }, count: NaN },
    { count: 'x' },
  ]);
  const step = grouping([{ field: ['user', 'id'] }, { field: ['count'] }]);

  test('each have their own name, and keep their values apart by type', () => {
    expect(answer(list, step)).toEqual([
      { 'user.id': 1, count_: NaN, count: 2 },
      { 'user.id': 1n, count_: 'x', count: 1 },
      { 'user.id': null, count_: 'x', count: 1 },
    ]);
  });

  test('get the span in their name only if one field has several', () => {
    const namesOf = (...by) =>
      Object.keys(answer(valueNode([{ a: 17e8, b: 1, c: 1 }]), grouping(by))[0]);
    const [day, hour] = ['day', 'hour'].map((span) => ({ field: ['a'], span }));
    expect(namesOf(day, hour)).toEqual(['a_day', 'a_hour', 'count']);
    expect(namesOf(day, { field: ['b'] }, { field: ['c'] })).toEqual(['a', 'b', 'c', 'count']);
  });

  test('can be named by their paths, and lead to their records', () => {
    const query = run(list, step, where('$.user.id !== null'), sort('count'));
    expect(query.node.children.count).toBe(2);
    expect(answer(list, ...query.drillInto(0).steps)).toEqual([{ user: { id: 1n }, count: 'x' }]);
  });

  test("a group's value is sorted by the type of the whole column", () => {
    const cells = ['01/02/2024', '02/01/2024', '13/01/2024'];
    const groups = answer(listOf(cells), where('$.a[0] === "0"'), group('a'), sort('a'));
    expect(groups.map(({ value }) => value)).toEqual(['02/01/2024', '01/02/2024']);
  });
});

describe('spans', () => {
  const bySpan = (span) => grouping([{ field: ['a'], span }]);

  test.each([
    ['second', '2024-03-02T00:29:45.000Z'],
    ['minute', '2024-03-02T00:29:00.000Z'],
    ['hour', '2024-03-02T00:00:00.000Z'],
    ['day', '2024-03-02T00:00:00.000Z'],
    ['month', '2024-03-01T00:00:00.000Z'],
    ['year', '2024-01-01T00:00:00.000Z'],
  ])('a %s starts by the clock in UTC, however the time is written', (span, value) => {
    const text = '2024-03-01T23:29:45.5-01:00';
    for (const cell of [text, new Date(text), Date.parse(text), Date.parse(text) / 1000]) {
      expect(answer(listOf([cell]), bySpan(span))).toEqual([{ value, count: 1 }]);
    }
  });

  test('are in time order, with what is no time last and reported', () => {
    const query = run(
      listOf(['', 'soon', '2024-02-01', '2024-02-29', '1969-12-31']),
      bySpan('month'),
    );
    expect(query.node.value()).toEqual([
      { value: '1969-12-01T00:00:00.000Z', count: 1 },
      { value: '2024-02-01T00:00:00.000Z', count: 2 },
      { value: null, count: 2 },
    ]);
    expect(query.warnings).toEqual([
      expect.stringContaining('1 cell, "soon", could not be read as a time'),
    ]);
  });

  test.each([
    [['31.01.2024', '01.02.2024', '01.01.2024'], 'month', '2024-01-01T00:00:00.000Z'],
    [['9:05', '10:00', '9:59'], 'hour', '09:00:00'],
  ])('of %j lead to their records, by a filter that has a flag', (cells, span, value) => {
    const query = run(listOf(cells), bySpan(span));
    const records = run(listOf(cells), ...query.drillInto(0).steps);
    expect(query.node.value()[0].value).toBe(value);
    expect(records.node.value()).toEqual([{ a: cells[0] }, { a: cells[2] }]);
    expect(finish(flagsFor(records)).flags).toContain(`$.a >= "${value}" && $.a < `);
  });

  test.each([
    [['2024-03-01T10:00:01Z', '2024-03-01T10:01:00Z'], 'second'],
    [['2024-03-01T10:00:01Z', '2024-03-01T12:00:00Z'], 'minute'],
    [['2024-03-01', '2024-03-03'], 'day'],
    [['2024-01-05', '2024-12-03'], 'month'],
    [['1900-01-05', '2024-12-03'], 'year'],
  ])('%j suggest a %s', (texts, span) => expect(sensibleSpan(texts.map(Date.parse))).toBe(span));
});
