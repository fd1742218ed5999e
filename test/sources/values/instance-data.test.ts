// An instance's data is the same for a copy, a save, the table, Stats, Shape and a diff.
import { EventEmitter } from 'node:events';
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { diffNodes } from '#core/tree/diff.js';
import { WriteReport } from '#core/write/report.js';
import { writeAs } from '#query/output/write.js';
import { listStats } from '#query/summary/stats.js';
import { group, run, where } from '../../query/support.js';
import { range, view } from '../../support/viewer.js';
import { Account, countingClass, Money, USERS } from './classes.js';
import { childrenOf, nameOf, nodeOf, raw } from './nodes.js';
import { rowOf, savedAs } from './support.js';
import { shapeOf } from '#query/summary/shape-reader.js';

function written(value, format = 'jsonl') {
  const report = new WriteReport();
  const text = [...writeAs(format, nodeOf(value), report)].join('').trim();
  return [text, ...report.remarks];
}

const columnsOf = (driver) => driver.viewer.tab.list.result.columns.all.map(({ name }) => name);
const rowKeys = ({ viewer }) => childrenOf(viewer.tab.root.node).map(({ key }) => key.index);
const lensText = (value, name) =>
  view(value, { lenses: (all) => all.filter((lens) => lens.name === name) }).press(' ').text;

function groupCounts(values) {
  const query = run(nodeOf(values.map((v) => ({ v }))), group('v'));
  return range(query.node.children.count).map((index) => query.groupAt(index).count);
}

