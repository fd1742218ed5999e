// Stages over a list that grows or is reordered between runs.
import { describe, expect, test } from 'vitest';
import { finish, isWait, NeedsEventLoop, settle } from '#core/task.js';
import { indexKey, listOf, noticeNode, ROOT_KEY } from '#core/tree/nodes.js';
import { Query } from '#query/query.js';
import { mayLoop } from '#query/work/work.js';
import { valueNode } from '#sources/values/index.js';
import { group, keysOf, limit, sort, times, where } from './support.js';

/** Runs the steps on `first`, appends `later`, and runs them again. */
function afterGrowth(first, later, steps) {
  const nodes = [];
  const list = { ...valueNode([]), key: ROOT_KEY, kind: 'array', children: listOf(nodes) };
  const query = Query.over(list).withAll(steps);
  const revisions = [first, later].map((batch) => {
    for (const n of batch) nodes.push(valueNode({ n }, indexKey(nodes.length)));
    finish(query.run());
    return query.revision;
  });
  return { values: query.node.value(), hasMoved: revisions[0] !== revisions[1] };
}

const numbers = (...values) => values.map((n) => ({ n }));

describe('when records arrive', () => {
  test('a filter only appends', () => {
    expect(afterGrowth([1, 5], [7, 2], [where('$.n > 2')])).toEqual({
      values: numbers(5, 7),
      hasMoved: false,
    });
  });

  test('a filter starts again if its input was replaced', () => {
    const steps = [sort('n'), limit(2), where('$.n !== 5')];
    expect(afterGrowth([4, 5], [1, 2], steps)).toEqual({ values: numbers(1, 2), hasMoved: true });
  });

  test('a filter on groups sees their new counts', () => {
    const { values } = afterGrowth([1, 2, 2], [1, 1], [group('n'), where('$.count > 2')]);
    expect(values).toEqual([{ value: 1, count: 3 }]);
  });

  test('a filter follows the new order of its input', () => {
    const { values } = afterGrowth([5, 1, 3], [4, 2], [sort('n'), where('$.n > 1')]);
    expect(values).toEqual(numbers(2, 3, 4, 5));
  });

  test('a grouping and a sort start again if their input was replaced', () => {
    const lowest = [sort('n'), limit(2)];
    expect(afterGrowth([4, 5], [1, 1], [...lowest, group('n')]).values).toEqual([
      { value: 1, count: 2 },
    ]);
    expect(afterGrowth([4, 5], [1, 2], [...lowest, sort('n', true)]).values).toEqual(numbers(2, 1));
  });

  test.each([
    ['a sort', [sort('n')]],
    ['a grouping', [group('n')]],
    ['a filter on groups', [group('n'), where('true')]],
  ])('the rows of %s count as moved', (_name, steps) => {
    expect(afterGrowth([2], [1, 1], steps).hasMoved).toBe(true);
  });

  test('a sort guesses its notation again while its sample is short', () => {
    const { values } = afterGrowth(['x'], ['10', '9', '8'], [sort('n')]);
    expect(values).toEqual(numbers('8', '9', '10', 'x'));
  });

  test('a few are merged into a long sorted list', () => {
    const evens = Array.from({ length: 300 }, (_, at) => 2 * at);
    const later = [599, 4, -1, 3];
    const expected = [...evens, ...later].toSorted((a, b) => a - b);
    const { values } = afterGrowth(evens.toReversed(), later, [sort('n')]);
    expect(values.map(({ n }) => n)).toEqual(expected);
  });
});

