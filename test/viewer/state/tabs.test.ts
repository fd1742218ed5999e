import { describe, expect, test } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { finish } from '#core/task.js';
import { labelKey } from '#core/tree/nodes.js';
import { displayPath } from '#core/tree/path.js';
import { addRows } from '#core/tree/expansion.js';
import { Row } from '#core/tree/row.js';
import { Query } from '#query/query.js';
import { valueNode } from '#sources/values/index.js';
import { ActiveSearch } from '#viewer/state/active-search.js';
import { LensView } from '#viewer/state/lens-view.js';
import { ListView } from '#viewer/state/list-view.js';
import { MAX_TABS, TabList } from '#viewer/state/tab-list.js';
import { group, sort, where } from '../../query/support.js';

describe('the tab list', () => {
  function listOf(...origins) {
    const list = new TabList(() => {});
    origins.forEach((origin, id) => list.add({ id, origin }));
    return list;
  }

  test('stays on the active tab when another closes, and goes left when that one does', () => {
    const list = listOf({}, {}, {}, {}, {});
    const tabs = [...list.all];
    list.show(tabs[3]);
    const active = [4, 0, 0, 3, 1].map((id) => (list.close(tabs[id]), list.active.id));
    expect(active).toEqual([3, 3, 3, 2, 2]);
  });

  test('closes a source with its last tab, and the oldest tab when full', () => {
    let closings = 0;
    const shared = { close: () => closings++ };
    const list = listOf(shared, shared, ...Array.from({ length: MAX_TABS - 1 }, () => ({})));
    expect([list.all[0].id, closings]).toEqual([1, 0]);
    list.close(list.all[0]);
    expect(closings).toBe(1);
  });
});

describe('the rows of a list view and of the tree', () => {
  const addRow = (row) => addRows(row, { origin: 'result', nodes: [valueNode(0, labelKey('c'))] });
  const pathOf = (row) => displayPath(row.keys());

  function viewWith(...steps) {
    const listRow = new Row(valueNode([{ n: 3 }, { n: 1 }, { n: 2 }, { n: 0 }]));
    addRow(listRow);
    const view = new ListView(listRow, Query.over(listRow.node));
    for (const step of steps) view.push(view.result.query.with(step));
    const { query, root } = view.result;
    finish(query.run());
    view.result.finishRun(query);
    addRow(root);
    addRow(root);
    return { view, listRow, root };
  }

  test('map onto each other, whatever rows were added to either', () => {
    const { view, listRow, root } = viewWith(where('$.n > 0'), sort('n'));
    const inTree = [0, 1, 2, 3, 4].map((index) => view.rowInTree(root.child(index)));
    expect(inTree.map(pathOf)).toEqual(['$', '$', '$[1]', '$[2]', '$[0]']);
    const inView = [0, 1, 2, 3, 4].map((index) => view.rowFor(listRow.child(index)));
    expect(inView.map((row) => (row === root ? 'root' : row.index))).toEqual([
      'root',
      4,
      2,
      3,
      'root',
    ]);
    expect(pathOf(view.rowInTree(root.child(2).child(0)))).toBe('$[1].n');
    expect(pathOf(view.rowFor(listRow.child(2).child(0)))).toBe('$[1].n');
  });

  test('map only as far as the record once columns are hidden, and not at all for groups', () => {
    const hidden = viewWith({ kind: 'columns', fields: [['n']] });
    expect(pathOf(hidden.view.rowInTree(hidden.root.child(3).child(0)))).toBe('$[1]');
    expect(pathOf(hidden.view.rowFor(hidden.listRow.child(2).child(0)))).toBe('$[1]');
    const { view, listRow, root } = viewWith(group('n'));
    expect(view.rowInTree(root.child(3))).toBe(listRow);
    expect(view.rowFor(listRow.child(2))).toBe(root);
  });
});

test('a search numbers its matches round the end, once all are counted', () => {
  const [row, other] = [1, 2].map((value) => new Row(valueNode(value)));
  const search = new ActiveSearch(new Pattern('1'), row, () => false);
  const tally = Object.assign(search.startCount(row), { total: 3, ordinal: 1 });
  expect(search.totalFrom(row)).toBeUndefined();
  tally.isComplete = true;
  expect([search.totalFrom(row), search.totalFrom(other), search.foundNothing]).toEqual([
    3,
    undefined,
    false,
  ]);
  expect([-1, 1, 1].map((direction) => (search.stepTo(row, direction, 1), tally.ordinal))).toEqual([
    3, 1, 2,
  ]);
  search.noteNoMatch();
  expect(search.foundNothing).toBe(true);
});

describe('the lens view', () => {
  const [row, lens] = [{ node: {}, count: 1 }, {}];
  const runOf = (given, state = 'open') => ({ lens: given, state, abandon() {} });
  const showing = (changes) => ({
    run: runOf(lens),
    row,
    rowNode: row.node,
    rowCount: 1,
    ...changes,
  });

  test.each([
    ['the same row and lens', {}, 5],
    ['another row', { row: { ...row } }, 0],
    ['another lens', { run: runOf({}) }, 0],
  ])('scrolls as it should for %s', (_name, changes, scroll) => {
    const view = new LensView(() => {});
    view.show(showing(), { keepsText: false });
    view.scrollTo(5);
    view.show(showing(changes), { keepsText: false });
    expect(view.scroll).toBe(scroll);
  });

  test('keeps the old text until the new is rendered', () => {
    const [view, old, fresh] = [new LensView(() => {}), showing(), showing()];
    view.show(old, { keepsText: false });
    view.show(fresh, { keepsText: true });
    expect(view.visibleRun).toBe(old.run);
    view.finishRendering(60_000);
    expect([view.visibleRun === fresh.run, view.isThrottled]).toEqual([true, true]);
  });

  test('is out of date when the row has a new node or size', () => {
    const view = new LensView(() => {});
    expect(view.isOutOfDate).toBe(false);
    const states = [{}, { rowNode: {} }, { rowCount: 2 }].map((changes) => {
      view.show(showing(changes), { keepsText: false });
      return view.isOutOfDate;
    });
    expect(states).toEqual([false, true, true]);
  });

  test.each([
    ['hidden', 'cancelled', false],
    ['hidden', 'done', true],
    ['full', 'cancelled', true],
  ])('when %s, keeps a run that is %s: %s', (mode, state, isKept) => {
    const view = new LensView(() => {});
    view.show(showing({ run: runOf(lens, state) }), { keepsText: false });
    view.setMode(mode);
    expect(view.showing !== undefined).toBe(isKept);
  });
});