describe.each(Object.entries(USERS))('data from %s', (_name, User) => {
  const users = () => [new User(2, 'bob'), new User(1, 'ann')];

  test('is copied and saved', () => {
    const records = [
      { id: 2, name: 'bob' },
      { id: 1, name: 'ann' },
    ];
    expect(JSON.parse(view(users()).press('yy').copied[0])).toEqual(records);
    expect(written(users(), 'csv')[0]).toBe('id,name\n2,bob\n1,ann');
    expect(written(users()[0], 'yaml')[0]).toBe('id: 2\nname: bob');
  });

  test('gives the columns, which sort, group and filter', () => {
    const driver = view(users()).press('#');
    expect(columnsOf(driver)).toEqual(['id', 'name']);
    expect(rowKeys(driver.press('^'))).toEqual([1, 0]);
    expect(rowKeys(driver.press('&$.name === "bob"\r'))).toEqual([0]);
    expect(driver.press('ul%').text).toMatch(/bob +1 +50\.0%/);
  });

  test('is what a test in the tree reads', () => {
    expect(rowKeys(view(users()).press('&$.id < 2\r'))).toEqual([1]);
    const orders = users().map((owner) => ({ owner }));
    expect(rowKeys(view(orders).press('#&$.owner.id < 2\r'))).toEqual([1]);
  });

  test('is in Stats, Shape, a diff and the preview of its list', () => {
    const { fields } = finish(listStats(nodeOf(users()), () => {}));
    expect([...fields].map(([name, { distinct }]) => [name, distinct])).toEqual([
      ['id', 2],
      ['name', 2],
    ]);
    expect(lensText(users(), 'Shape')).toMatch(/id: number;\s+name: string;/);
    const diff = finish(diffNodes(nodeOf(new User(1, 'a')), nodeOf(new User(1, 'b'))));
    expect(childrenOf(diff).map(({ label }) => label)).toEqual(['"a" → "b"']);
    expect(rowOf(users())).toMatch(/^\(2\) \[User {#?id: 2, #?name: "bob"/);
  });

  test('is right for each record of a list that is read in batches, in any order', () => {
    const many = range(300).map((id) => ({ user: new User((id * 7) % 300, `u${id}`) }));
    const records = range(300).map((id) => ({ user: { id: (id * 7) % 300, name: `u${id}` } }));
    expect(savedAs(many)).toEqual(records);
    const sorted = view(many).press('#^').viewer.tab.root.node;
    const saved = JSON.parse([...writeAs('json', sorted)].join(''));
    expect(saved).toEqual(records.toSorted((a, b) => a.user.id - b.user.id));
  });

  test('is found by a search, and kept by a filter that is then copied', () => {
    expect(view(users()).press('/ann\r').path).toMatch(/^\$\[1\]/);
    expect(view(users()).press('&ann\ryy').copied[0]).toContain('ann');
  });
});

describe('an instance without fields', () => {
  const make = (members) => raw(`new (class A { ${members} })()`);

  test.each([
    ['#a = 1; get b() { return 2; } toJSON() { return [3]; }', '[3]', 'left out #a, b'],
    ['#a = 1; get b() { return 2; } toJSON() { return {}; }', '{"b":2}', 'left out #a'],
    ['#a = 1; toJSON() { return this; }', '{"a":1}'],
    ['#a = 1; toJSON() { throw 1; }', '{"a":1}', "A's toJSON threw"],
    ['#a = [{ b: 1 }]; toJSON() { return { a: [this.#a[0].b] }; }', '{"a":[1]}', 'left out #a'],
    ['#a = { b: 1, c: 2 }; get a() { return { b: 1 }; }', '{"a":{"b":1}}', 'left out #a'],
    ['get a() { return 1.1; } toJSON() { return { a: 1 }; }', '{"a":1}', 'left out a'],
    ['get a() { return 1; } toJSON() { return { a: 1 }; }', '{"a":1}'],
    ['#n = {}; get next() { return this.#n; }', '{"next":{}}'],
    ['#a = 1; toJSON() { return null; }', 'null', 'left out #a'],
    ['#a = 1; toJSON() { return this.#a; }', '1'],
    ['#a = 1; toJSON() { return ++this.#a; }', '{"a":1}', "A's toJSON was not run"],
    ['#a = 1; get a() { return "***"; }', '{"a":"***"}', 'left out #a'],
    ['#a = [1]; get a() { return [...this.#a]; }', '{"a":[1]}'],
    ['#a = 1; get a() { return 1; } get b() { throw 1; }', '{"a":1}', 'left out b'],
    ['#a = 1; get b() {}', '{"a":1}', 'left out b'],
    ['#a; get a() { return (this.#a ??= 1); }', '{}', 'left out a'],
    ['#a = 1; timeout;', '{"a":1}'],
    ['#a = 1; run = () => {};', '{"a":1}', 'left out run'],
    ['toString() { return "text"; }', '"text"'],
    ['', '{}'],
  ])('with %s is written as %s', (members, json, ...remarks) => {
    const expected = remarks.filter((each) => typeof each === 'string');
    expect(written([make(members)])).toEqual([json, ...expected]);
  });

  test.each([
    ['toJSON() { return { a: this.#a, b: this.#b }; }', { a: ['ann'] }],
    ['toJSON() { return { names: this.#a, b: this.#b }; }', { names: ['ann'] }],
    ['toJSON() { return this.#a; }', ['ann']],
    ['get a() { return this.#a; } get b() { return this.#b; }', { a: ['ann'] }],
    ['toJSON() { return { a: "***", b: this.#b }; }', { a: '***', b: 1 }, 'left out #a'],
    ['toJSON() { return this.#a.length; }', 2, 'left out #a'],
  ])('with %s is copied under a filter as %j', (members, data, ...remarks) => {
    const driver = view([make(`#a = ['ann', 'bob']; #b = 1; ${members}`)]).press('&ann\rgyy');
    expect(JSON.parse(driver.copied[0])).toEqual([data]);
    expect(driver.message.split('; ').slice(1)).toEqual(
      remarks.filter((each) => typeof each === 'string'),
    );
  });

  test('has its toJSON run once for Shape, however many paths lead to it', () => {
    const Row = raw(`class Row {
      static calls = 0;
      #friends = [];
      befriend(other) { this.#friends.push(other); }
      toJSON() { return Row.calls++, { friends: [...this.#friends] }; }
    }`);
    const rows = range(5).map(() => new Row());
    for (const row of rows) for (const other of rows) if (other !== row) row.befriend(other);
    const root = nodeOf(rows);
    root.reader.trusted.add(Row.prototype.toJSON);
    finish(shapeOf(root, () => {}));
    expect(Row.calls).toBeLessThanOrEqual(2 * rows.length);
  });

  test('keeps both of two private fields of one name', () => {
    const value = raw('new (class extends (class { #a = 1; }) { #a = 2; })()');
    expect(savedAs(value)).toEqual({ a: 1, '#a': 2 });
  });

  test('is tested by the fields that its table shows, through getters too', () => {
    const Order = raw(`class {
      #cents; #user;
      constructor(cents, user) { this.#cents = cents; this.#user = user; }
      get amount() { return this.#cents; }
      get user() { return this.#user; }
      toJSON() { return { amount: this.#cents / 100, user: this.#user }; }
    }`);
    const User = USERS['private fields'];
    const orders = [new Order(900, new User(1)), new Order(100, new User(2))];
    expect(rowKeys(view(orders).press('#&$.amount > 5\r'))).toEqual([0]);
    expect(rowKeys(view(orders).press('#&$.user.id > 1\r'))).toEqual([1]);
  });

  test('is a list for a query if its data is one', () => {
    const list = make('#items = [{ a: 1 }, { a: 2 }]; toJSON() { return this.#items; }');
    expect(run(nodeOf(list), where('$.a > 1')).node.value()).toEqual([{ a: 2 }]);
  });

  test('has its toJSON tried, however many others were refused before it', () => {
    const Lazy = raw(`class {
      #n;
      constructor(n) { this.#n = n; }
      toJSON() { return { json: this.#n < 70 ? this.#n++ : this.#n }; }
    }`);
    expect(savedAs(range(71).map((n) => new Lazy(n))).at(-1)).toEqual({ json: 70 });
  });

  test('has the tag of its class', () => {
    const tagged = (fields) => Object.assign(Object.create({ _tag: 'Some' }), fields);
    expect(written([tagged({})])).toEqual(['{"_tag":"Some"}']);
    expect(written([tagged({ value: 1 })])).toEqual(['{"value":1}', 'left out _tag']);
    expect(rowOf([tagged({ value: 1 })])).toBe('(1) [{_tag: "Some", …}]');
  });

  test('previews its getters if it has nothing else', () => {
    expect(rowOf(make('get a() { return 1; }'))).toBe('A(1) {a: 1}');
    expect(rowOf(make('#b = 2; get a() { return 1; }'))).toBe('A(2) {#b: 2}');
  });

  test('is written at any depth where its getters give stored instances', () => {
    const Link = raw(`class Link {
      #next;
      constructor(next) { this.#next = next; }
      get next() { return [this.#next]; }
      get made() { return new Date(0); }
    }`);
    const chain = range(10).reduce((next) => new Link(next), 'end');
    expect(written([chain])[0]).toContain('["end"]');
  });

  test.each([
    'get next() { return new A(); }',
    'get next() { return { all: [new A(), new A()] }; }',
    'toJSON() { return { next: new A() }; }',
  ])('ends, and says so, with %s', (members) => {
    const [text, remark] = written([make(members)]);
    expect([text.length < 1000, remark]).toEqual([true, 'the deepest values are [Too deep]']);
  });

  test('ends at a cycle through its data', () => {
    const value = make('toJSON() { return { self: this }; }');
    expect(savedAs(value)).toEqual({ self: '[Circular]' });
    expect(lensText(value, 'Shape')).toContain('circular');
  });
});

describe('an instance with fields', () => {
  const accounts = () => [new Account('bob', 2), new Account('ann', 1)];

  test('is saved as its fields, with a word on the rest', () => {
    const driver = view(accounts()[0]).press('yy');
    expect(JSON.parse(driver.copied[0])).toEqual({ owner: 'bob' });
    expect(driver.message).toMatch(/; left out #pin, initial$/);
    for (const format of ['json', 'jsonl', 'csv', 'yaml']) {
      expect(written(accounts(), format).slice(1)).toEqual(['left out #pin, initial']);
    }
  });

  test('has its private fields and getters as the last columns, and in Stats', () => {
    const driver = view(accounts()).press('#');
    expect(columnsOf(driver)).toEqual(['owner', '#pin', 'initial']);
    expect(rowKeys(driver.press('l^'))).toEqual([1, 0]);
    expect(rowKeys(driver.press('&\r'))).toHaveLength(1);
    const { fields } = finish(listStats(nodeOf(accounts()), () => {}));
    expect([...fields.keys()]).toEqual(['owner', '#pin', 'initial']);
  });
});

test('a scalar from toJSON is sorted, copied and compared as that scalar', () => {
  const orders = [900, 100, 500].map((cents) => ({ total: new Money(cents) }));
  expect(rowKeys(view(orders).press('#^'))).toEqual([1, 2, 0]);
  expect(view(new Money(5, '€')).press('yy').message).toMatch(/^Copied 5 .*; left out #currency$/);
  const diffOf = (a, b) => finish(diffNodes(nodeOf(a), nodeOf(b)));
  expect(diffOf(new Money(1), new Money(2)).label).toBe('1 → 2');
  expect(childrenOf(diffOf(new Money(1, '€'), new Money(1, '£'))).map(nameOf)).toEqual([
    '#currency',
  ]);
  expect(diffOf(new Money(1), new Money(1)).text()).toBe('no differences');
});

describe('groups', () => {
  const [Cat, Dog, Opaque] = ['Cat', 'Dog', 'Opaque'].map((name) => raw(`class ${name} {}`));
  const named = (Class) => Object.assign(new Class(), { name: 'a' });
  const withEffects = () => raw('({ n: 0, get next() { return ++this.n; } })');
  const Stateful = raw('class { kind = 1; get value() { return this.state; } }');
  const withState = (value) => Object.defineProperty(new Stateful(), 'state', { value });
  const [one, other] = [() => 1, Symbol('s')];

  test.each([
    ['data', () => new Money(1), () => new Money(2)],
    ['a private field that the data lacks', () => new Money(1, '€'), () => new Money(1, '£')],
    ['a private field beside public ones', () => new Account('a', 1), () => new Account('a', 2)],
    ['a getter of state that has no row', () => withState(1), () => withState(2)],
    ['their class', () => named(Cat), () => named(Dog)],
    ['being a Map', () => ({ a: 1 }), () => new Map([['a', 1]])],
    ['a key of a Map', () => new Map([[1, 1]]), () => new Map([['1', 1]])],
    ['undefined', () => ({}), () => ({ a: undefined })],
    ['NaN', () => [null], () => [NaN]],
    ['a bigint', () => [1], () => [1n]],
    ['a function', () => [one], () => [Math.max]],
    ['a symbol', () => [other], () => [Symbol.for('s')]],
    ['a date', () => [new Date(0)], () => [new Date(0).toJSON()]],
    ['what a promise holds', () => Promise.resolve(1), () => Promise.resolve(2)],
  ])('tell values apart by %s', (_name, make, makeOther) => {
    expect(groupCounts([make(), makeOther(), make()])).toEqual([2, 1]);
  });

  test.each([
    ['shows nothing', () => new Opaque()],
    ['has a getter that was not run', withEffects],
    ['is very large', () => range(6000)],
    ['has very long text', () => ['x'.repeat(70_000)]],
  ])('take a value that %s as equal only to itself', (_name, make) => {
    const value = make();
    expect(groupCounts([value, make(), value])).toEqual([2, 1]);
  });

  test('take an object with no prototype as a plain one', () => {
    expect(groupCounts([{ a: 1 }, Object.assign(Object.create(null), { a: 1 })])).toEqual([2]);
  });

  test('compare a dense graph by its content', () => {
    function circle(lastId) {
      const users = [...range(11), lastId].map((id) => ({ id, friends: [] }));
      for (const user of users) user.friends = users.filter((other) => other !== user);
      return users[0];
    }
    expect(groupCounts([circle(11), circle(12), circle(11)])).toEqual([2, 1]);
  });

  test('take equal cycles as equal, and open to their records', () => {
    const cycle = () => raw('(() => { const a = {}; a.self = a; return a; })()');
    expect(groupCounts([cycle(), cycle()])).toEqual([2]);
    const orders = ['€', '£', '€'].map((currency) => ({ total: new Money(1, currency) }));
    expect(rowKeys(view(orders).press('#%l'))).toEqual([0, 2]);
  });
});

describe('a description that may have effects', () => {
  test('is named on the row and in a copy, and never runs by itself', () => {
    const Row = countingClass();
    const driver = view([new Row('ann'), new Row('bob')]).press('/bob\r');
    expect(driver.message).toContain('Not searched: descriptions with effects');
    expect(driver.rows[1]).toContain('‹( runs toJSON›');
    expect(driver.press('yy').message).toContain("Row's toJSON was not run");
    driver.press('#^%');
    expect(Row.calls).toBe(0);
  });

  test('is used for its whole class after (, in that tab only', () => {
    const [Row, Other] = [countingClass(), countingClass()];
    const rows = [new Row('ann'), new Row('bob'), new Other('cy')];
    const driver = view(rows).press('j(');
    expect(driver.message).toContain('now describes itself');
    expect(driver.press('/bob\r').path).toBe('$[1] › [[Data]].name');
    expect(JSON.parse(driver.press('gyy').copied[0])).toEqual([
      { name: 'ann' },
      { name: 'bob' },
      {},
    ]);
    expect(savedAs(rows)).toEqual([{}, {}, {}]);
    expect(Other.calls).toBe(0);
  });

  test('is named on an emitter too', () => {
    const Graph = raw('(Base) => class Graph extends Base { toString() { return this.n++; } }');
    expect(rowOf(new (Graph(EventEmitter))())).toContain('‹( runs toString›');
  });

  test('is not trusted by ( on a row that does not offer it', () => {
    const driver = view(new Money(1)).press('(');
    expect(driver.viewer.tab.reader.trusted.size).toBe(0);
  });
});