describe('a list that is still being read', () => {
  function growingList(...values) {
    const nodes = values.map((value, index) => valueNode(value, indexKey(index)));
    const children = Object.assign(listOf(nodes), { growing: true });
    return { list: { key: ROOT_KEY, kind: 'array', children }, nodes, children };
  }
  function finished(list, ...steps) {
    const query = Query.over(list).withAll(steps);
    finish(query.run());
    return query;
  }

  test('keeps an unfinished last record, and trailing notices, out of the result', () => {
    const { list, nodes, children } = growingList([1], [2]);
    const unfinished = { count: 0, growing: true };
    nodes.push({ key: indexKey(2), kind: 'array', children: unfinished, value: () => [] });
    const query = finished(list, limit(9));
    expect(query.node.children.count).toBe(2);
    unfinished.growing = false;
    expect(query.node.children.count).toBe(3);
    nodes.push(noticeNode(indexKey(3), 'more'));
    children.growing = false;
    expect(query.node.children.count).toBe(3);
  });

  test('has a result that grows, unless a limit is reached', () => {
    const { list } = growingList(1, 2);
    const steps = [where('true'), limit(3), limit(2)];
    expect(steps.map((step) => finished(list, step).node.children.growing)).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('keeps a limit on a sorted list steady until the order changes', () => {
    const query = finished(growingList({ n: 2 }, { n: 1 }).list, sort('n'), limit(1));
    const { revision } = query;
    finish(query.run());
    expect(query.revision).toBe(revision);
    expect(finished(growingList(1, 2).list, limit(1)).indexOf(0)).toBe(0);
  });

  test('has a result that grows before its run, and not after a stop', () => {
    const query = Query.over(growingList(1, 2).list).with(where('true'));
    const task = query.run();
    task.next();
    const before = query.node.children.growing;
    task.return();
    expect([before, query.node.children.growing]).toEqual([true, false]);
  });

  test('stops the run of another query over the same list', () => {
    const base = Query.over(growingList(1, 2).list);
    const first = base.with(where('true'));
    first.run().next();
    finish(base.with(limit(1)).run());
    expect(first.node.children.growing).toBe(false);
  });

  test('leaves the waiting to the list once its run has finished', () => {
    const { list, children } = growingList(1);
    const grown = Promise.resolve();
    children.grown = () => grown;
    expect(finished(list, where('true')).node.children.grown()).toBe(grown);
  });

  /** Each wait brings one more record. */
  function loading(values, ...steps) {
    const { list, nodes, children } = growingList();
    children.grown = async () => {
      nodes.push(valueNode({ n: values[nodes.length] }, indexKey(nodes.length)));
      children.growing = nodes.length < values.length;
    };
    return { nodes, query: Query.over(list, { isLoading: () => true }).withAll(steps) };
  }

  test.each([
    ['a limit', [limit(2)], [0, 1], 2],
    ['a limit that is too high', [limit(9)], [0, 1, 2, 3], 4],
    ['a filter with a limit', [where('parseInt($.n) > 8'), limit(2)], [1, 2], 3],
    ['a filter that needs a type', [where('$.n > 8'), limit(2)], [1, 2], 4],
    ['a sort', [sort('n')], [3, 2, 1, 0], 4],
  ])('is awaited as far as %s needs', async (_name, steps, keys, readCount) => {
    const { nodes, query } = loading(['x', '10', '9', '8'], ...steps);
    await settle(query.run());
    expect([keysOf(query.node), nodes.length]).toEqual([keys, readCount]);
  });

  test('is awaited before a sort guesses its notation', async () => {
    const { query } = loading(['9', '10', 'x', 'y'], sort('n'));
    await settle(query.run());
    expect(keysOf(query.node)).toEqual([1, 0, 2, 3]);
  });

  test('is not awaited without the event loop, but other errors get through', () => {
    function afterThrowing(error) {
      const task = loading(times(3, Number), limit(2)).query.run();
      expect(isWait(task.next().value)).toBe(true);
      return task.throw(error).done;
    }
    expect(afterThrowing(new NeedsEventLoop())).toBe(true);
    expect(() => afterThrowing(new Error('closed'))).toThrow('closed');
  });

  test('wakes those who wait for rows', async () => {
    const query = Query.over(growingList(1).list).with(where('true'));
    const grown = query.node.children.grown().then(() => query.node.children.count);
    finish(query.run());
    expect(await grown).toBe(1);
  });
});

test.each([
  [{ kind: 'where', mayLoop: false }, false],
  [{ kind: 'where', mayLoop: true }, true],
  [{ kind: 'sort', sorts: [{ field: ['a'] }] }, false],
  [{ kind: 'sort', sorts: [{ field: ['a'] }, { field: { expression: '' } }] }, true],
  [{ kind: 'group', by: [{ field: ['a'] }], figures: [] }, false],
  [{ kind: 'group', by: [], figures: [{ field: { expression: '' } }] }, true],
  [{ kind: 'equals', by: { field: { expression: '' } } }, true],
  [{ kind: 'evidence', fields: [{ expression: '' }] }, true],
  [{ kind: 'match' }, true],
  [{ kind: 'stats' }, false],
])('a worker puts a time limit on %j: %s', (work, expected) => {
  expect(mayLoop(work)).toBe(expected);
});
