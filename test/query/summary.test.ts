// The figures behind Stats and Shape, and the notations of strings.
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { samplePositions } from '#query/positions.js';
import { betterNotation, guessNotation, readIn } from '#query/notations.js';
import {
  emptyRegisters,
  estimateDistinct,
  hashOf,
  register,
} from '#query/summary/distinct-counter.js';
import { distributionOf, emptyMeasures, measure, mergeMeasures } from '#query/summary/measures.js';
import { shapeOf } from '#query/summary/shape-reader.js';
import { listStats } from '#query/summary/stats.js';
import { Tally } from '#query/summary/tally.js';
import { valueNode } from '#sources/values/index.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const statsOf = (list) => finish(listStats(valueNode(list), () => {}));

describe('notations', () => {
  test.each([
    ['year-first', '2024-02-03T04:05:06.789Z', '2024-02-03T04:05:06.789Z'],
    ['year-first', '1999-12-31T23:59:59Z', '1999-12-31T23:59:59Z'],
    ['year-first', '2024/2/3 4:05-01:30', '2024-02-03T05:35Z'],
    ['month-first', '2/3/68 12:05 AM', '2068-02-03T00:05Z'],
    ['month-first', '2/3/69 12:05 PM', '1969-02-03T12:05Z'],
    ['day-first', '31.01.2024 1:00 pm +02', '2024-01-31T11:00Z'],
    ['named', 'Sept. 3, 2024', '2024-09-03'],
  ])('%s reads %s', (notation, text, iso) => {
    expect(readIn(notation, text)).toEqual({ ms: Date.parse(iso), nanoseconds: 0 });
  });

  test.each(['13/1/2024', '0/1/2024', '1/0/2024', '1/32/2024'])('%s is no US date', (text) => {
    expect(readIn('month-first', text)).toBeUndefined();
  });

  test('need most of a sample, and give way only to one that reads all that they did', () => {
    expect(
      [
        ['1', '2', 'x'],
        ['1', 'x'],
      ].map(guessNotation),
    ).toEqual(['point', 'text']);
    expect(betterNotation('point', ['1,250'], '2,5')).toBe('comma');
    expect(betterNotation('point', ['1.5'], '2,5')).toBeUndefined();
    expect(betterNotation('text', [], '2,5')).toBeUndefined();
    expect(readIn('point', '1'.repeat(65))).toBeUndefined();
  });
});

describe('measures', () => {
  function measured(values, maxPoints = 100) {
    const measures = emptyMeasures();
    for (const value of values) measure(measures, value, 1, undefined, maxPoints);
    return measures;
  }

  test('lose nothing to rounding or overflow', () => {
    expect(distributionOf(measured([1, 1e100, 1, -1e100])).sum).toBe(2);
    expect(distributionOf(measured([1.5e308, 1.5e308])).mean).toBe(1.5e308);
  });

  test.each([
    [
      [2, 3],
      [1, 4],
    ],
    [
      [1, 4],
      [2, 3],
    ],
    [[], [1, 2, 3, 4]],
    [[1, 2, 3, 4], []],
  ])('of %j and %j merge', (first, second) => {
    const merged = measured(first);
    mergeMeasures(merged, measured(second));
    expect(distributionOf(merged)).toMatchObject({
      min: '1',
      max: '4',
      sum: 10,
      isEstimate: false,
    });
  });

  test('keep an even sample of many values', () => {
    const { points, cumulative, isEstimate } = distributionOf(
      measured(times(20_000, Number), 1000),
    );
    expect([isEstimate, points.length <= 1002]).toEqual([true, true]);
    expect(cumulative.at(-1) / 20_000).toBeCloseTo(1, 0.5);
    expect(points[points.length >> 1] / 10_000).toBeCloseTo(1, 0.5);
  });
});

test.each([300, 200_000])('%i distinct values are estimated closely', (count) => {
  const registers = emptyRegisters();
  for (let at = 0; at < count; at++) register(registers, hashOf(at % 2 ? at : `user ${at}`));
  expect(Math.abs(estimateDistinct(registers) / count - 1)).toBeLessThan(0.03);
});

