import { createContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { Query } from '#query/query-bundle.js';
import { finish } from '#core/task.js';
import { Pattern } from '#core/search/pattern.js';
import { valueNode } from '#sources/values/index.js';
import { answer, group, keysOf, limit, run, sort, where } from './support.js';

const PEOPLE = [
  { name: 'Cy', age: 30, home: { city: 'Oslo' } },
  { name: 'Al', age: 41 },
  { name: 'Bo', age: 30, home: { city: 'Rome' } },
  { name: 'Di', home: { city: 'Oslo' } },
];
const names = (...steps) => answer(valueNode(PEOPLE), ...steps).map(({ name }) => name);

describe('steps', () => {
  test('give the records themselves, with their own keys, and leave the list alone', () => {
    const people = Object.freeze([...PEOPLE]);
    const query = run(valueNode(people), sort('name'), where('$.age > 0'));
    expect(keysOf(query.node)).toEqual([1, 2, 0]);
    expect(query.node.value()[0]).toBe(PEOPLE[1]);
    expect([query.positionAt(2), query.indexOf(0), query.indexOf(3)]).toEqual([0, 2, -1]);
  });

  test('find the row of a record that a filter kept, and of no other', () => {
    const query = run(valueNode(PEOPLE), where('$.age === 30'));
    expect([0, 1, 2, 3].map((position) => query.indexOf(position))).toEqual([0, -1, 1, -1]);
    expect(run(valueNode(PEOPLE), where('false')).indexOf(0)).toBe(-1);
  });

  test("say whether they group, and whether they run the user's code", () => {
    const queries = [where('true'), group('age')].map((step) => run(valueNode(PEOPLE), step));
    expect(queries.map((each) => [each.runsUserCode, each.isGrouped, each.groupedCount])).toEqual([
      [true, false, 0],
      [false, true, 4],
    ]);
  });

  test('apply in the order given', () => {
    expect(names(limit(2), sort('name'))).toEqual(['Al', 'Cy']);
    expect(names(sort('name'), limit(2))).toEqual(['Al', 'Bo']);
    expect(names(sort('name'), limit(3), where('$.age === 30'))).toEqual(['Bo', 'Cy']);
    expect(names(sort('name'), sort('age', true))).toEqual(['Al', 'Bo', 'Cy', 'Di']);
    expect(names({ kind: 'match', pattern: new Pattern('^os') })).toEqual(['Cy', 'Di']);
  });

  test('keep a Map a Map, a Set a Set, and named records named', () => {
    const entries = PEOPLE.map((person) => [person.name, person]);
    const steps = [where('$.age === 30'), sort('name')];
    expect([...answer(valueNode(new Map(entries)), ...steps).keys()]).toEqual(['Bo', 'Cy']);
    expect(answer(valueNode(new Set(PEOPLE)), ...steps)).toEqual(new Set([PEOPLE[2], PEOPLE[0]]));
    const named = answer(valueNode(Object.fromEntries(entries)), ...steps);
    expect(Object.keys(named)).toEqual(['Bo', 'Cy']);
  });

  test('columns hide fields from the result, but not from later steps', () => {
    const columns = { kind: 'columns', fields: [['home', 'city'], ['name']] };
    expect(answer(valueNode(PEOPLE), columns, where('$.age > 0'), limit(2))).toEqual([
      { 'home.city': 'Oslo', name: 'Cy' },
      { name: 'Al' },
    ]);
  });

  test('a further step, or undoing one, tests no record again', () => {
    const scope = createContext({ tested: [] });
    const filtered = Query.over(valueNode(PEOPLE), { scope }).with(where('tested.push($)'));
    const sorted = filtered.with(sort('age'));
    for (const query of [filtered, sorted, sorted.previous]) finish(query.run());
    expect(scope.tested).toHaveLength(PEOPLE.length);
  });

  test('undoing a limit brings back all of a sort', () => {
    const limited = run(valueNode(PEOPLE), sort('name'), limit(1));
    finish(limited.previous.run());
    expect(keysOf(limited.previous.node)).toEqual([1, 2, 0, 3]);
  });

  test('a run shows rows as it goes, and goes on where it was cancelled', () => {
    const numbers = Array.from({ length: 150_000 }, (_, index) => index);
    const query = Query.over(valueNode(numbers)).with(where('$ > 0'));
    const task = query.run();
    while (query.node.children.count === 0) task.next();
    expect(query.node.children.growing).toBe(true);
    task.return();
    expect(query.node.children.count).toBeLessThan(149_999);
    finish(query.run());
    expect(query.node.children).toMatchObject({ count: 149_999, growing: false });
  });
});

describe('groups', () => {
  test('come commonest first, with missing values as null', () => {
    expect(answer(valueNode(PEOPLE), group('home.city'))).toEqual([
      { value: 'Oslo', count: 2 },
      { value: null, count: 1 },
      { value: 'Rome', count: 1 },
    ]);
  });

  test('tell types apart, and each leads to its own records', () => {
    const values = [1, '1', [1], '[1]', '\0j[1]', 1n, NaN, new Date(1), true, { a: 1 }, null];
    const records = [...values, ...structuredClone(values)].map((value) => ({ value }));
    const groups = run(valueNode(records), group('value'));
    expect(groups.node.value()).toEqual(values.map((value) => ({ value, count: 2 })));
    for (const index of values.keys()) {
      const inside = groups.drillInto(index);
      finish(inside.run());
      expect(keysOf(inside.node)).toEqual([index, index + values.length]);
    }
  });

  test('can be sorted and filtered in turn', () => {
    const query = run(valueNode(PEOPLE), group('age'), where('$.count < 2'), sort('value'));
    expect(query.node.value().map(({ value }) => value)).toEqual([41, null]);
    expect([query.groupAt(0).count, query.largestOfGroups()]).toEqual([1, 2]);
  });
});

describe('a test that throws', () => {
  test('for a missing field or an odd type is no match', () => {
    expect(names(where('$.home.city === "Rome"'))).toEqual(['Bo']);
    expect(names(where('$.user.age > 1'))).toEqual([]);
    expect(answer(valueNode([1, 'a']), where('$.startsWith("b")'))).toEqual([]);
  });

  test.each([
    ['$.age > limt', /limt is not defined/],
    ['$.age > 35 && $.name.startswith("A")', /startswith is not a function/],
    ['new RegExp("(").test($.name)', /SyntaxError/],
    ['$.age = 30', /compare with ===/],
    ['$.age >', /Unexpected/],
  ])('for a slip is reported: %s', (expression, message) => {
    expect(() => names(where(expression))).toThrow(message);
  });
});

describe('sorting', () => {
  const sorted = (values, descending = false) =>
    answer(valueNode(values), { kind: 'sort', field: [], descending });

  test('puts missing values last in both directions', () => {
    const values = [null, 2, 'n/a', NaN, -1, ''];
    expect(sorted(values)).toEqual([-1, 2, null, 'n/a', NaN, '']);
    expect(sorted(values, true)).toEqual([2, -1, null, 'n/a', NaN, '']);
  });

  test.each([
    ['numbers', ['-10', '-9.5', '007', '9', '1e2', '1,000.5', 'n/a']],
    ['decimal commas', ['-1,5', '0,25', '9,5', '10', '1.234,5']],
    ['prices', ['$9.99', '$10', '$1,200']],
    ['long integers', ['9007199254740992', '9007199254740993', '10000000000000000001']],
    ['zones', ['2024-01-01T01:00+02:00', '2024-01-01', '2024-01-01 00:00:00.0000001Z']],
    ['UTC', ['2024-02-29T23:59:59.998Z', '2024-03-01T00:59:59.999+01', '2024-03-01T00:00:00Z']],
    ['US dates', ['12/31/2023', '1/2/2024 12:30 AM', '1/2/2024 9:00 AM', '1/2/2024 1:00 PM']],
    ['European dates', ['31.12.2023', '02.01.2024', '01.02.2024']],
    ['named months', ['Dec 1 1999', '10/Oct/2000:13:55:36 -0700', 'Mon, 2 Apr 2001 10:00 GMT']],
    ['hashes, as text', ['0a1f', '12e4', '9abc', 'b000', 'c1']],
  ])('reads strings: %s', (_name, ascending) => {
    expect(sorted(ascending.toReversed())).toEqual(ascending);
  });

  test('guesses its reading from the strings that are not empty', () => {
    expect(sorted(['10', '', '', '', 1, 1, '9'])).toEqual([1, 1, '9', '10', '', '', '']);
  });

  test('changes its reading when a late value shows it to be wrong', () => {
    const early = Array.from({ length: 300 }, () => '01/02/2024');
    expect(sorted([...early, '13/01/2024']).at(0)).toBe('13/01/2024');
    expect(sorted([...early.fill('1,250'), '2,5']).at(-1)).toBe('2,5');
  });
});
