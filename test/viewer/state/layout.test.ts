import { describe, expect, test } from 'vitest';
import { openToDepth } from '#core/tree/expansion.js';
import { propertyKey } from '#core/tree/nodes.js';
import { displayPath } from '#core/tree/path.js';
import { Row } from '#core/tree/row.js';
import { valueNode } from '#sources/values/index.js';
import { Columns } from '#viewer/state/columns.js';
import { layOut } from '#viewer/state/layout.js';
import { Viewport } from '#viewer/state/viewport.js';

const laidOut = (columns, rows, demands) =>
  layOut(
    { columns, rows },
    { tabs: 1, extraLines: 0, codeLines: 0, hasPrompt: false, lensMode: 'hidden', ...demands },
  );

describe('the layout', () => {
  test.each([
    [80, 24, 'hidden', [false, 6, 15, 80]],
    [80, 10, 'hidden', [false, 3, 4, 80]],
    [120, 24, 'hidden', [true, 0, 21, 60]],
    [120, 24, 'beside', [false, 6, 15, 60]],
  ])(
    'of %ix%i with the lens %s has room for the code of a pause',
    (columns, rows, lensMode, expected) => {
      const layout = laidOut(columns, rows, { codeLines: 6, lensMode });
      const { hasCodeBeside, codeHeightBelow, bodyHeight, treeWidth } = layout;
      expect([hasCodeBeside, codeHeightBelow, bodyHeight, treeWidth]).toEqual(expected);
    },
  );

  test.each([
    [1, {}, '', 1],
    [2, {}, 'Status', 1],
    [2, { hasPrompt: true }, 'Footer', 1],
    [5, {}, 'Header Status', 3],
    [6, { tabs: 2 }, 'Header Status Footer', 3],
    [7, {}, 'Header Status Footer', 4],
    [7, { tabs: 2 }, 'Header TabBar Status Footer', 3],
    [13, { extraLines: 9 }, 'Header Status Footer', 5],
  ])('of %i rows with %j has: %s', (rows, demands, parts, bodyHeight) => {
    const layout = laidOut(80, rows, demands);
    const shown = ['Header', 'TabBar', 'Status', 'Footer'].filter((part) => layout[`has${part}`]);
    expect([shown.join(' '), layout.bodyHeight]).toEqual([parts, bodyHeight]);
  });

  test.each([
    ['beside', 81, [40, 39]],
    ['beside', 19, [19, 19]],
    ['full', 80, [0, 80]],
  ])('with a lens %s at %i columns', (lensMode, columns, widths) => {
    const { treeWidth, lensWidth } = laidOut(columns, 24, { lensMode });
    expect([treeWidth, lensWidth]).toEqual(widths);
  });
});

describe('the viewport', () => {
  function opened(value) {
    const root = new Row(valueNode(value));
    openToDepth(root, Infinity);
    return root;
  }
  function place(viewport, cursor, options) {
    viewport.place({ cursor, height: 8, tracking: 'flexible', heightOf: () => 1, ...options });
    return viewport.lines.map(
      ({ row, isPinned }) => displayPath(row.keys()) + (isPinned ? '^' : ''),
    );
  }
  const numbers = Array.from({ length: 30 }, (_, at) => at);

  test('keeps a margin on both sides of the cursor, and fills the view at the end', () => {
    const root = opened(numbers);
    const viewport = new Viewport(root);
    const lastLines = [5, 6, 20, 17, 15, 29].map((index) =>
      place(viewport, root.child(index)).at(-1),
    );
    expect(lastLines).toEqual([6, 7, 21, 21, 20, 29].map((index) => `$[${index}]`));
  });

  test('puts a cursor that jumps up below the margin', () => {
    const root = opened(numbers);
    const viewport = new Viewport(root.child(20));
    expect(place(viewport, root.child(10)).indexOf('$[10]')).toBe(2);
  });

  test('centres the cursor if asked', () => {
    const root = opened(numbers);
    expect(place(new Viewport(root), root.child(10), { tracking: 'center' }).indexOf('$[10]')).toBe(
      3,
    );
  });

  test('pins the nearest ancestors, as many as the margin holds', () => {
    const root = opened({ a: { b: numbers } });
    const lines = place(new Viewport(root), root.child(0).child(0).child(20));
    expect(lines.slice(0, 3)).toEqual(['$.a^', '$.a.b^', '$.a.b[16]']);
  });

  test('cuts a wrapped row at the bottom', () => {
    const root = opened(numbers);
    const viewport = new Viewport(root);
    place(viewport, root, { heightOf: () => 3 });
    expect(viewport.lines.map(({ part }) => part)).toEqual([0, 1, 2, 0, 1, 2, 0, 1]);
  });

  test('counts as panned after a pan or a scroll, until it is reset', () => {
    const viewport = new Viewport(opened([]));
    const changes = [
      () => viewport.panBy(-1),
      () => viewport.panBy(1),
      () => viewport.resetPan(),
      () => viewport.noteScrolling(),
    ];
    expect(changes.map((change) => (change(), viewport.isPanned))).toEqual([
      false,
      true,
      false,
      true,
    ]);
  });
});

describe("a table's columns", () => {
  const named = (...names) => names.map((name) => ({ name, field: name.split('.') }));

  test('keep the cursor on its column, or else in its place', () => {
    const columns = new Columns();
    columns.replace(named('a', 'b', 'c'));
    columns.moveTo(9);
    const lists = [named('c', 'a', 'b'), named('x', 'c'), named('p', 'q', 'r'), named('z')];
    expect(lists.map((list) => (columns.replace(list), columns.current.name))).toEqual([...'ccqz']);
  });

  test('move to the column of a path, and stay if there is none', () => {
    const columns = new Columns();
    columns.replace(named('id', 'user.name', 'user.age', 'tags'));
    const paths = [['user', 'age'], ['user'], ['tags', '0'], ['other'], []];
    const cursors = paths.map(
      (path) => (columns.moveToKeys(path.map(propertyKey)), columns.cursor),
    );
    expect(cursors).toEqual([2, 1, 3, 3, 3]);
  });

  test('only grow wider', () => {
    const [columns, column] = [new Columns(), { name: 'a' }];
    expect([5, 3].map((width) => (columns.widen(column, width), columns.widthOf(column)))).toEqual([
      5, 5,
    ]);
  });
});