test('a full tally keeps the commonest values, also a late one, and still measures all', () => {
  const tally = new Tally(0, 500, 'point');
  const values = [...times(50, () => -1), ...times(5000, Number), ...times(2000, () => -2)];
  for (const value of values) tally.addValue(value);
  const data = tally.finish();
  expect([data.hasAllValues, data.values.get(-1).count, data.numbers.count]).toEqual([
    false,
    50,
    7050,
  ]);
  expect(data.values.get(-2).count).toBeGreaterThan(1700);
  expect(data.values.size).toBeLessThan(500);
});

describe('Stats', () => {
  test('count blanks, words and what is not finite apart from the numbers', () => {
    expect(statsOf(['1', '2', '6', '', 'n/a']).items).toMatchObject({
      blanks: 1,
      strayWords: 1,
      numbers: { count: 3, sum: 9 },
    });
    expect(statsOf([1, 2n, NaN, true, null, 'x']).items).toMatchObject({
      nonFinite: 1,
      strayWords: 0,
      distinct: 6,
      numbers: { sum: 3 },
    });
    expect(statsOf(['01234', '20095']).items.numbers).toBeUndefined();
    expect(statsOf(['1', 'a', 'b']).items.numbers).toBeUndefined();
  });

  test('measure dates, as objects or as text', () => {
    const { a, b } = Object.fromEntries(
      statsOf([0, 2000].map((ms) => ({ a: new Date(ms), b: new Date(ms).toISOString() }))).fields,
    );
    expect([a.dates.mean, b.dates.mean, a.numbers]).toEqual([1000, 1000, undefined]);
  });

  test('list the commonest values only if one repeats', () => {
    const commonest = (list) =>
      statsOf(list).items.commonest.map(({ text, count }) => text + count);
    expect(commonest([...'abb'])).toEqual(['"b"2', '"a"1']);
    expect(commonest([...'abbcdef'])).toEqual(['"b"2']);
    expect(commonest([...'ab'])).toEqual([]);
  });

  test('tell long strings apart, and say when there are too many fields', () => {
    expect(statsOf(['a', 'b'].map((end) => 'x'.repeat(300) + end)).items.distinct).toBe(2);
    const wide = (count) => statsOf(times(count, (at) => ({ [at]: 1 })));
    expect([200, 201].map((count) => wide(count).hasMoreFields)).toEqual([false, true]);
  });

  test('read a long column again when a late cell disproves its notation', () => {
    const cells = times(9000, () => '1,250');
    const sampled = new Set(samplePositions(9000, 5000));
    cells[cells.findIndex((_, at) => !sampled.has(at))] = '2,5';
    expect(statsOf(cells).items.numbers).toMatchObject({ count: 9000, min: '1.25', max: '2.5' });
  });
});

describe('Shape', () => {
  const read = (value) => finish(shapeOf(valueNode(value), () => {}));

  test('names what it does not open', () => {
    const value = {
      promise: Promise.resolve(),
      weak: new WeakMap(),
      set: new WeakSet(),
      bytes: Buffer.alloc(1),
      floats: new Float32Array(1),
    };
    value.self = value;
    const names = [...read(value).shape.record.fields.values()].flatMap((shape) => [
      ...shape.names,
    ]);
    expect(names).toEqual([
      'Promise<unknown>',
      'WeakMap<object, unknown>',
      'WeakSet<object>',
      'Buffer',
      'Float32Array',
      'object /* circular */',
    ]);
  });

  test('reads all of a long list, and says when a value is too deep', () => {
    const { shape, isPartial } = read(times(3000, (at) => (at === 1234 ? 'x' : 1)));
    expect([[...shape.generics.get('Array')[0].names], isPartial]).toEqual([
      ['number', 'string'],
      false,
    ]);
    const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1)]);
    expect([20, 21].map((depth) => read(nested(depth)).isPartial)).toEqual([false, true]);
  });
});
