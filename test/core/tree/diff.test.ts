import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { diffNodes } from '#core/tree/diff.js';
import { displayPath } from '#core/tree/path.js';
import { valueNode } from '#sources/values/index.js';
import { fileNode, nested, shared, trapped } from '../../lenses/helpers.js';

const diff = (before, after) => finish(diffNodes(valueNode(before), valueNode(after)));

/** The differences, without their ancestors. */
function leaves(node, keys = []) {
  const path = displayPath(keys);
  if (!node.change) return [];
  if (node.change === 'added') return [`+ ${path}`];
  if (node.change === 'removed') return [`- ${path}`];
  if (node.label) return [`~ ${path} ${node.label}`];
  const rows = Array.from({ length: node.children.count }, (_, at) => node.children.at(at));
  return rows.flatMap((row) => leaves(row, [...keys, row.key]));
}

const changes = (before, after) => leaves(diff(before, after));

test('holds only what differs, and counts it', () => {
  const root = diff({ same: [1], a: { b: 1 }, gone: 1 }, { a: { b: 2 }, same: [1], new: 1 });
  expect(leaves(root)).toEqual(['~ $.a.b 1 → 2', '- $.gone', '+ $.new']);
  expect(root.note).toBe('1 added, 1 removed, 1 changed');
});

test('says that there are no differences exactly when values are equal', () => {
  const values = fc.anything({
    maxDepth: 2,
    maxKeys: 2,
    key: fc.constantFrom('a', 'b'),
    values: [fc.constantFrom(1, '1', null)],
  });
  fc.assert(
    fc.property(values, values, (a, b) => {
      expect(diff(a, structuredClone(a)).text()).toBe('no differences');
      expect(diff(a, b).kind === 'notice').toBe(isDeepStrictEqual(a, b));
    }),
  );
});

test('one insertion or removal is one row', () => {
  const items = fc.oneof(fc.nat(2), fc.record({ id: fc.nat(2) }, { noNullPrototype: true }));
  fc.assert(
    fc.property(fc.array(items), fc.nat(), items, (list, position, item) => {
      const longer = structuredClone(list).toSpliced(position % (list.length + 1), 0, item);
      expect(changes(list, longer)).toEqual([expect.stringMatching(/^\+/)]);
      expect(changes(longer, list)).toEqual([expect.stringMatching(/^-/)]);
    }),
  );
});

test('the rows of a list turn the one into the other', () => {
  const lists = fc.array(fc.nat(3), { maxLength: 15, size: 'max' });
  fc.assert(
    fc.property(lists, lists, (before, after) => {
      const { children } = diff(before, after);
      const rows = Array.from({ length: children?.count ?? 0 }, (_, at) => children.at(at));
      const removed = rows.filter(({ change }) => change === 'removed').map(({ key }) => key.index);
      const result = before.filter((_, index) => !removed.includes(index));
      for (const row of rows.filter(({ change }) => change !== 'removed')) {
        result.splice(row.key.index, row.change === 'added' ? 0 : 1, row.value());
      }
      expect(result).toEqual(after);
    }),
  );
});

test('pairs a changed record with itself beside an insertion', () => {
  const before = [
    { id: 1, n: 1 },
    { id: 2, n: 1 },
  ];
  const after = [
    { id: 0, n: 1 },
    { id: 1, n: 5 },
    { id: 2, n: 1 },
  ];
  expect(changes(before, after)).toEqual(['+ $[0]', '~ $[1].n 1 → 5']);
});

test('aligns long lists, and a block of any length', () => {
  const list = Array.from({ length: 30_000 }, (_, index) => index);
  const edited = list.toSpliced(20_000, 1).toSpliced(5, 0, 'x');
  expect(changes(list, edited)).toEqual(['+ $[5]', '- $[20000]']);
  expect(diff(list, list.toSpliced(10, 5000)).note).toBe('5,000 removed');
});

test('Maps and Sets are compared without regard to order', () => {
  const before = new Map([
    [1, 'a'],
    ['1', 'b'],
    [{ k: 1 }, 'c'],
  ]);
  const after = new Map([
    [{ k: 1 }, 'c'],
    ['1', 'B'],
  ]);
  expect(changes(before, after)).toEqual(['- $.get(1)', '~ $.get("1") "b" → "B"']);
  expect(changes(new Set([1, { a: 1 }]), new Set([{ a: 1 }, 2]))).toEqual([
    '- [...$][0]',
    '+ [...$][1]',
  ]);
});

test("sees a difference deep in a Map's key", () => {
  const keyed = (innermost) => new Map([[nested(300, innermost), 0]]);
  expect(changes(keyed(1), keyed(2))).toEqual([expect.stringContaining('1 → 2')]);
});

test('sees what has no rows of its own, and private fields', () => {
  class Box {
    #content;
    constructor(content) {
      this.#content = content;
    }
    open() {
      return this.#content;
    }
  }
  expect(changes(new Box(1), new Box(2))).toEqual(['~ $.content 1 → 2']);
  expect(changes([1], { 0: 1 })).toEqual(['~ $ […] → {…}']);
  const pairs = [
    [new Date(0), new Date(1)],
    [/a/, /a/g],
    [() => 1, () => 2],
    [1, 1n],
    [{}, new (class Empty {})()],
  ];
  for (const [before, after] of pairs) expect(diff(before, after).change).toBe('changed');
});

test('shows long strings where they differ', () => {
  const start = 'x'.repeat(100_000);
  expect(diff(`${start}a`, `${start}b`).label).toBe('"…xxxxxxxxxxa" → "…xxxxxxxxxxb"');
});

test('copes with cycles, sharing and depth', () => {
  const ring = (name) => {
    const node = { name };
    return Object.assign(node, { self: node });
  };
  expect(changes(ring('a'), ring('b'))).toEqual(['~ $.name "a" → "b"']);
  expect(diff(shared(100, 1), shared(100, 2)).note).toBe('2 changed');
  expect(diff(nested(10_000, 1), nested(10_000, 2)).change).toBe('changed');
  expect(diff(nested(10_010, 1), nested(10_010, 2)).text()).toContain('not compared');
});

test('is exact for files', () => {
  const before = fileNode('{"id":9223372036854775807,"a":1,"a":2,"s":"\\u0041"}');
  const after = fileNode('{"id":9223372036854775806,"a":1,"s":"A"}');
  expect(leaves(finish(diffNodes(before, after)))).toEqual([
    '~ $.id 9223372036854775807 → 9223372036854775806',
    '- $.a',
  ]);
});

test("runs none of the program's code", () => {
  const [before, after] = [trapped(), trapped()];
  diff(before.values, after.values);
  expect([...before.runs, ...after.runs]).toEqual([]);
});
