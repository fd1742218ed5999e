import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { labelled } from '#sources/values/labelled.js';
import { range, view } from '../support/viewer.js';

const closed = (value, options) =>
  view({ v: value }, { depth: 1, columns: 200, ...options }).rows[1].trim();

class User {
  name = 'ada';
}

describe('a closed row', () => {
  test.each([
    ['text', 'v: "text"'],
    [-0, 'v: -0'],
    [10n, 'v: 10n'],
    [undefined, 'v: undefined'],
    [Symbol('s'), 'v: Symbol(s)'],
    [{}, 'v: {}'],
    [[], 'v: []'],
    [new Map(), 'v: Map(0) {}'],
    [{ a: 1, 'b c': [2] }, '▸ v: (2) {a: 1, "b c": […]}'],
    [new User(), '▸ v: User(1) {name: "ada"}'],
    [Object.assign([1], { 2: 3 }), '▸ v: (3) [1, <empty>, 3]'],
    [new Array(2 ** 32 - 1), '▸ v: (4,294,967,295) [<4,294,967,295 empty items>]'],
    [new Map([[{ id: 1 }, 2]]), '▸ v: Map(1) {{…} => 2}'],
    [new Set([1]), '▸ v: Set(1) {1}'],
    [new Int16Array([-1]), '▸ v: Int16Array(1) [-1]'],
    [Buffer.from('hi'), '▸ v: Buffer(2) [68 69]'],
    [new DataView(new Uint8Array([1, 2]).buffer, 1), '▸ v: DataView(1) [02]'],
    [new ArrayBuffer(1), '▸ v: ArrayBuffer(1) [00]'],
    [new TypeError('bad'), '▸ v: TypeError: bad'],
    [new Date(0), 'v: 1970-01-01T00:00:00.000Z'],
    [new Date(NaN), 'v: Invalid Date'],
    [/a+/giu, 'v: /a+/giu'],
    [
      async function load(id, all) {
        return [id, all];
      },
      'v: async ƒ load(id, all)',
    ],
    [class Admin extends User {}, 'v: class Admin extends User'],
    [Object.assign(Object.create(null), { a: 1 }), '▸ v: Object: null prototype(1) {a: 1}'],
    [Object(5), 'v: Number 5'],
    [runInNewContext('new Map([[1, [new Date(0)]]])'), '▸ v: Map(1) {1 => […]}'],
    [runInNewContext('new RangeError("far")'), '▸ v: RangeError: far'],
    ['\x1b[2J\u202e\x9b\ud800', String.raw`v: "\u001b[2J\u202e\u009b\ud800"`],
    [labelled({ id: 1 }, ({ id }) => `user ${id}`), '▸ v: user 1'],
  ])('case %#', (value, expected) => {
    expect(closed(value)).toBe(expected);
  });

  test('clips keys and values with a mark', () => {
    const { rows } = view({ abcdef: 'uvwxyz' }, { keyClip: 3, valueClip: 4 });
    expect(rows[1].trim()).toBe('"abc…": "uvwx…');
  });

  test('never splits a surrogate pair when clipping', () => {
    expect(closed('a🔮b', { valueClip: 2 })).toBe('v: "a…');
  });
});

test('an error opens to its cause, and an AggregateError to its errors', () => {
  const cause = new Error('inner');
  const error = new AggregateError([new TypeError('one')], 'outer', { cause });
  expect(view(error, { at: '.cause' }).pick()).toBe(cause);
  expect(view(error, { at: '.errors[0]' }).pick()).toBe(error.errors[0]);
});

test('a cycle names the path that it points back to, and a shared value is no cycle', () => {
  const shared = { n: 1 };
  const value = { a: { shared }, shared };
  value.a.self = value.a;
  expect(view(value).rows).toEqual([
    '▾ Object(2)',
    '  ▾ a: Object(2)',
    '    ▾ shared: Object(1)',
    '        n: 1',
    '      self: ↺ $.a',
    '  ▾ shared: Object(1)',
    '      n: 1',
  ]);
});

test('a value starts fully open only if it fits', () => {
  expect(view({ a: range(19) }).rows).toHaveLength(21);
  expect(view({ a: range(20) }).rows).toHaveLength(2);
});

test('a live value that is too large for that shows two levels, if those fit', () => {
  const records = (count) => range(count).map((id) => ({ id, tags: range(30) }));
  expect(view(records(7)).rows).toHaveLength(1 + 7);
  expect(view(records(6)).rows).toHaveLength(1 + 6 * 3);
});

test('a labelled value or Map key is picked as the value itself', () => {
  const [key, value] = [{}, {}];
  const driver = view(new Map([[labelled(key, 'K'), labelled(value, 'V')]])).press('j');
  expect(driver.rows[1].trim()).toBe('K => V');
  expect(driver.pick()).toBe(value);
  expect(driver.press('<').pick()).toBe(key);
});

test('the status line has the path, type and position', () => {
  expect(view({ users: [1, new User(), 3] }, { at: '.users[1]' }).text).toMatch(
    /\$\.users\[1\] User · 2\/3/,
  );
});

test('an opener gives the type, preview and rows, and one that throws is reported', () => {
  const opener = {
    when: (value) => value instanceof User,
    type: () => 'Person',
    preview: (user) => user.name,
  };
  expect(closed(new User(), { openers: [{ ...opener, children: () => [1, 2] }] })).toBe(
    '▸ v: Person ada [1, 2]',
  );
  const broken = view({ a: 1 }, { openers: [{ when: () => JSON.parse('{') }] });
  expect(broken.message).toMatch(/openers\[0\]\.when threw SyntaxError/);
  expect(broken.rows).toEqual(['▾ Object(1)', '    a: 1']);
});

test('a string of 200 MB opens, and is searched to its end', () => {
  const driver = view({ text: `${'x'.repeat(200e6)}needle` });
  expect(driver.rows[1]).toMatch(/^ +text: "x+…$/);
  driver.viewer.receive(driver.send('/'));
  driver.press('\x1b[200~needle\x1b[201~\r');
  expect(driver.path).toBe('$.text');
});
