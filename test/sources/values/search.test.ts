// A search of live values skips rows by an index. It must find what a visit to every row finds.
import { EventEmitter } from 'node:events';
import { Session } from 'node:inspector';
import fc from 'fast-check';
import { describe, expect, test, vi, onTestFinished } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { matching, patternTest } from '#core/search/search.js';
import { Walker } from '#core/search/walk.js';
import { displayPath } from '#core/tree/path.js';
import { Row } from '#core/tree/row.js';
import { labelled } from '#sources/values/labelled.js';
import { NO_SEEKERS, PatternSeekers } from '#viewer/state/seekers.js';
import { pasted, range, view } from '../../support/viewer.js';
import { Account, Money, USERS } from './classes.js';
import { nodeOf, raw } from './nodes.js';

function matchingRows(value, text, isIndexed, settings?) {
  const pattern = new Pattern(text);
  const { seekerOf } = isIndexed ? new PatternSeekers(pattern) : NO_SEEKERS;
  const rows = new Walker(seekerOf, () => false).rows(new Row(nodeOf(value, settings)), 1);
  return [...matching(rows, patternTest(pattern), '')].filter((item) => item instanceof Row);
}

const pathsOf = (...args) => matchingRows(...args).map((row) => displayPath(row.keys()));
const search = (value, text, options?) => view(value, options).press(`/${pasted(text)}\r`);
const instance = (members) => (value) =>
  new (raw(`class Box { #value; constructor(value) { this.#value = value; } ${members} }`))(value);

/** Ways to hold a value, which the index reads differently. */
const HOLDERS = {
  field: (value) => ({ n: 1, value }),
  element: (value) => [0, value],
  'long array': (value) => [...range(3000), value],
  'sparse array': (value) => Object.assign([], { 4_000_000_000: value }),
  'property of an array': (value) => Object.assign([1], { value }),
  'typed array': (value) => Object.assign(new Float32Array(2), { value }),
  Map: (value) => new Map([[1, value]]),
  Set: (value) => new Set([value]),
  symbol: (value) => ({ [Symbol('s')]: value }),
  'null prototype': (value) => Object.assign(Object.create(null), { value }),
  'own getter': raw('(value) => ({ get value() { return value; } })'),
  'getter that copies': raw('(value) => new (class { get all() { return [{ value }]; } })()'),
  'getter that throws': raw('(value) => new (class { n = 1; get bad() { throw value; } })()'),
  'private field': instance(''),
  'private field of two classes': (value) =>
    new (raw('class extends (class { #a = 1; }) { #a; constructor(a) { super(); this.#a = a; } }'))(
      value,
    ),
  toJSON: raw('(value) => new (class { toJSON() { return { value }; } })()'),
  promise: (value) => Promise.resolve({ value }),
  proxy: (value) => new Proxy({ value }, {}),
  error: (value) => Object.assign(new Error('no'), { stack: '', value }),
  function: (value) => Object.assign(() => {}, { value }),
  emitter: (value) => Object.assign(new EventEmitter(), { value }),
  label: (value) => labelled({ value }, 'label'),
};

test('the getters of an object without a match are not proved to count its rows', () => {
  const getters = range(6).map((n) => `get g${n}() { return this.n++; }`);
  const root = new Row(nodeOf({ closed: raw(`({ n: 0, ${getters.join()} })`) }));
  const counted = vi.spyOn(root.child(0), 'count', 'get');
  const walker = new Walker(new PatternSeekers(new Pattern('zebra')).seekerOf, () => false);
  const rows = [...walker.rows(root.child(0), 1)].filter((item) => item instanceof Row);
  expect([rows, counted.mock.calls]).toEqual([[], []]);
});

test('an object that is a key of a WeakMap is found', () => {
  const key = new Date(0);
  expect(pathsOf({ a: { b: new WeakMap([[key, 1]]) }, n: 1 }, '1970', true)).toHaveLength(1);
});

test('a getter with effects is reported on an object that is read as rows too', () => {
  const value = raw(
    'Object.defineProperty(new Error("x"), "next", { enumerable: true, get() { return ++globalThis.n; } })',
  );
  expect(search({ a: { value } }, 'zebra', { depth: 1 }).message).toContain('getters with effects');
});

