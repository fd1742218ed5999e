// What a closed row tells of a list, and which list `#` opens.
import { expect, test } from 'vitest';
import { plainText } from '#core/text/spans.js';
import { closedSpans } from '#core/tree/describe.js';
import { displayPath } from '#core/tree/path.js';
import { read } from '../sources/files/support.js';
import { nodeOf } from '../sources/values/nodes.js';
import { range, view } from '../support/viewer.js';

const previewOf = (node) => plainText(closedSpans(node, 200));

test.each([
  [[{ at: 1, id: 7, name: 'ann', title: 'Dr' }], '(1) [{id: 7, name: "ann", …}]'],
  [[{ Type: 'a' }, { _id: 2 }], '(2) [{Type: "a"}, {_id: 2}]'],
  [[{ tags: [], x: 1, y: 2 }], '(1) [{x: 1, …}]'],
  [[{ name: { first: 'a' }, kind: null, ok: true }], '(1) [{ok: true, …}]'],
  [[{ a: {} }, {}, [1]], '(3) [{…}, {}, […]]'],
  [{ user: { id: 1 } }, '(1) {user: {…}}'],
])('%j reads %s, live and in a file', async (value, preview) => {
  expect(previewOf(nodeOf(value))).toBe(preview);
  expect(previewOf((await read('a.json', JSON.stringify(value))).root)).toBe(preview);
});

test('instances keep their class or their own text, in a Map and a Set too', () => {
  class User {
    id = 1;
    age = 2;
  }
  const described = Object.create({ toString: () => 'none()' });
  expect(previewOf(nodeOf(new Set([new User(), described])))).toBe(
    'Set(2) {User {id: 1, …}, none()}',
  );
  expect(previewOf(nodeOf(new Map([['a', new User()]])))).toBe('Map(1) {"a" => User {id: 1, …}}');
});

const records = (count) => range(count).map((id) => ({ id }));
const named = (count) => Object.fromEntries(records(count).map((each) => [`k${each.id}`, each]));

test.each([
  ['the longest', { a: records(1), b: records(2) }, '$.b'],
  ['none that is empty', { errors: [], program: { body: records(1) } }, '$.program.body'],
  ['an array before an object', { source: named(30), nodes: records(1) }, '$.nodes'],
  ['records before numbers', { ids: range(9), data: { rows: records(1) } }, '$.data.rows'],
  [
    'a long list of numbers before a short one of records',
    { n: range(10), errors: records(1) },
    '$.n',
  ],
  ['many named records before a deeper array', { a: { b: records(1) }, all: named(10) }, '$.all'],
  ['numbers before a few named objects', { loc: named(2), ids: range(1) }, '$.ids'],
  ['a few named objects, if that is all', { loc: named(2) }, '$.loc'],
  ['nothing that lies too deep', { a: { b: { c: { d: records(1) } } } }, undefined],
  ['nothing, if all are empty', { errors: [] }, undefined],
])('# opens %s', (_name, value, path) => {
  const { list } = view({ n: 1, ...value }).press('#').viewer.tab;
  expect(list && displayPath(list.listRow.keys())).toBe(path);
});

const cities = () => ['Oslo', 'Rome', 'Oslo'].map((city) => ({ city }));

test.each([
  ['a property', Object.assign(cities(), { columns: ['city'] })],
  ["a proxy's slots", new Proxy(cities(), {})],
])('%s is no record of a table, and no part of a percentage', (_name, list) => {
  const driver = view(list).press('#');
  expect(driver.viewer.tab.root.count).toBe(3);
  expect(driver.press('%').text).toMatch(/Oslo +2 +66\.7%/);
});
