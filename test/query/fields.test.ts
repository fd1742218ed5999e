// What a field of a record is, as the steps of a query read it.
import { describe, expect, test, vi } from 'vitest';
import { finish } from '#core/task.js';
import { amended, indexKey, labelKey, listOf, noticeNode, propertyKey } from '#core/tree/nodes.js';
import { columnsOf, Query } from '#query/query-bundle.js';
import { valueNode } from '#sources/values/index.js';
import { read } from '../sources/files/support.js';
import { answer, group, run, times, where, groupBy } from './support.js';

const groupsBy = (list, field) => answer(list, groupBy(field));
const arrayOf = (...nodes) => amended(valueNode([]), { children: listOf(nodes) });
const recordWith = (...nodes) => amended(valueNode({}, indexKey(0)), { children: listOf(nodes) });
const countsOf = (...cells) => {
  const records = cells.map((cell) => recordWith(amended(cell, { key: propertyKey('a') })));
  const query = run(arrayOf(...records), group('a'));
  return times(query.node.children.count, (index) => query.groupAt(index).count);
};

test.each([
  [['a', 'b'], { a: { b: 1 } }, 1],
  [['a', 'b'], { a: null }, null],
  [['a', 'length'], { a: 'text' }, null],
  [['a', 'length'], { a: [1] }, null],
  [['a', 'length'], { a: { length: 2 } }, 2],
  [['a', 1], { a: [5, 6] }, 6],
  [['a', '1'], { a: [5, 6] }, 6],
  [['a', '01'], { a: [5, 6] }, null],
  [['a', 2], { a: [5, 6] }, null],
  [['a', 0], { a: 'text' }, null],
  [['toString'], { a: 1 }, null],
  [['key'], { a: 1 }, null],
])('the field %j of %j is %j, live and in a file', async (field, record, value) => {
  const { root } = await read('a.jsonl', `${JSON.stringify(record)}\n`.repeat(2));
  for (const list of [valueNode([record, record]), root]) {
    expect(groupsBy(list, field)).toEqual([{ value, count: 2 }]);
  }
});

describe('a live field', () => {
  test.each([
    ['a Set', new Set([5, 6]), 6],
    ['bytes', Buffer.of(5, 6), 6],
    ['a sparse array', Object.assign([], { 2: 5, 3: 6 }), null],
  ])('is found by position in %s', (_name, a, value) => {
    expect(groupsBy(valueNode([{ a }]), ['a', 1])).toEqual([{ value, count: 1 }]);
  });

  test.each([
    [['key'], ['x', 'y']],
    [['other'], [null]],
    [['key', 'length'], [null]],
  ])('%j of named records is %j', (field, values) => {
    const groups = groupsBy(valueNode({ x: {}, y: {} }), field);
    expect(groups.map(({ value }) => value)).toEqual(values);
  });

  test('is not a label of the same name', () => {
    const list = arrayOf(recordWith(valueNode(1, labelKey('a'))));
    expect(groupsBy(list, ['a'])).toEqual([{ value: null, count: 1 }]);
    expect(finish(columnsOf(Query.over(list))).map(({ name }) => name)).toEqual(['value']);
  });

  test('is looked for first where the record before had it', () => {
    const [first, second] = times(2, () =>
      recordWith(...[...'wxyz'].map((name) => valueNode(1, propertyKey(name)))),
    );
    const at = vi.spyOn(second.children, 'at');
    run(arrayOf(first, second), group('z'));
    expect(at.mock.calls).toEqual([[3]]);
  });

  test('named key can be tested with `in`, beside the others', () => {
    const list = valueNode({ x: { a: 1 }, y: { b: 1 } });
    expect(answer(list, where('$.key && "key" in $ && "a" in $'))).toEqual({ x: { a: 1 } });
  });

  test('is tested on the record itself if its name is not asked for', () => {
    const records = { x: { a: 1 }, y: { a: 2 } };
    const query = Query.over(valueNode(records)).with(where('$.a && !("key" in $)'));
    finish(query.run());
    expect(query.node.value()).toEqual(records);
  });
});

describe('values fall into one group', () => {
  const inGraph = (identity) => amended(valueNode({}), { identity, unbounded: true });

  test('by their number in a heap, and not by their content', () => {
    expect(countsOf(inGraph(1), inGraph(2), inGraph(1))).toEqual([2, 1]);
  });

  test('if they are missing, or could not be read', () => {
    const unread = noticeNode(propertyKey('a'), 'getter');
    expect(countsOf(valueNode(undefined), valueNode(null), unread)).toEqual([3]);
  });

  test.each([
    ['[1.0]', '[1]', [2]],
    ['[1e999]', '[null]', [1, 1]],
    ['[9007199254740993]', '["9007199254740993"]', [1, 1]],
  ])('in a file by value: %s and %s', async (first, second, counts) => {
    const { root } = await read('a.jsonl', `{"a":${first}}\n{"a":${second}}\n`);
    const cells = [0, 1].map((index) => root.children.at(index).children.at(0));
    expect(groupsBy(root, ['a']).map(({ count }) => count)).toEqual(counts);
    expect(countsOf(...cells)).toEqual(counts);
  });
});