test('what a trusted class says of itself is found in a closed row', () => {
  const box = instance('toString() { globalThis.calls = 1; return "zeb" + this.#value; }');
  const first = box('u');
  const value = { first, deep: { other: new first.constructor('ra') } };
  const driver = view(value, { depth: 1 }).press('j(', `/${pasted('zebra')}\r`);
  expect(driver.path).toBe('$.deep.other');
});

test('the gaps of arrays are found', () => {
  const value = { a: { short: Object.assign([], { 1: 0 }), long: Object.assign([], { 500: 0 }) } };
  expect(pathsOf(value, 'empty', true)).toEqual(['$.a.short[0]', '$.a.long[0]']);
});

test.each(Object.entries(HOLDERS))('a text is found through a %s', (_name, hold) => {
  const value = { other: hold('other'), deep: { held: hold('zebra') } };
  const found = pathsOf(value, 'zebra', true);
  expect(found[0]).toContain('$.deep.held');
  if (!Array.isArray(value.other)) expect(found).toEqual(pathsOf(value, 'zebra', false));
});

test.each([
  ['a key', 'own', { owner: 1 }],
  ['a number', '123', [1234]],
  ['a class', 'Account', new Account('a', 1)],
  ['the name of a private field', '#pin', new Account('a', 1)],
  ['the name of a getter', 'initial', new Account('a', 1)],
  ['a description', '€9', instance('toString() { return "€" + this.#value; }')(9)],
  ['a description of several lines', 'a b', instance('toString() { return "a\\n b"; }')(1)],
  [
    'a tag of the class',
    'Some',
    Object.create({ _tag: 'Some' }, { n: { value: 1, enumerable: true } }),
  ],
  ['a key of a Map', 'zeb', new Map([['zebra', 1]])],
  ['an object that is a key of a Map', '1970', new Map([[new Date(0), 1]])],
  ['a date', '1970', new Date(0)],
  ['a URL', 'a.test/', new URL('http://a.test/')],
  ['bytes that are text', 'zebra', Buffer.from('a zebra')],
  ['a byte', '^2\\d\\d$', Buffer.of(1, 200)],
  ['a number in a typed array', '1.5', new Float32Array([1, 1.5])],
  ['a pattern with no fixed text', '^\\d{4}$', { n: 1234 }],
  ['a row as it is shown', 'name: "ann"', { name: 'ann' }],
  ['only punctuation', '"', ['a']],
  ['text under colour codes', 'ab', ['a\x1b[1mb']],
  ['decomposed text', 'é', ['e\u0301']],
])('%s is found', (_name, text, value) => {
  const found = pathsOf({ a: { b: value } }, text, true);
  expect(found).not.toEqual([]);
  expect(found).toEqual(pathsOf({ a: { b: value } }, text, false));
});

test("what the user's opener shows is found", () => {
  const openers = [{ when: (value) => value.code === 7, preview: () => 'zebra' }];
  expect(pathsOf({ a: [{ code: 1 }, { code: 7 }] }, 'zebra', true, { openers })).toEqual([
    '$.a[1]',
  ]);
});

test('a shared object matches in each row that shows it, and its fields at the nearest place', () => {
  const [price, owner] = [new Money(900), { name: 'zebra' }];
  const value = { orders: range(3).map(() => ({ price, owner })), owner };
  expect(pathsOf(value, '^900$', true).filter((path) => path.endsWith('price'))).toHaveLength(3);
  expect(pathsOf(value, 'zebra', true)).toEqual(['$.owner.name']);
});

