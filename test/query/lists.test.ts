import { describe, expect, test } from 'vitest';
import { amended, listOf } from '#core/tree/nodes.js';
import { isSingleRecord, requireList } from '#query/flags/list.js';
import { firstItems, isItem, isList } from '#query/lists.js';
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

test.each([
  ['an array', [], true],
  ['a Set', new Set([1]), true],
  ['a Map', new Map([[1, 1]]), true],
  ['text', 'ab', false],
  ['a function with records', Object.assign(() => {}, named(2, record)), false],
  ['ten empty arrays', named(10, () => []), false],
  ['ten Sets', named(10, (at) => new Set([at])), false],
])('whether %s is a list', (_name, value, expected) => {
  expect(isList(valueNode(value))).toBe(expected);
});

test('gaps, notices, faults and metadata are no items', () => {
  const others = [{ kind: 'hole' }, { kind: 'notice' }, { kind: 'fault' }, { isMetadata: true }];
  const items = [1, 2, 3].map((value) => valueNode(value));
  expect(others.filter(isItem)).toEqual([]);
  const list = amended(valueNode([]), { children: listOf([...others, ...items]) });
  expect(firstItems(list, 2).map((item) => item.value())).toEqual([1, 2]);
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
