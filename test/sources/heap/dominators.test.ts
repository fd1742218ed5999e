import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyse } from '#sources/heap/analysis/analyse.js';
import { ArrayPool } from '#sources/heap/analysis/array-pool.js';
import { findDominators } from '#sources/heap/analysis/dominators.js';
import { readSnapshot } from '#sources/heap/snapshot/read-snapshot.js';
import { effort } from '../../support/seed.js';
import { devToolsClasses, devToolsSnapshot } from './devtools.js';
import { madeUpSnapshot, writeFile } from './snapshots.js';

function dominatorsOf(lists) {
  const firstEdges = new Uint32Array(lists.length + 1);
  lists.forEach((list, node) => (firstEdges[node + 1] = firstEdges[node] + list.length));
  const targets = Uint32Array.from(lists.flat());
  const graph = { firstEdges, targets, isOwning: new Uint8Array(targets.length).fill(1) };
  return findDominators(graph, new ArrayPool(lists.length)).dominators.subarray(0, lists.length);
}

function reached(lists, without) {
  const seen = new Set(without === 0 ? [] : [0]);
  for (const node of seen) for (const next of lists[node]) if (next !== without) seen.add(next);
  return seen;
}

/** Of the nodes whose removal cuts a node off, its dominator is the one that cuts off fewest. */
function naiveDominators(lists) {
  const remaining = lists.map((_, node) => reached(lists, node));
  return lists.map((_, node) => {
    const above = [...lists.keys()].filter(
      (other) => other !== node && !remaining[other].has(node),
    );
    return above.sort((a, b) => remaining[b].size - remaining[a].size)[0] ?? 0;
  });
}

const sizes = fc.integer({ min: 1, max: 40 });
const listsOf = (count, item) =>
  fc.array(fc.array(item, { maxLength: 3 }), { minLength: count, maxLength: count });

test('dominators are those that removing each node in turn finds', () => {
  const graphs = sizes.chain((count) =>
    fc.tuple(
      listsOf(count, fc.nat(count - 1)),
      fc.array(fc.nat(3), { minLength: count, maxLength: count }),
    ),
  );
  fc.assert(
    fc.property(graphs, ([extra, steps]) => {
      // An edge to each node from one just before it makes all reachable, and the tree deep.
      const lists = extra.map((list) => [...list]);
      for (let node = 1; node < lists.length; node++) {
        lists[Math.max(0, node - 1 - steps[node])].push(node);
      }
      expect([...dominatorsOf(lists)]).toEqual(naiveDominators(lists));
    }),
    { numRuns: 300 * effort },
  );
});

test('a long list whose items are also in an array needs no recursion and no quadratic time', () => {
  const length = 200_000;
  const items = Array.from({ length }, (_, index) => length + 1 + index);
  const links = items.map((item, index) => (index + 1 < length ? [index + 2, item] : [item]));
  const dominators = dominatorsOf([[1, ...items], ...links, ...items.map(() => [])]);
  expect(dominators[length]).toBe(length - 1);
  expect(items.every((item) => dominators[item] === 0)).toBe(true);
});

test('sizes equal those of DevTools with weak edges, shortcuts and unreachable cycles', async () => {
  const types = fc.constantFrom('property', 'property', 'internal', 'weak', 'shortcut');
  const graphs = sizes.chain((count) => listsOf(count + 1, fc.tuple(types, fc.nat(count))));
  const byName = (a, b) => a.name.localeCompare(b.name);
  await fc.assert(
    fc.asyncProperty(graphs, async (lists) => {
      // DevTools fails on a root with two edges to one node, or with an edge to itself.
      lists[0] = lists[0].filter(
        ([, to], at, all) => to > 0 && all.findIndex((edge) => edge[1] === to) === at,
      );
      const text = madeUpSnapshot(lists.map((edges, node) => ({ edges, size: node * 8 })));
      const { heap } = analyse(await readSnapshot(Readable.from([Buffer.from(text)])));
      const expected = await devToolsSnapshot(writeFile('made-up.heapsnapshot', text));
      expect([...heap.retainedSizes]).toEqual([...expected.retainedSizes]);
      expect(heap.classes.filter(({ count }) => count > 0).sort(byName)).toMatchObject(
        devToolsClasses(expected).sort(byName),
      );
    }),
    { numRuns: 60 * effort },
  );
});