test('in any graph, every matching text is found once and n visits them all', () => {
  const kinds = ['field', 'element', 'Map', 'Set', 'private field', 'symbol', 'function'];
  const link = fc.tuple(fc.nat(11), fc.nat(11), fc.constantFrom(...kinds));
  fc.assert(
    fc.property(fc.array(link, { maxLength: 25 }), fc.uniqueArray(fc.nat(11)), (links, marked) => {
      const objects = range(12).map((id) => ({ word: marked.includes(id) ? `zebra${id}` : 'no' }));
      links.forEach(
        ([from, to, kind], at) => (objects[from][`to${at}`] = HOLDERS[kind](objects[to])),
      );
      const words = (isIndexed) =>
        matchingRows(objects[0], 'zebra', isIndexed)
          .map(({ node }) => node.text())
          .sort();
      const expected = words(false);
      expect(words(true)).toEqual(expected);

      const driver = view(objects[0], { depth: 3 }).press('G/', pasted('zebra'), '\r');
      const visited = expected.map(() => driver.press('n').viewer.tab.cursor.node.text());
      expect([visited.sort(), driver.viewer.tab.search.tally.total]).toEqual([
        expected,
        expected.length,
      ]);
    }),
    { numRuns: 40 },
  );
});

describe('a long list of instances', () => {
  const names = range(1300).map((id) => (id % 600 === 599 ? 'zebra' : `u${id}`));

  test.each(Object.entries(USERS))(
    'with %s is searched in the tree and the table',
    (_name, User) => {
      const users = names.map((name, id) => new User(id, name));
      // On a busy machine the getters seem slow, and are left for `n`.
      const withGetters = (driver) =>
        /slow getters/.test(driver.message) ? driver.press('n') : driver;
      const driver = withGetters(search(users, 'zebra'));
      expect(driver.path).toMatch(/^\$\[599\]/);
      expect(driver.press('N').path).toMatch(/^\$\[1199\]/);
      expect(withGetters(driver.press('g#/', pasted('zebra'), '\r')).path).toBe('$[599]');
    },
  );

  test('needs few calls to the inspector, even with some getters that have effects', () => {
    const Lazy = raw(`class {
      #name;
      constructor(name, isLazy) { this.isLazy = isLazy; this.#name = name; }
      get shout() { return this.isLazy ? (this.calls = 1) : this.#name + '!'; }
    }`);
    const list = names.map((name, id) => new Lazy(name, id % 1000 === 398));
    const post = vi.spyOn(Session.prototype, 'post');
    expect(pathsOf(list, 'zebra!', true)).toEqual(['$[599].shout', '$[1199].shout']);
    const calls = post.mock.calls.length;
    post.mockRestore();
    expect(calls).toBeLessThan(names.length);
    expect(list.some((each) => 'calls' in each)).toBe(false);
  });
});

describe('getters that are slow in all', () => {
  const Slow = raw(`class {
    constructor(id) { this.id = id; }
    get word() { return String(this.id === 1500 ? ['ze', 'bra'].join('') : this.id); }
  }`);
  const list = () => range(3000).map((id) => new Slow(id));

  /** Each reading of the clock finds it later, so that every batch of proofs seems slow. */
  function slowDown() {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 0.3));
    const post = Session.prototype.post;
    const spy = vi.spyOn(Session.prototype, 'post').mockImplementation(function (...args) {
      if (args[1]?.throwOnSideEffect) now += 30;
      return post.apply(this, args);
    });
    const restore = () => [clock, spy].forEach((each) => each.mockRestore());
    onTestFinished(restore);
    return restore;
  }

  test('are left out with a word, until n asks for them', () => {
    const restore = slowDown();
    const driver = search(list(), 'zebra');
    expect(driver.message).toMatch(
      /^No match for \/zebra\. Not searched: [\d,]+ slow getters \(press n\)/,
    );
    restore();
    expect(driver.press('n').path).toBe('$[1500].word');
  });

  test('leave the count open', () => {
    slowDown();
    expect(search({ name: 'zebra', list: list() }, 'zebra').text).toContain('/zebra 1/1+');
  });
});

