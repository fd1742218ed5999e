import { describe, expect, test } from 'vitest';
import { ESC, pasted, range, view } from '../support/viewer.js';

const people = () => ({
  people: [
    { name: 'Ada', age: 36 },
    { name: 'ada', age: 12 },
    { name: 'Bo', age: 50, note: `${'x'.repeat(2000)}(tail` },
  ],
});
const closed = () => view(people(), { depth: 1 });
const highlighted = ({ lines }) =>
  lines.flat().flatMap(({ tone, text }) => (tone === 'match' ? text : []));

describe('search', () => {
  test('opens the way to a match, counts, and wraps round both ways', () => {
    const driver = closed().press('/ada\r');
    expect([driver.path, highlighted(driver)]).toEqual(['$.people[0].name', ['Ada', 'ada']]);
    expect(driver.text).toContain('/ada 1/2');
    expect(driver.press('n').text).toContain('/ada 2/2');
    expect([driver.press('n').path, driver.message]).toEqual([
      '$.people[0].name',
      'Wrapped to the top',
    ]);
    expect(driver.press('N').path).toBe('$.people[1].name');
  });

  test.each([
    ['an array', [1, 'x', null, { deep: 'a 12' }, 112n, Symbol('12'), '12'], 4],
    ['a typed array', Float64Array.of(1, 0.12, NaN, 312), 2],
    ['bytes', Buffer.from([12, 13, 120]), 2],
    ['a list with fields', Object.assign([1, 12, 3], { total: 12 }), 2],
    ['a list that matches only in a field', Object.assign(Int8Array.of(1), { total: 12 }), 1],
  ])('passes over the elements of %s without missing one', (_, list, total) => {
    const pathsOf = (pattern, key) => {
      const driver = view({ list }, { depth: 1 }).press(`/${pattern}\r`);
      expect(driver.viewer.tab.search.tally.total).toBe(total);
      return range(total).map(() => driver.press(key).path);
    };
    for (const key of 'nN') {
      // Classes are no fixed text, so this pattern is tried on every row.
      const expected = pathsOf('[1][2]', key);
      expect(pathsOf('12', key)).toEqual(expected);
      expect(pathsOf('absent|12', key)).toEqual(expected);
    }
  });

  test('looks for a word in no element of a large Buffer', () => {
    const driver = view({ bytes: Buffer.alloc(2 ** 28), last: 'word' }, { depth: 1 });
    expect(driver.press(`/${pasted('word')}\r`).path).toBe('$.last');
  });

  test('finds the numbers that are words', () => {
    const numbers = Float32Array.of(1, NaN, -Infinity, -0);
    const found = ['nan', '-Infinity', '-0'].map((text) => view(numbers).press(`/${text}\r`).path);
    expect(found).toEqual(['$[1]', '$[2]', '$[3]']);
  });

  test.each([
    ['Ada', '$.people[0].name', 1],
    ['^ag.$', '$.people[0].age', 3],
    ['(tail', '$.people[2].note', 1],
    ['\\d{2}', '$.people[0].age', 3],
  ])('/%s finds %s among %i', (pattern, path, total) => {
    const driver = closed().press(`/${pattern}\r`);
    expect([driver.path, driver.viewer.tab.search.tally.total]).toEqual([path, total]);
  });

  test('moves while typing, and Esc puts everything back', () => {
    const driver = closed().press('/Bo');
    expect(driver.path).toBe('$.people[2].name');
    expect([driver.press(ESC).path, driver.rows.length]).toEqual(['$', 2]);
  });

  test('enters each object once, however it is shared', () => {
    let level = { leaf: 'needle' };
    const root = {};
    for (let depth = 0; depth < 60; depth++) level = { left: level, right: level, root };
    root.level = level;
    expect(view(root).press('/needle\r').text).toContain('/needle 1/1');
  });

  test('ends on getters that never stop making objects', () => {
    const make = () => ({
      get next() {
        return make();
      },
    });
    expect(view(make()).press('/nothing\r').message).toMatch(/^No match for \/nothing\. Not/);
  });

  test('stops a catastrophic pattern', () => {
    const driver = view([`${'a'.repeat(60)}!`]).press('/(a+)+$');
    expect(driver.text).toContain('the pattern takes too long');
  });

  test('finds added rows', () => {
    expect(view(['abc']).press('jc.toUpperCase()\rg/ABC\r').pick()).toBe('ABC');
  });

  test('works in the lens view, on lines not yet produced', () => {
    const driver = view(range(2000).map((n) => ({ label: `row number ${n} of many` }))).press(
      ' /number 1[59]00 \r',
    );
    expect(highlighted(driver)).toEqual(['number 1500 ']);
    expect(highlighted(driver.press('n'))).toEqual(['number 1900 ']);
    expect(driver.text).toContain('2/2');
    expect(highlighted(driver.press('n'))).toEqual(['number 1500 ']);
    expect(highlighted(driver.press('N'))).toEqual(['number 1900 ']);
    expect(highlighted(driver.press('N'))).toEqual(['number 1500 ']);
  });
});

describe('filter', () => {
  test('shows the rows that pass a predicate, with their ancestors and true paths', () => {
    const driver = closed().press('&$.age > 30\r');
    expect(driver.rows.map((row) => row.split(':')[0].trim())).toEqual([
      '▾ Object(1) ‹1 of 1 shown›',
      '▾ people',
      '▸ 0',
      '▸ 2',
    ]);
    expect(driver.press('Gljj').path).toBe('$.people[2].age');
    expect(driver.press(ESC).path).toBe('$.people[2].age');
    expect(driver.text).toContain('▸ 1: ');
  });

  test('by pattern; an ancestor is still picked whole', () => {
    const value = people();
    const driver = view(value).press('&^Bo$\r');
    expect(driver.rows).toHaveLength(4);
    expect(driver.press('j').pick()).toBe(value.people);
  });

  test('follows a refresh', () => {
    const value = people();
    const driver = view(value).press('&$.age > 30\r');
    value.people[1].age = 99;
    expect(driver.press('r').text).toContain('3 matches');
    expect(driver.rows).toHaveLength(5);
  });

  test('says so when nothing matches', () => {
    expect(closed().press('&zzz\r').message).toBe('No row matches zzz');
  });
});

test.each([
  ['$.age != 41', ['guest', 'ageless']],
  ["$['age'] !== 27", ['admin', 'ageless']],
  ['!$.age', ['ageless']],
  ['$.age === undefined', ['ageless']],
  ['$.login.startsWith("a")', ['admin', 'ageless']],
])('&%s keeps the records, and not what merely lacks the field', (predicate, logins) => {
  const users = [{ login: 'admin', age: 41 }, { login: 'guest', age: 27 }, { login: 'ageless' }];
  const driver = view({ users, rate: 1, meta: {} }).press(`&${pasted(predicate)}\r`);
  expect(driver.viewer.tab.filter.matches).toBe(logins.length);
  expect(driver.text.match(/admin|guest|ageless/g)).toEqual(logins);
});
