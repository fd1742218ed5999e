// What differs by source: live values that JSON cannot hold, and mixed records read from bytes.
import { describe, expect, test } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { finish } from '#core/task.js';
import { amended } from '#core/tree/nodes.js';
import { writeAsCsv } from '#query/output/formats.js';
import { recordSeeker } from '#query/record-seeker.js';
import { cellTest, equalsStep } from '#query/steps.js';
import { shapeOf } from '#query/summary/shape-reader.js';
import { listStats } from '#query/summary/stats.js';
import { parseCriterion } from '#query/parse-field.js';
import { valueNode } from '#sources/values/index.js';
import { read } from '../sources/files/support.js';
import { answer, group, keysOf, limit, run, sort, where, groupBy } from './support.js';

const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const match = (text) => ({ kind: 'match', pattern: new Pattern(text) });
const text = (pieces) => [...pieces].join('');

describe('live values', () => {
  const counts = (values) =>
    answer(valueNode(values.map((a) => ({ a }))), group('a')).map(({ count }) => count);

  test('group by identity if they are functions or very large, and otherwise by content', () => {
    const [f, g] = [() => 1, () => 1];
    const large = () => ['x'.repeat(70_000)];
    const shared = large();
    expect(counts([f, g, f])).toEqual([2, 1]);
    expect(counts([shared, large(), shared])).toEqual([2, 1]);
    expect(counts([[1], [1]])).toEqual([2]);
  });

  test('sort by date, with an invalid one last', () => {
    const dates = [new Date(NaN), new Date(5), 'a', new Date(-5), 9];
    expect(keysOf(run(valueNode(dates), { kind: 'sort', field: [] }).node)).toEqual([
      4, 3, 1, 2, 0,
    ]);
  });

  test('have no predicate where JavaScript could not repeat the comparison', () => {
    expect(
      equalsStep(
        { field: ['a'] },
        'key',
        valueNode(() => 1),
      ).expression,
    ).toBeUndefined();
    expect(cellTest(['a'], valueNode(new URL('a:b')))).toBe('$.a?.toJSON?.() === "a:b"');
  });

  test('keep their methods beside the name that a Map gives them', () => {
    const list = valueNode(
      new Map([
        ['a', new Set([1])],
        ['b', new Set([1])],
        ['c', { key: 'a' }],
      ]),
    );
    expect([...answer(list, where('$.key === "a" && $.has(1)')).keys()]).toEqual(['a']);
    expect([...answer(list, where('$.key === "a"')).keys()]).toEqual(['a', 'c']);
    expect(text(writeAsCsv(valueNode(new Map([['a', 1]]))))).toBe('key,value\na,1\n');
  });

  test('match a pattern once each, also deep in a long record', () => {
    const long = (hit) => times(1200, (at) => (hit.includes(at) ? 'needle' : 'hay'));
    const list = valueNode([long([0, 1100]), long([]), long([1199])]);
    expect(keysOf(run(list, match('ne+dle')).node)).toEqual([0, 2]);
  });

  test('have a shape with their classes, Map keys and built-in types', () => {
    class User {
      id = 1;
    }
    const values = [new Error(), () => 1, new Date(), /x/, new Uint8Array(1), new User(), {}];
    const { shape } = finish(shapeOf(valueNode([...values, new Map([['a', 1]])]), () => {}));
    const [item] = shape.generics.get('Array');
    expect([...item.names]).toEqual(['Error', 'Function', 'Date', 'RegExp', 'Uint8Array']);
    expect([[...item.record.classes], item.record.count]).toEqual([['User'], 2]);
    expect(item.generics.get('Map').map(({ names }) => [...names])).toEqual([
      ['string'],
      ['number'],
    ]);
  });

  test('count the gap at the end of a long array in Stats', () => {
    const list = Object.assign(
      times(6000, () => 1),
      { length: 6002 },
    );
    expect(finish(listStats(valueNode(list), () => {})).items.types.get('empty')).toBe(2);
  });

  test('count gaps and repeated dates in Stats', () => {
    const list = Object.assign(new Array(5), { 0: new Date(0), 4: new Date(0) });
    const { types, commonest } = finish(listStats(valueNode(list), () => {})).items;
    expect(Object.fromEntries(types)).toEqual({ date: 2, empty: 3 });
    expect(commonest).toEqual([{ text: expect.stringContaining('1970'), count: 2 }]);
  });
});

