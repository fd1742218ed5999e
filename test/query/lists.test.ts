import { describe, expect, test } from 'vitest';
import { isSingleRecord, requireList } from '#query/flags/list.js';
import { isList } from '#query/lists.js';
import { valueNode } from '#sources/values/index.js';
import { tableLens } from '../../lenses/table.js';
import { range, view } from '../support/viewer.js';

const named = (count, make) => Object.fromEntries(range(count).map((at) => [`k${at}`, make(at)]));
const record = (x) => ({ x });

test.each([
  ['two records', named(2, record), true],
  ['five records and a number', { ...named(5, record), version: 3 }, true],
  ['errors', named(2, () => new Error('x')), true],
  ['ten tuples', named(10, (at) => [at, {}]), true],
  ['one record', named(1, record), false],
  ['four records and a number', { ...named(4, record), version: 3 }, false],
  ['nine tuples', named(9, (at) => [at]), false],
  ['ten tuples and a number', { ...named(10, (at) => [at]), version: 3 }, false],
  ['ten lists of records', named(10, () => [{}]), false],
])('the flags, # and the Table lens agree on an object of %s', (_name, value, expected) => {
  const node = valueNode(value);
  const { list } = view(value).press('#').viewer.tab;
  expect([isList(node), list?.listRow.depth === 0, tableLens.when(value, { node })]).toEqual([
    expected,
    expected,
    expected,
  ]);
});

describe('the flags on an object that is not a list', () => {
  test('take it as one record, but only at the root', () => {
    const node = valueNode({ id: 1, tags: ['a'], few: named(9, record) });
    expect(isSingleRecord(node)).toBe(true);
    expect(() => requireList(node, false)).toThrow(/not this Object$/);
  });

  test.each([[[{}]], [named(10, record)]])('point to a list inside it', (inner) => {
    expect(() => requireList(valueNode({ id: 1, 'a b': inner }), true)).toThrow(
      `try --at '["a b"]'`,
    );
  });
});
