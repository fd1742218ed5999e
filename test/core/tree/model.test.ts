// The lazy tree against a model that keeps a flag on every row and flattens everything.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseText } from '#sources/files/index.js';
import { nextRow } from '#core/tree/motion.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { Driver } from '../../support/viewer.js';

function build(value, path, parent) {
  const row = { path, parent, isOpen: false };
  row.children = Array.isArray(value)
    ? value.map((each, index) => build(each, [...path, index], row))
    : [];
  return row;
}

const isOpen = (row) => row.isOpen && row.children.length > 0;
const flatten = (row) => [row, ...(isOpen(row) ? row.children.flatMap(flatten) : [])];

function openTo(row, depth) {
  row.isOpen = depth > 0;
  for (const child of row.children) openTo(child, depth - 1);
}

/** Gives the cursor after the key. */
function apply(root, cursor, key, count) {
  const rows = flatten(root);
  const clamped = (list, index) => list[Math.max(0, Math.min(list.length - 1, index))];
  const siblings = cursor.parent?.children ?? [cursor];
  const closing = isOpen(cursor) ? cursor : (cursor.parent ?? cursor);
  const actions = {
    j: () => clamped(rows, rows.indexOf(cursor) + count),
    k: () => clamped(rows, rows.indexOf(cursor) - count),
    ']': () => clamped(siblings, siblings.indexOf(cursor) + count),
    '[': () => clamped(siblings, siblings.indexOf(cursor) - count),
    g: () => root,
    G: () => rows.at(-1),
    l: () => void (cursor.isOpen = true),
    h: () => ((closing.isOpen = false), closing),
    L: () => openTo(cursor, Infinity),
    e: () => openTo(root, count ?? Infinity),
    E: () => openTo(root, 1),
    '|l|': () => siblings.forEach((row) => (row.isOpen = true)),
    '|h|': () =>
      cursor.parent ? siblings.forEach((row) => openTo(row, 0)) : void (root.isOpen = false),
    '*l*': () => rows.forEach((row) => (row.isOpen = true)),
  };
  let row = actions[key]() ?? cursor;
  const shown = new Set(flatten(root));
  while (!shown.has(row)) row = row.parent;
  return row;
}

const indexesOf = (row) =>
  row
    .lineage()
    .slice(1)
    .map(({ index }) => index);

const { tree } = fc.letrec((tie) => ({
  item: fc.oneof({ maxDepth: 3 }, fc.constant(0), fc.array(tie('item'), { maxLength: 5 })),
  tree: fc.array(tie('item'), { minLength: 1, maxLength: 60, size: 'max' }),
}));

const press = fc.oneof(
  fc.tuple(fc.constantFrom(...'jjk]['), fc.integer({ min: 1, max: 150 })),
  fc.tuple(fc.constant('e'), fc.integer({ min: 1, max: 3 })),
  fc.tuple(fc.constantFrom(...'gGlhhLeE', '|l|', '|h|', '*l*')),
);

test.each([
  ['a live value', (value, reader) => reader.node(value, ROOT_KEY)],
  ['a document', (value) => parseText(JSON.stringify(value), ROOT_KEY)],
])(
  'the rows and cursor of %s equal the model’s',
  (_, toNode) => {
    fc.assert(
      fc.property(tree, fc.array(press, { maxLength: 30, size: 'max' }), (value, presses) => {
        const driver = new Driver({ rows: 8 }).addTab(
          (reader) => ({ root: toNode(value, reader) }),
          { depth: 1 },
        );
        const { tab } = driver.viewer;
        const root = build(value, []);
        openTo(root, 1);
        let cursor = root;
        for (const [key, count] of presses) {
          cursor = apply(root, cursor, key, count);
          driver.press(`${count ?? ''}${key}`);
          tab.prune();
          expect(indexesOf(tab.cursor)).toEqual(cursor.path);
        }
        const shown = [];
        for (let row = tab.root; row; row = nextRow(row, 'peek')) shown.push(indexesOf(row));
        expect(shown).toEqual(flatten(root).map(({ path }) => path));
        expect(driver.press('*').viewer.tab.selection.size()).toBe(shown.length);
      }),
      {
        examples: [
          [
            [[[0]], [[0]]],
            [['e', 3], ['j', 1], ['|h|'], ['|l|']],
          ],
        ],
      },
    );
  },
  600_000,
);
