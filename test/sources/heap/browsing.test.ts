import { beforeAll, describe, expect, test } from 'vitest';
import { useSourceBundles } from '../../support/bundles.js';
import { OLDEST_AND_NEWEST } from '../../support/runtimes.js';
import { pasted } from '../../support/viewer.js';
import { snapshotOf, sourceOf, viewOf } from './snapshots.js';

useSourceBundles({ query: await import('#query/query-bundle.js') });

const PROGRAM = `
class Probe {
  #secret = { word: 'hush' };
  constructor(tail) {
    const captured = ['kept'], counter = tail.length;
    this.count = 7;
    this.joined = 'a string of two pieces, ' + tail;
    this.sliced = 'a text that is long enough to be sliced, not copied'.slice(3, 40);
    this.long = Buffer.alloc(5000, 'x').toString();
    this.hostile = '\\x1b[2J';
    this.isOpen = true;
    this.nothing = null;
    this.list = [1, 'one', 2, 3, { two: 'deux' }];
    this.map = new Map([['gone', {}], ['a', 'first'], [5, 'second'], ['c', 3]]);
    this.map.delete('gone');
    this.set = new Set(['member']);
    this.weak = new WeakMap([[this.set, 'noted']]);
    this.callback = function callback() { return [captured, counter]; };
    this.self = this;
  }
}
class Point { constructor(isFull) { this.x = 1; if (isFull) this.y = 2; } }
class Item { constructor(size) { this.label = 'item' + size; this.data = new Array(size).fill(0); } }
globalThis.probe = new Probe(String(process.argv.length));
globalThis.again = { probe };
globalThis.points = [new Point(true), new Point(false)];
globalThis.items = [300, 100, 200].map((size) => new Item(size));
globalThis.copies = Array.from({ length: 5000 }, () => ['repeated', 'text'].join(' '));`;

const search = (driver, text) => driver.press('/', pasted(text), '\r');

/** The rows under the cursor's, down to the next that is no deeper. */
function rowsUnder({ rows, viewer }) {
  const at = viewer.tab.shownRows.indexOf(viewer.tab.cursor);
  const { depth } = viewer.tab.cursor;
  const end = viewer.tab.shownRows.findIndex((row, index) => index > at && row.depth <= depth);
  return rows.slice(at + 1, end < 0 ? undefined : end).map((row) => row.replace(/^[ ▸▾]+/, ''));
}

describe.each(OLDEST_AND_NEWEST)('in a snapshot from Node %s', (version, node) => {
  let source;
  beforeAll(
    async () => (source = await sourceOf(await snapshotOf(`probe${version}.cjs`, PROGRAM, node))),
    60_000,
  );
  const onProbe = () => search(viewOf(source), '^Probe$').press('jlj');

  test('an object reads as it would live, and what the file lacks is unknown', () => {
    expect(rowsUnder(onProbe().press('l'))).toEqual([
      '#secret: Object {word: "hush"}',
      'count: unknown',
      'joined: "a string of two pieces, 2"',
      'sliced: unknown string',
      expect.stringMatching(/^long: 5\.0 kB "x+…/),
      'hostile: "\\u001b[2J"',
      'isOpen: true',
      'nothing: null',
      'list: Array(5) [?, "one", ?, Object]',
      'map: Map(≥3) {"a" => "first", ? => "second", "c" => ?}',
      'set: Set(≥1) {"member"}',
      'weak: WeakMap(≥1) {Set => "noted"}',
      `callback: ƒ callback() probe${version}.cjs:18`,
      expect.stringContaining('self: ↺'),
    ]);
  });

  test('a function opens to its variables, and @ adds what V8 has', () => {
    const driver = onProbe().press('l', '13j', 'l');
    expect(rowsUnder(driver).slice(0, 2)).toEqual([
      'captured: Array(1) ["kept"]',
      'counter: unknown',
    ]);
    expect(rowsUnder(driver.press('@'))).toContainEqual(expect.stringContaining('[[shared]]'));
  });

  test('a field of a sibling with more fields is not taken for its own', () => {
    const points = rowsUnder(search(viewOf(source), '^Point$').press('jl'));
    const previews = points.map((row) => row.slice(row.indexOf('Point')));
    expect(previews.sort()).toEqual(['Point {x: ?, y: ?}', 'Point {x: ?}']);
  });

  test('R adds the shortest path, and then all retainers', () => {
    const driver = onProbe().press('R');
    expect(rowsUnder(driver)[0]).toBe('kept by: globalThis.probe');
    const retainers = rowsUnder(driver.press('jjl')).join('\n');
    for (const text of ['.probe in global', '.probe in Object', '.self in Probe']) {
      expect(retainers).toContain(text);
    }
  });

  test('search finds properties, variables, and strings across their pieces', () => {
    const driver = viewOf(source);
    expect(rowsUnder(search(driver, '^(hostile|captured)$')).join('\n')).toMatch(
      /\.(hostile|captured) in 1 object\n.*\.(hostile|captured) in 1 object/,
    );
    expect(rowsUnder(search(driver, 'pieces, 2'))).toEqual(['0: "a string of two pieces, 2"']);
    expect(search(driver, 'no such text').text).toContain('nothing found');
  });

  test('instances are records, which sort in a table, and repeated strings are counted', async () => {
    const driver = search(viewOf(source), '^Item$').press('j#');
    expect(driver.text).toMatch(/retainedSize +label[^]*item300[^]*item200[^]*item100/);
    await driver.press('lll^').idle();
    expect(driver.text).toMatch(/item100[^]*item200[^]*item300/);
    expect(driver.source.root.children.at(3).value()[0]).toMatchObject({
      text: 'repeated text',
      count: 5000,
    });
  });

  test('a pick is a copy that ends, and opening everything stops at objects', () => {
    const driver = onProbe().press('l', '14j');
    const { self, map, joined } = driver.pick();
    expect([joined, map.get('a')]).toEqual(['a string of two pieces, 2', 'first']);
    expect(self.self.self).toBe('[Probe]');
    expect(viewOf(source).press('E').rows.length).toBeLessThan(20);
  });
});