describe('no match', () => {
  test.each([
    [{ a: [1] }, ''],
    [{ getState() {} }, 'closures (press @)'],
    [raw('({ n: 0, get next() { return ++this.n; } })'), 'getters with effects (→)'],
    [
      Object.assign(() => {}, { a: raw('({ get b() { globalThis.x = 1; } })') }),
      'closures (press @), getters with effects (→)',
    ],
    [new Map([[{ a: 'zebra' }, 1]]), 'inside Map keys (< t)'],
    ...[
      '#n; toString() { return "a".repeat(10_000) + "ze" + "bra"; }',
      `#n; toJSON() { return [${'1,'.repeat(100)} "zebra"]; }`,
      `#n; toJSON() { return [${'[],'.repeat(50)} ["ze" + "bra"]]; }`,
      'toString() { return "a".repeat(10_000) + "ze" + "bra"; }',
    ].map((members) => [
      raw(`new (class { ${members} })()`),
      'the rest of long descriptions (key "(")',
    ]),
    [raw('new (class A { n = 1; get next() { return new A(); } })()'), 'the deepest rows (t)'],
  ])('says what was not searched: %#', (value, gaps) => {
    const tail = gaps && `. Not searched: ${gaps}`;
    expect(search({ value }, 'zebra').message).toBe(`No match for /zebra${tail}`);
    expect(view({ value }).press('&zebra\r').message).toBe(`No row matches zebra${tail}`);
  });

  test('becomes a match once ( has added a long description', () => {
    const json = `[${'1,'.repeat(100)} "zebra"]`;
    const driver = view({ value: raw(`new (class { #n; toJSON() { return ${json}; } })()`) });
    expect(driver.press(`j(/${pasted('zebra')}\r`).path).toMatch(/\[100]$/);
  });

  test('is not the answer for a nested name in what toJSON gives', () => {
    const value = raw('new (class { #n; toJSON() { return { a: { zebra: 1 } }; } })()');
    expect(search({ n: 1, value }, 'zebra').path).toBe('$.value');
  });

  test.each([
    'new Set(["ze" + "bra"])',
    '{ a: new Map([[1, "ze" + "bra"]]) }',
    '[new (class { name = "ze" + "bra"; })()]',
  ])('is not the answer where toJSON gives %s', (json) => {
    const value = raw(`new (class { #n; toJSON() { return ${json}; } })()`);
    expect(search({ n: 1, value }, 'zebra').path).toBe('$.value');
  });

  test('becomes a match once @ has added the closure', () => {
    const store = raw('((state) => ({ getState: () => state }))({ name: "ze" + "bra" })');
    const driver = search({ store }, 'zebra').press(':.store.getState\r@g/', pasted('zebra'), '\r');
    expect(driver.path).toMatch(/Closure.*\.state\.name$/);
  });
});

test('a pure getter is not given up with other getters of its name', () => {
  const impure = range(10).map(raw('() => ({ get value() { return ++this.n; } })'));
  const pure = raw('({ get value() { return "ze" + "bra"; } })');
  expect(pathsOf([...impure, pure, ...impure], 'zebra', true)).toEqual(['$[10].value']);
});

test.each([[0], [1]])('an object that only inherits from Map does not hide real ones: %i', (at) => {
  const list = [new Map([[1, { x: 'zebra' }]])].toSpliced(at, 0, Object.create(Map.prototype));
  expect(pathsOf(list, 'zebra', true)).toHaveLength(1);
});

test('text that only toJSON computes is found in its row', () => {
  const box = instance(
    'toJSON() { return { word: { all: [this.#value + "bra"] }, value: this.#value }; }',
  );
  expect(pathsOf({ a: [box('ze')] }, 'zebra', true)).toEqual(['$.a[0]']);
  expect(pathsOf({ a: [box('ze')] }, '^ze$', true)).toEqual(['$.a[0].#value']);
});

test('a row on the screen is found though the program has changed its value', () => {
  const value = { a: { b: 'zebra' } };
  const driver = view(value);
  value.a.b = 'other';
  expect(driver.press('&zebra\r').viewer.tab.filter.matches).toBe(1);
});

test('a filter sees new values after a refresh', () => {
  const list = [{ name: 'zebra' }, { name: 'no' }];
  const driver = view(list).press('&zebra\r');
  list[1].name = 'zebra';
  expect(driver.press('r').viewer.tab.filter.matches).toBe(2);
});

test('the count is at least 1 while the cursor is on a match', () => {
  const driver = search({ a: 'zebra' }, 'zebra');
  driver.viewer.tab.search.startCount(undefined);
  expect(driver.run().text).toContain('/zebra 1+ found');
});