describe('mixed records in a file', () => {
  const LINES = [
    '{"a":[1,[true]],"b":{"c":null},"n":"1,250"}',
    '{"a":false,"b":9007199254740993,"b":9007199254740993}',
    '[1,"x"]',
    'null',
    '7',
    '"word"',
  ];
  const lines = [...times(6000, (at) => LINES[at % LINES.length]), '{"late":1,"n":"2,5"}', '1'];
  const open = async (rows = lines) =>
    (await read('a.jsonl', rows.join('\n'), { format: 'jsonl' })).root;
  const asNodes = (list) =>
    amended(list, { children: { count: list.children.count, at: (at) => list.children.at(at) } });

  test('have the Stats and Shape that their nodes have', async () => {
    const list = await open();
    const stats = (each) => finish(listStats(each, () => {}));
    const scanned = stats(list);
    expect(scanned).toEqual(stats(asNodes(list)));
    expect(Object.fromEntries(scanned.items.types)).toEqual({
      array: 1000,
      null: 1000,
      number: 1001,
      string: 1000,
    });
    expect([scanned.records, [...scanned.fields.keys()]]).toEqual([
      2001,
      ['a', 'b', 'b.c', 'n', 'late'],
    ]);
    expect(scanned.fields.get('n').numbers.max).toBe('2.5');
    expect(scanned.fields.get('b').commonest).toEqual([{ text: '9007199254740993', count: 1000 }]);
    const shape = (each) => finish(shapeOf(each, () => {}));
    expect(shape(list)).toEqual(shape(asNodes(list)));
  });

  test('have a partial shape if one is too deep', async () => {
    const rows = times(1500, (at) => (at === 700 ? `${'['.repeat(25)}${']'.repeat(25)}` : '{}'));
    expect(finish(shapeOf(await open(rows), () => {})).isPartial).toBe(true);
  });

  test('are written and grouped as their nodes are', async () => {
    const list = await open(lines.slice(0, 120));
    const columns = { kind: 'columns', fields: [[1], ['a', 1, 0], ['x', 'y']] };
    const byFormula = groupBy(parseCriterion('$.a.length > 1', []));
    for (const steps of [[where('true')], [columns], [byFormula], [group('length')]]) {
      const [scanned, plain] = [list, asNodes(list)].map((each) => run(each, ...steps).node);
      expect(text(writeAsCsv(scanned))).toBe(text(writeAsCsv(plain)));
    }
    expect(text(writeAsCsv(await open(times(100, () => '[1,2]'))))).toBe('1,2\n'.repeat(100));
    expect(text(writeAsCsv(run(list, where('false')).node))).toBe('');
  });

  test('are searched among the filtered ones only, both ways', async () => {
    const list = await open(
      times(40, (id) => JSON.stringify({ id, s: id % 3 ? 'hay' : 'needle' })),
    );
    const { children } = run(list, where('$.id % 2 && $.id < 30')).node;
    const needle = { texts: ['needle'], ignoreCase: false };
    const idFrom = (from, direction) => {
      const found = finish(children.seek(needle, from, direction));
      return found < 0 ? found : children.at(found).value().id;
    };
    expect([0, 1, 2, 14].map((from) => idFrom(from, 1))).toEqual([3, 3, 9, -1]);
    expect([14, 4, 3, 0].map((from) => idFrom(from, -1))).toEqual([27, 9, 3, -1]);
    expect(run(list, sort('id'), limit(3)).node.children.seek).toBeUndefined();
  });

  test('are not searched again from the start after the last match', async () => {
    const { children } = run(await open(['"needle"', '"hay"', '"hay"']), limit(2)).node;
    expect(finish(children.seek({ texts: ['needle'], ignoreCase: false }, 1, 1))).toBe(-1);
  });

  test('are searched by pattern up to their ends', async () => {
    const seek = recordSeeker((await open(['1', '22', '3'])).children, new Pattern('\\d\\d'));
    const searches = [
      [-1, 1],
      [2, 1],
      [3, 1],
      [-1, -1],
      [0, -1],
      [9, -1],
    ];
    expect(searches.map((search) => finish(seek(...search)))).toEqual([1, 2, -1, -1, -1, 2]);
    expect(recordSeeker(valueNode([1]).children, new Pattern('.'))).toBeUndefined();
  });

  test('may be sorted in place by a predicate, since they are copies', async () => {
    expect(keysOf(run(await open(['[2,1]', '[3,2]']), where('$.sort()[0] === 1')).node)).toEqual([
      0,
    ]);
  });
});
