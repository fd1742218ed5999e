// Shared objects are repeated, unless that would blow the output up.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { WriteReport } from '#core/write/report.js';
import { writeAs } from '#query/output/write.js';
import { nodeOf, raw } from '../../sources/values/nodes.js';
import { range, view } from '../../support/viewer.js';

const REMARK = 'repeats are written as [Same as PATH]';

function written(value, format = 'json') {
  const report = new WriteReport();
  const text = [...writeAs(format, nodeOf(value), report)].join('');
  return { text, remarks: report.remarks };
}

function friends(count, make = (id) => ({ id })) {
  const users = range(count).map(make);
  for (const user of users) user.friends = users.filter((other) => other !== user);
  return users;
}

/** The parsed output, with each reference replaced by what its path leads to. */
function resolved(root) {
  const containers = [root];
  const references = [];
  for (const container of containers) {
    for (const [key, value] of Object.entries(container)) {
      const path = typeof value === 'string' && /^\[Same as (.*)\]$/.exec(value)?.[1];
      if (path) references.push([container, key, new Function('$', `return ${path}`)(root)]);
      else if (typeof value === 'object') containers.push(value);
    }
  }
  for (const [container, key, target] of references) container[key] = target;
  return root;
}

/** Walks both graphs once, which `toEqual` would not do. */
function expectSameGraph(actual, expected) {
  const pairs = new Map([[actual, expected]]);
  for (const [one, other] of pairs) {
    const scalars = (object) =>
      JSON.stringify(object, (key, each) => (key && typeof each === 'object' ? 0 : each));
    expect(scalars(one)).toBe(scalars(other));
    for (const [key, value] of Object.entries(one)) {
      if (typeof value === 'object') pairs.set(value, other[key]);
    }
  }
}

describe('twelve friends', () => {
  test.each([
    ['json', JSON.parse],
    ['yaml', parse],
    [
      'jsonl',
      (text) =>
        text
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line)),
    ],
  ])('are small as %s, and every reference leads to the right one', (format, parseText) => {
    const users = friends(12);
    const { text, remarks } = written(users, format);
    expect([text.length < 10_000, remarks]).toEqual([true, [REMARK]]);
    expectSameGraph(resolved(parseText(text)), users);
  });

  test('are a row each in CSV', () => {
    const { text, remarks } = written(friends(12), 'csv');
    expect(
      text
        .trim()
        .split('\n')
        .map((line) => line.split(',')[0]),
    ).toEqual(['id', ...range(12).map(String)]);
    expect([text.length < 10_000, remarks]).toEqual([true, [REMARK]]);
  });

  test('end in a copy, in ! and in the lenses, which all say how', async () => {
    const driver = view(friends(12), { rows: 30 });
    expect(driver.press('yy').message).toContain(REMARK);
    expect((await driver.press('!wc -c\r').idle()).message).toBe(`Piped as JSON; ${REMARK}`);
    for (const name of ['JSON', 'YAML', 'JSONL', 'CSV']) {
      const lenses = (all) => all.filter((lens) => lens.name === name);
      const paged = view(friends(12), { lenses }).press('p');
      expect([paged.opened[0].length < 10_000, paged.message]).toEqual([
        true,
        `Opened the pager; ${REMARK}`,
      ]);
    }
  });

  test('end behind a getter', () => {
    const holder = raw('(users) => ({ get users() { return users; } })')(friends(12));
    expect(written(holder).remarks).toEqual([REMARK]);
  });

  test('end as instances whose getters copy their lists', () => {
    const User = raw(`class User {
      #id; #friends;
      constructor(id) { this.#id = id; }
      set friends(users) { this.#friends = users; }
      get id() { return this.#id; }
      get friends() { return [...this.#friends]; }
    }`);
    const { text } = written(friends(12, (id) => new User(id))[0]);
    const ids = [...text.matchAll(/"id": (\d+)/g)].map(([, id]) => Number(id));
    expect(ids.sort((a, b) => a - b)).toEqual(range(12));
  });
});

describe('what is merely shared is repeated', () => {
  const share = (shared, times) => range(times).map(() => ({ shared }));

  test.each([
    ['a small object, very often', share({ a: [1, 2] }, 20_000)],
    ['a large one, a few times', share(range(3000), 90)],
    ['a medium one, in every row', share(range(500), 600)],
  ])('%s', (_name, value) => {
    expect(written(value)).toEqual({ text: `${JSON.stringify(value, null, 2)}\n`, remarks: [] });
  });

  test('five friends', () => {
    const { text, remarks } = written(friends(5));
    expect([text.includes('[Circular]'), remarks]).toEqual([true, []]);
  });

  test('twelve friends behind getters, which are followed only so deep', () => {
    const users = range(12).map(raw('(id) => ({ id, all: null })'));
    const linked = users.map(
      raw('({ id }, _index, users) => ({ id, get friends() { return users.linked; } })'),
    );
    users.linked = linked;
    expect(written(linked[0]).remarks).toEqual([]);
  });
});

test('sharing that doubles at each level is written once, though it has no cycle', () => {
  const value = range(40).reduce((inner) => [inner, inner], [1]);
  const { text, remarks } = written(value, 'jsonl');
  expect([text.length < 10_000, remarks]).toEqual([true, [REMARK]]);
});

test('a team whose members point back at it is written once', () => {
  const team = { members: [] };
  team.members.push(...range(3000).map((id) => ({ id, team })));
  const members = [...team.members];
  const { text, remarks } = written(members);
  expect([text.length < 400_000, remarks]).toEqual([true, [REMARK]]);
});

test('rows that point at their own list do not write it in each line', () => {
  const list = [];
  list.push(...range(2000).map((id) => ({ id, list })));
  expect(written(list).remarks).toEqual([]);
  for (const format of ['jsonl', 'csv']) {
    expect(written(list, format).text.length).toBeLessThan(100_000);
  }
});

test('a large graph behind other data stays shallow and whole', () => {
  const users = range(4000).map((id) => ({ id }));
  for (const user of users) user.knows = [1, 2, 3].map((n) => users[(user.id * 7 + n) % 4000]);
  const value = { log: range(6000), users };
  const { text, remarks } = written(value);
  expect([text.length < 2_000_000, remarks]).toEqual([true, [REMARK]]);
  expectSameGraph(resolved(JSON.parse(text)), value);
});

test('any graph beside one that blows up reads back as itself', () => {
  const links = fc.array(fc.tuple(fc.nat(7), fc.nat(7), fc.boolean()), { maxLength: 12 });
  fc.assert(
    fc.property(links, (pairs) => {
      const objects = range(8).map((id) => ({ id }));
      pairs.forEach(
        ([from, to, isListed], at) =>
          (objects[from][`to ${at}`] = isListed ? [objects[to]] : objects[to]),
      );
      const value = { first: objects[0], crowd: friends(12), objects };
      expectSameGraph(resolved(JSON.parse(written(value).text)), value);
    }),
    { numRuns: 30 },
  );
});

test.each([
  [{ a: 1, b: undefined }, []],
  [{ run() {}, [Symbol('s')]: 1 }, ['left out run, Symbol(s)']],
  [Object.assign([1], { columns: 2 }), ['left out columns']],
  [{ a() {}, b() {}, c() {}, d() {} }, ['left out a, b, c and more']],
  [Promise.resolve(1), ['left out [[PromiseResult]]']],
  [new Proxy({ a: 1 }, {}), []],
])('what JSON cannot hold is named: %#', (value, remarks) => {
  expect(written(value).remarks).toEqual(remarks);
});
