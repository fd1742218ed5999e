// The figures behind Stats and Shape.
import { describe, expect, test, vi } from 'vitest';
import { finish } from '#core/task.js';
import { amended, faultNode, listOf, noticeNode, propertyKey } from '#core/tree/nodes.js';
import { NumberList, samplePositions } from '#query/positions.js';
import {
  emptyRegisters,
  estimateDistinct,
  hashOf,
  mergeRegisters,
  register,
} from '#query/summary/distinct-counter.js';
import { distributionOf, emptyMeasures, measure, mergeMeasures } from '#query/summary/measures.js';
import { shapeOf } from '#query/summary/shape-reader.js';
import { addUnopened, emptyShape, mergeInto } from '#query/summary/shape.js';
import { listStats } from '#query/summary/stats.js';
import { Tally } from '#query/summary/tally.js';
import { valueNode } from '#sources/values/index.js';
import { ColumnReader } from '#query/types/column-reader.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const columnOf = (notation = 'text') => new ColumnReader({ notation, recheckOn: 'nothing' });
const statsOf = (list) => finish(listStats(valueNode(list), () => {}));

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

  test('keep the first spelling of an extreme, and each point with its weight', () => {
    const measures = emptyMeasures();
    for (const [value, weight, text] of [
      [1, 2, '1.0'],
      [5, 1, '5.0'],
      [1, 1, '1'],
      [5, 4, '5'],
    ]) {
      measure(measures, value, weight, text, 100);
    }
    expect(distributionOf(measures)).toMatchObject({
      min: '1.0',
      max: '5.0',
      mean: 3.5,
      cumulative: Float64Array.of(3, 8),
    });
  });

  test('keep what rounding cut, whichever term is larger', () => {
    expect(distributionOf(measured([1e100, 1, -1e100])).sum).toBe(1);
    expect(distributionOf(measured([1, 1e100, -1e100])).sum).toBe(1);
    expect(distributionOf(emptyMeasures())).toBeUndefined();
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

describe('positions', () => {
  test('of a sample lie one in each equal part, not in step, and end with the last', () => {
    const sample = [...samplePositions(1000, 10)];
    expect(sample.map((position) => Math.floor(position / 100))).toEqual(times(10, Number));
    expect([sample[0], sample.at(-1)]).toEqual([0, 999]);
    expect(new Set(sample.map((position) => position % 100)).size).toBeGreaterThan(5);
    expect([...samplePositions(3, 10)]).toEqual([0, 1, 2]);
  });

  test('are kept as a list grows', () => {
    const list = new NumberList();
    for (const number of times(300, Number)) list.push(number);
    list.append(Uint32Array.from(times(2000, (at) => 300 + at)));
    expect([...list.take(), list.count]).toEqual([...times(2300, Number), 0]);
  });
});

describe('distinct values', () => {
  test('have hashes of their own, but for 0 and -0', () => {
    const values = ['', 'a', 'b', 'ab', 'ac', 'abc', 'abd', 1, '1', 1.5, 2n, true, null];
    expect(new Set(values.map(hashOf)).size).toBe(values.length);
    expect(hashOf(-0)).toBe(hashOf(0));
  });

  test('are ranked by the bits above their register, and keep their highest rank', () => {
    const registers = emptyRegisters();
    for (const hash of [0, 2 ** 31, 2 ** 30 + 16_383]) register(registers, hash);
    expect([registers[0], registers.at(-1)]).toEqual([19, 2]);
  });

  test('that two threads both saw count once', () => {
    const [first, second] = [0, 100].map((from) => {
      const registers = emptyRegisters();
      for (let at = from; at < from + 200; at++) register(registers, hashOf(at));
      return registers;
    });
    mergeRegisters(first, second);
    expect(estimateDistinct(first) / 300).toBeCloseTo(1, 1);
  });
});

describe('a tally', () => {
  function tallied(values, notation, add = 'addValue') {
    const tally = new Tally(0, 1000, columnOf(notation));
    for (const value of values) tally[add](value);
    return finish(tally.finish());
  }
  const nodesTallied = (values, notation) =>
    tallied(
      values.map((value) => valueNode(value)),
      notation,
      'addNode',
    );

  test('counts types in any order, and the values of scalars only', () => {
    const values = [1, 'a', 1, null, true, [], {}, [], 'a'];
    for (const { types, values: counted } of [tallied(values), nodesTallied(values)]) {
      expect([...types].join(' ')).toBe('number,2 string,2 null,1 boolean,1 array,2 object,1');
      expect([...counted.keys()]).toEqual([1, 'a', null, true]);
    }
  });

  test('counts what could not be read by type alone', () => {
    const nodes = [noticeNode, faultNode].map((make) => make(propertyKey('a'), 'why'));
    const { types, values } = tallied(nodes, undefined, 'addNode');
    expect([[...types], values.size]).toEqual([[['unread', 2]], 0]);
  });

  test('keeps the spelling of a number only, and only the start of a long text', () => {
    const { values } = nodesTallied([1, true, 'x'.repeat(200), 'y'.repeat(5000)]);
    expect([...values.values()].map(({ written }) => written)).toEqual(
      ['1'].concat(times(3, () => undefined)),
    );
    const [, , whole, cut] = values.keys();
    expect([whole.length, cut.length < 230]).toEqual([200, true]);
  });

  test.each([
    ['number', { count: 2, example: '2,5' }],
    ['text', { count: 0 }],
  ])('in the notation %s counts the strings that cannot be read', (notation, unread) => {
    expect(tallied(['n/a', '2,5', '3,5'], notation).unread).toEqual(unread);
  });

  test('that is full holds few of the values that follow', () => {
    const { values, numbers } = tallied(times(1300, Number), 'number');
    expect([values.size < 5, numbers.sum.count]).toEqual([true, 1300]);
  });
});

test('a full tally keeps the commonest values, also a late one, and still measures all', () => {
  const tally = new Tally(0, 500, columnOf('number'));
  const values = [...times(50, () => -1), ...times(5000, Number), ...times(2000, () => -2)];
  for (const value of values) tally.addValue(value);
  const data = finish(tally.finish());
  expect([data.hasAllValues, data.values.get(-1).count, data.numbers.sum.count]).toEqual([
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
      placeholders: 1,
      numbers: { count: 3, sum: 9 },
    });
    expect(statsOf([1, 2n, NaN, true, null, 'x']).items).toMatchObject({
      nonFinite: 1,
      unread: { count: 1, example: 'x' },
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

  test('show a value as it is written, and rank the five commonest', () => {
    const texts = (list) => statsOf(list).items.commonest.map(({ text }) => text);
    expect(texts([1n, 1n, /x/, 2.5])).toEqual(['1n', '/x/', '2.5']);
    expect(texts(times(7, (n) => times(n + 2, () => n)).flat())).toEqual([...'65432']);
  });

  test('list only values that are common, where there are too many to count', () => {
    const cells = times(102_000, (at) => (at % 100 === 0 ? -1 : at < 3 ? -2 : at));
    const { commonest, hasTooManyValues } = statsOf(cells).items;
    expect([commonest, hasTooManyValues]).toEqual([[{ text: '-1', count: 1020 }], true]);
  });

  test('give no dates or stray words for a column of words', () => {
    expect(statsOf(['a', 'b', 'c', '2024-01-01']).items).toMatchObject({
      dates: undefined,
      unread: { count: 0 },
    });
  });

  test('say when one record has too many fields', () => {
    const wide = (count) => statsOf([Object.fromEntries(times(count, (at) => [`k${at}`, 1]))]);
    expect([200, 201].map((count) => wide(count).hasMoreFields)).toEqual([false, true]);
  });

  test('take no sample of a short list', () => {
    const samples = [];
    finish(listStats(valueNode([1, 2]), (sample) => samples.push(sample)));
    expect(samples).toEqual([]);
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

  const objectOf = (...nodes) => amended(valueNode({}), { children: listOf(nodes) });
  const field = (name, value, changes = {}) =>
    amended(valueNode(value, propertyKey(name)), changes);
  const readNode = (node) => finish(shapeOf(node, () => {}));

  test('leaves out metadata, symbols and damage, and counts a repeated key once', () => {
    const { fields } = readNode(
      objectOf(
        field('a', 1),
        field('a', 'x'),
        field('meta', 1, { isMetadata: true }),
        field('symbol', 1, { key: { kind: 'symbol', symbol: Symbol.iterator } }),
        faultNode(propertyKey('damage'), ''),
        amended(faultNode(propertyKey('getter'), ''), { computed: true }),
      ),
    ).shape.record;
    expect([...fields].map(([name, { count, names }]) => [name, count, ...names])).toEqual([
      ['a', 1, 'number', 'string'],
      ['getter', 1, 'unknown'],
    ]);
  });

  test('does not read what a glance shows to be metadata', () => {
    const glance = () => field('meta', 1, { isMetadata: true });
    const at = vi.fn(glance);
    readNode(amended(valueNode({}), { children: { count: 1, glance, at } }));
    expect(at).not.toHaveBeenCalled();
  });

  test('opens an endless graph at the top only, and three getters deep', () => {
    const graph = (node) => amended(node, { unbounded: true });
    const { shape, isPartial } = readNode(graph(objectOf(graph(field('a', { b: 1 })))));
    expect([[...shape.record.fields.get('a').names], isPartial]).toEqual([['object'], true]);
    const getters = (depth) =>
      field('a', {}, { computed: true, children: listOf(depth > 1 ? [getters(depth - 1)] : []) });
    expect([3, 4].map((depth) => readNode(getters(depth)).isPartial)).toEqual([false, true]);
  });

  test('reads a deep object that many records share once', () => {
    const shared = { n: 1 };
    const { shape } = read(times(1001, () => ({ a: { b: shared } })));
    const a = shape.generics.get('Array')[0].record.fields.get('a');
    expect([a.record.count, a.record.fields.get('b').record.count]).toEqual([1001, 1]);
  });

  test('gives up on a live graph with too many places, and keeps the sample', () => {
    const tree = (depth) => (depth === 0 ? {} : { a: tree(depth - 1), b: tree(depth - 1) });
    const samples = [];
    const value = valueNode([tree(10), ...times(1000, Number)]);
    expect(finish(shapeOf(value, (sample) => samples.push(sample)))).toBe(samples[0]);
  });

  test('takes a sample of a value that has many short lists', () => {
    const samples = [];
    const value = valueNode(times(30, () => times(500, Number)));
    const { isPartial } = finish(shapeOf(value, (sample) => samples.push(sample.isPartial)));
    expect([samples, isPartial]).toEqual([[true], false]);
  });

  test('takes no sample of a small value', () => {
    const samples = [];
    finish(shapeOf(valueNode([1]), (sample) => samples.push(sample)));
    expect(samples).toEqual([]);
  });

  test('keeps a thousand keys, and merges the values of the rest', () => {
    const record = (from) => Object.fromEntries(times(1002, (at) => [`k${at}`, from]));
    const merged = mergeInto(read(record(1)).shape, read(record('x')).shape).record;
    expect([merged.count, merged.fields.size, [...merged.rest.names]]).toEqual([
      2,
      1000,
      ['number', 'string'],
    ]);
  });

  test('notes an unopened container, unless a record already stands for it', () => {
    const [array, object, record] = [emptyShape(), emptyShape(), read({}).shape];
    addUnopened(array, 'Array');
    for (const shape of [object, record]) addUnopened(shape, undefined);
    const namesOf = ({ generics, names }) => [...generics.keys(), ...names];
    expect([array, object, record].map(namesOf)).toEqual([['Array'], ['object'], []]);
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

test('a tally of many values pauses as it finishes, and counts each once', () => {
  const tally = new Tally(0, 10_000, columnOf('number'));
  for (let value = 0; value < 5000; value++) tally.addValue(value);
  expect([...tally.finish()]).toHaveLength(2);
  expect(finish(tally.finish()).numbers.sum.count).toBe(5000);
});
