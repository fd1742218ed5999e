import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closedSpans } from '#core/tree/describe.js';
import { writeJson } from '#core/write/json.js';
import { mutated } from '../arbitraries.js';
import { childrenOf, firstLine, shown } from '../support.js';
import { parsed } from './support.js';

const json = (text) => [...writeJson(parsed('js', text).root, { indent: 0 })].join('');
const row = (node) => closedSpans(node, 200).reduce((all, { text }) => all + text, '');

const anything = fc.anything({
  withBigInt: true,
  withDate: true,
  withMap: true,
  withSet: true,
  withSparseArray: true,
  stringUnit: 'binary',
  key: fc.string().filter((key) => key !== '__proto__' && key !== 'constructor'),
  values: [
    fc.double({ min: -1e15, max: 1e15 }),
    fc.string({ unit: fc.constantFrom(...'\'"`\\\n ab${}\x1b\ud800é'), size: 'medium' }),
    fc.constantFrom(null, undefined, true, NaN, -Infinity, /[/]\/a/gi, Buffer.from('ab')),
  ],
});
const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null };
const layouts = fc.record({
  breakLength: fc.constantFrom(20, 80, Infinity),
  compact: fc.constantFrom(3, true, false),
  colors: fc.boolean(),
});

test('what util.inspect prints is read back as the same value', () => {
  const readsBack = (value, layout) => {
    const text = inspect([value], { ...WHOLE, ...layout });
    expect(inspect(parsed('js', text).root.value(), WHOLE)).toBe(inspect([value], WHOLE));
  };
  fc.assert(fc.property(anything, layouts, readsBack));
});

test('any text gives a tree that can be shown and written', () => {
  const tokens = fc.constantFrom(
    ...`{ } [ ] ( ) , : => ' " a 1 ... < > / Map Set OrderedDict defaultdict ISODate x=`.split(' '),
    ...[' ', '\n', '<2 empty items>', '<ref *1> ', '[Error: e] ', 'Error: e\n  at f', '[Object]'],
  );
  const soup = fc.array(tokens, { size: 'medium' }).map((all) => all.join(''));
  const opens = (content) => {
    const { root } = parsed('js', content.toString());
    root.value();
    expect(row(root)).not.toBe('');
    JSON.parse([...writeJson(root, { indent: 0 })].join('').replace(/NaN|Infinity/g, '0'));
  };
  fc.assert(fc.property(fc.oneof(soup, mutated(anything.map((each) => inspect(each)))), opens));
});

test('classes, collections and remarks keep their look', () => {
  class User {
    id = 1;
  }
  const value = [new User(), new Map([[1, 'a']]), new Set([1n]), new Date(0), undefined, User];
  value.push(value, Object.create(null), Promise.resolve(1), new Uint8Array(1), { a: { b: {} } });
  expect(childrenOf(parsed('js', inspect(value, { depth: 1 })).root).map(row)).toEqual([
    'User(1) {id: 1}',
    'Map(1) {1 => "a"}',
    'Set(1) {1n}',
    '1970-01-01T00:00:00.000Z',
    'undefined',
    '[class User]',
    '[Circular *1]',
    '[Object: null prototype] {}',
    expect.stringMatching(/^Promise.*1/),
    'Uint8Array(1) [0]',
    '(1) {a: [Object]}',
  ]);
});

test('what the printer left out stays marked, with a notice', () => {
  const text = inspect([1, 2, 3], { maxArrayLength: 1 });
  expect(json(text)).toBe('[1,"... 2 more items"]');
  expect(parsed('js', text).assumptions).toEqual([expect.stringMatching(/left parts out/)]);
});

test('an error keeps its message, stack, cause and fields', () => {
  const error = Object.assign(new TypeError('a\nb', { cause: new Error('c') }), { code: 7 });
  const [read, after] = parsed('js', inspect([error, 1])).root.value();
  expect([read.name, read.code, read['[cause]'].message, after]).toEqual(['TypeError', 7, 'c', 1]);
  expect([read.message, read['[cause]'].stack]).toEqual(['a\nb', error.cause.stack]);
});

