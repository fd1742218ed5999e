import { expect, test } from 'vitest';
import { parsed } from './support.js';

const nodeOf = (text) => parsed('js', `[ ${text} ]`).root.children.at(0);

test.each([
  ['datetime.date(2024, 3, 4)', '2024-03-04'],
  ['datetime.datetime(2024, 3, 4, 5, 6, tzinfo=datetime.timezone.utc)', '2024-03-04T05:06:00Z'],
  ['datetime.datetime(2024, 3, 4, 5, 6, 7, 8)', '2024-03-04T05:06:07.000008'],
  ['datetime.date(2024, 3)', [2024, 3]],
  ['datetime.date(1, 2, 3, 4, 5, 6, 7, 8)', [1, 2, 3, 4, 5, 6, 7, 8]],
  ['set()', new Set()],
  ['Point()', 'Point()'],
  ['Point(1, y=2)', { 0: 1, y: 2 }],
  ["OrderedDict([('a', 1)])", { a: 1 }],
  ["OrderedDict([('a', 1, 2)])", [['a', 1, 2]]],
  ["OrderedDict([('a',)])", [['a']]],
  ['OrderedDict([([], 1)])', [[[], 1]]],
  ["OrderedDict({'a': 1})", { a: 1 }],
  ["deque([('a', 1)])", [['a', 1]]],
  ["defaultdict(list, {'a': 1})", { a: 1 }],
  ["defaultdict(1, {'a': 1}, 2)", [1, { a: 1 }, 2]],
  ["Pair(1, {'a': 1})", [1, { a: 1 }]],
  ['Outer(Inner(a=1))', [{ a: 1 }]],
  ["ISODate('2024-03-04')", new Date('2024-03-04')],
  ['ISODate(5)', 5],
  ["ObjectId('2024')", '2024'],
])('%s', (text, value) => {
  expect(nodeOf(text).value()).toEqual(value);
});

test('only a string of bytes keeps its prefix', () => {
  expect(["b'a'", "u'a'"].map((text) => nodeOf(text).label)).toEqual(["b'a'", undefined]);
});

test('an error may have any class name', () => {
  const { kind, type, text } = nodeOf('Timeout: too slow\n    at run (a.js:1:1)\n');
  expect([kind, type, text()]).toEqual(['error', 'Timeout', 'too slow']);
});
