// What a lens gets of a list that a query, a filter or a diff has cut down.
import { inspect, types } from 'node:util';
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { sizeText } from '#core/tree/describe.js';
import { diffNodes } from '#core/tree/diff.js';
import { LensRun, lensApplies } from '#lens/run.js';
import { createColors, DEFAULT_THEME } from '#core/text/theme.js';
import { BUILT_IN_LENSES } from '../../lenses/index.js';
import { run, sort, times, where } from '../query/support.js';
import { nodeOf } from '../sources/values/nodes.js';
import { view } from '../support/viewer.js';
import { lensNamed, renderNode } from './helpers.js';

const records = (count) => times(count, (id) => ({ id }));
const COLLECTIONS = {
  array: (items) => items,
  Set: (items) => new Set(items),
  Map: (items) => new Map(items.map((item) => [item.id, item])),
  object: (items) => Object.fromEntries(items.map((item) => [`n${item.id}`, item])),
};

function runOf(lens, node) {
  const colors = createColors(DEFAULT_THEME, 'none');
  return new LensRun(lens, { node, keys: [], width: 80, colors });
}

function linesOf(lens, node) {
  const lensRun = runOf(lens, node);
  finish(lensRun.pull(Infinity));
  return lensRun.lines;
}

function givenTo(lens, node) {
  let given;
  linesOf({ ...lens, render: (value) => ((given = value), '') }, node);
  return given;
}

describe.each(Object.entries(COLLECTIONS))('a query over a long live %s', (_name, collect) => {
  const items = records(1500);
  const { node } = run(nodeOf(collect(items)), where('$.id >= 200'));
  const expected = collect(items.slice(200));

  test('is not copied to see which lenses apply', () => {
    const { at } = node.children;
    let reads = 0;
    node.children.at = (index) => (reads++, at(index));
    for (const lens of BUILT_IN_LENSES) lensApplies(lens, node);
    node.children.at = at;
    expect(reads).toBeLessThan(200);
  });

  test("passes the type tests of a plain lens's when", () => {
    const kindsOf = (value) =>
      [Array.isArray(value), types.isSet(value), types.isMap(value)].join();
    expect(lensApplies({ when: (value) => kindsOf(value) === kindsOf(expected) }, node)).toBe(true);
  });

  test('gives a lazy lens a read-only view of the same items', () => {
    const given = givenTo({ lazy: true }, node);
    const contentsOf = (each) => (Symbol.iterator in each ? [...each] : Object.entries(each));
    expect(contentsOf(given)).toEqual(contentsOf(expected));
    expect(given.constructor).toBe(expected.constructor);
    expect(() => (given[0] = 1)).toThrow(TypeError);
  });

  test('gives a lazy lens a view that util.inspect can show', () => {
    expect(inspect(givenTo({ lazy: true }, node))).toBe(inspect(expected));
  });

  test('gives other lenses a real one', () => {
    const given = givenTo({}, node);
    expect([types.isProxy(given), inspect(given)]).toEqual([false, inspect(expected)]);
  });

  test('is inspected as the real one is', () => {
    expect(linesOf(lensNamed('Inspect'), node)).toEqual(renderNode('Inspect', nodeOf(expected)));
  });
});

test('Inspect aligns the numbers of a long result as in a real array', () => {
  const numbers = times(1500, (index) => index);
  const { node } = run(nodeOf(numbers), where('$ >= 0'));
  expect(linesOf(lensNamed('Inspect'), node)).toEqual(renderNode('Inspect', nodeOf(numbers)));
});

test('under a filter, Inspect says that it shows the whole live value', () => {
  const { node } = view(['odd', 'even']).press('&odd\r').viewer.tab.root;
  expect(linesOf(lensNamed('Inspect'), node)).toEqual([
    'The whole value, including what the tree leaves out:',
    "[ 'odd', 'even' ]",
  ]);
});

test('a short result is a real array for a lazy lens too', () => {
  const { node } = run(nodeOf(records(1000)), sort('id'));
  expect(types.isProxy(givenTo({ lazy: true }, node))).toBe(false);
});

test('the value of a long result is a real array of the same objects', () => {
  const items = records(1500);
  const value = run(nodeOf(items), sort('id', true)).node.value();
  expect([types.isProxy(value), value.length, value[0] === items[1499]]).toEqual([
    false,
    1500,
    true,
  ]);
});

test('the sample of a filtered list is headed with the number of items shown', () => {
  const driver = view(times(12_000, (index) => (index % 2 ? 'odd' : 'even'))).press('&odd\r');
  const { node } = driver.viewer.tab.root;
  const lensRun = runOf(lensNamed('Stats'), node);
  const draft = [...lensRun.pull(1)].find((step) => step?.draft).draft;
  expect([draft[0], lensRun.lines[0]]).toEqual(['6,000 items', '6,000 items']);
  expect(sizeText(node)).toBe('12,000');
});

test('a diff has the whole size only in its heading', () => {
  const diff = finish(diffNodes(nodeOf([1, 2, 3]), nodeOf([1, 2, 4])));
  expect([diff.size ?? diff.children.count, sizeText(diff)]).toEqual([1, '3']);
});