test.each([
  [
    `{ _id: ObjectId('65f0'), at: ISODate("2024-03-04T10:00:00Z"), n: Long('9007199254740993') }`,
    '{"_id":"65f0","at":"2024-03-04T10:00:00Z","n":"9007199254740993"}',
  ],
  ['{ "t" : Timestamp({ t: 1, i: 2 }), "n" : NumberInt(3) }', '{"t":{"t":1,"i":2},"n":3}'],
  [
    "{1: (2,), (3, 4): {5}, 'a': set(), 'b': b'\\x00'}",
    '{"1":[2],"(3, 4)":[5],"a":[],"b":"\\u0000"}',
  ],
  ["[True, None, Decimal('1.10'), <Color.RED: 1>]", '[true,null,"1.10","<Color.RED: 1>"]'],
  ['[datetime.datetime(2024, 3, 4, 10, 0, 5, 60)]', '["2024-03-04T10:00:05.000060"]'],
  ['[(1+2j), re.compile("a", re.I|re.M)]', '["1+2j",["a","re.I|re.M"]]'],
  ["[ [String: ']'], /a/ { b: 1 } ]", '["[String: \']\']",{"b":1}]'],
  ["OrderedDict([('a', Point(x=1, y=2))])", '{"a":{"x":1,"y":2}}'],
  ["defaultdict(<class 'int'>, {'a': 'b '\n      'c'})", '{"a":"b c"}'],
  [
    "up\nuser: { a: 1 } saved\n[INFO] got [1] row\n[ 'b' ]",
    '["up","user:",{"a":1},"saved","[INFO] got [1] row",["b"]]',
  ],
  ['{ a: 1 }\n{\n  b: ?\n}\n{ c: 3 }', '[{"a":1},"{","  b: ?","}",{"c":3}]'],
  ['{ a: process.exit(1), __proto__: { b: `${c}` } }', '{"a":1,"__proto__":{"b":"${c}"}}'],
])('%s', (text, expected) => {
  expect(json(text)).toBe(expected);
});

test('a lone value that breaks off is damaged there', () => {
  const { root, fault } = parsed('js', '{\n  a: 1,\n  b: [ 2 3 ]\n}');
  expect(shown(root)).toBe('{"a":1,!}');
  expect(firstLine(fault)).toBe("expected ',' or ']' but found '3' at line 3, column 10");
});

test.each(['{"a":1 "b":2}', '[1,2', '{"a","b"}', '{"a":1}}', '{"a":01}', "'words'", '[INFO] up'])(
  '%s is not taken for printed values by a guess',
  (text) => {
    const { rejection, fault } = parsed('js', text, { isGuess: true });
    expect(rejection ?? fault).toBeDefined();
  },
);

test('an error of any class is read, wherever it stands', () => {
  class NotFound extends Error {}
  class lowerCase extends Error {}
  const errors = [
    Object.assign(new NotFound('no user'), { name: 'HttpError', status: 404 }),
    new NotFound(''),
    new NotFound('two\nlines'),
    new lowerCase('odd'),
  ];
  for (const error of errors) {
    error.stack = `${error.name}${error.message && ': '}${error.message}\n    at f (a.js:1:1)`;
    const [inList] = parsed('js', inspect([error, 1])).root.value();
    const { inObject } = parsed('js', inspect({ inObject: error, id: 1 })).root.value();
    for (const found of [inList, inObject]) {
      expect([found instanceof Error, found.message]).toEqual([true, error.message]);
    }
  }
  expect(parsed('js', '{ a: [NotFound: gone] }').root.value().a.message).toBe('gone');
});

test('NaN and Infinity are written as they were printed', () => {
  expect(json("{'a': nan, 'b': [-inf]}")).toBe('{"a":NaN,"b":[-Infinity]}');
});

test('bytes and strings that pprint wrapped are joined', () => {
  expect(json(`{'b': b'one '\n      b"it's", 's': 'one '\n      "it's"}`)).toBe(
    `{"b":"one it's","s":"one it's"}`,
  );
});

test.each([
  ['datetime.timezone(datetime.timedelta(days=-1, seconds=68400))', '-05:00'],
  ["datetime.timezone(datetime.timedelta(seconds=19800), 'IST')", '+05:30'],
  ["zoneinfo.ZoneInfo(key='Europe/Oslo')", '[Europe/Oslo]'],
  ["<DstTzInfo 'US/Eastern' EST-1 day, 19:00:00 STD>", '-05:00'],
  ["<DstTzInfo 'Europe/Oslo' CET+1:00:00 STD>", '+01:00'],
  ['tzoffset(None, -3600)', '-01:00'],
  ['TzInfo(+02:00)', '+02:00'],
  ['<UTC>', 'Z'],
])('a time in the zone %s', (zone, suffix) => {
  expect(json(`[datetime.datetime(2024, 3, 4, 5, 6, tzinfo=${zone})]`)).toBe(
    `["2024-03-04T05:06:00${suffix}"]`,
  );
});
