// Search finds what people type, and shows what it found.
import { describe, expect, test } from 'vitest';
import { parseText } from '#sources/files/index.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { Driver, pasted, range, view } from '../support/viewer.js';

const asFile = (value, indent) =>
  new Driver().addTab(() => ({
    root: parseText(JSON.stringify(value, null, indent), ROOT_KEY),
    completeness: 'complete',
  }));
const search = (driver, text) => driver.press(`/${pasted(text)}\r`);
const lit = ({ lines }) =>
  lines
    .flat()
    .flatMap(({ tone, text }) => (tone === 'match' ? text : []))
    .join('');

const FILLER = range(3000).map((id) => ({ id: `n${id % 7}`, status: 404, name: 'joanna' }));

describe.each([
  ['a live value', (value) => view(value)],
  ['a file', (value) => asFile(value)],
  ['an indented file', (value) => asFile(value, 2)],
])('in %s', (_, open) => {
  test.each([
    ['status: 200', { status: 200 }, 'status: 200'],
    ['"status": 200', { status: 200 }, 'status: 200'],
    ['"status":200', { status: 200 }, 'status: 200'],
    ['status:\\s2\\d+', { status: 200 }, 'status: 200'],
    ['"ann"', { name: 'ann' }, 'name: "ann"'],
    ['name: "ann"', { name: 'ann' }, 'name: "ann"'],
    ['name: ann', { name: 'ann' }, 'name: "ann"'],
    ['failed: 500', { note: 'it failed: 500' }, 'failed: 500'],
    ['items[0]', { note: 'bad items[0]' }, 'items[0]'],
    ['https://x.test/?q=1+2', { url: 'https://x.test/?q=1+2' }, 'https://x.test/?q=1+2'],
    ['caf\u00e9 cr\u00e8me', { note: 'cafe\u0301 cr\u00e8me' }, 'cafe\u0301 cr\u00e8me'],
    ['cafe\u0301', { note: 'caf\u00e9' }, 'caf\u00e9'],
    ['error in', { note: '\x1b[31merr\x1b[1mor\x1b[0m in x' }, 'err\\u001b[1mor\\u001b[0m in'],
  ])('/%s', (typed, record, highlighted) => {
    const driver = search(open([...FILLER, record]), typed);
    expect([driver.path, lit(driver)]).toEqual([`$[3000].${Object.keys(record)[0]}`, highlighted]);
    expect(driver.text).toContain(' 1/1 ');
  });

  test('a match deep in a string is shown, cut or wrapped', () => {
    const driver = search(
      open({ text: `${'a '.repeat(4000)}needle${' b'.repeat(4000)}` }),
      'needle',
    );
    expect(driver.rows[1]).toMatch(/^ +text: …(a )+needle( b)+ ?…$/);
    expect(lit(driver.press('z'))).toBe('needle');
  });
});

test('z wraps all of a string that has a match', () => {
  const driver = search(view({ text: `start ${'a'.repeat(900)} needle end` }), 'needle').press('z');
  expect(driver.rows.join('').replaceAll(' ', '')).toMatch(/"starta{900}needleend"/);
});

test('a match across two pieces of a very long string is found', () => {
  const text = 'x'.repeat(2 ** 20);
  const root = {
    key: ROOT_KEY,
    kind: 'string',
    type: 'string',
    text: () => text,
    textChunks: () => [`${text}nee`, 'dle'],
  };
  expect(
    search(
      new Driver().addTab(() => ({ root })),
      'needle',
    ).text,
  ).toContain('/needle 1/1');
});

test('a pattern that is tried as plain text says so', () => {
  const value = ['items[0]', 'other'];
  expect(search(view(value), 'items[0]').message).toMatch(/taken as plain text/);
  expect(view(value).press('&items[0]\r').message).toMatch(/taken as plain text/);
  expect(search(view([...value, 'items0']), 'items[0]').path).toBe('$[2]');
});

test('in a live graph, the first match is the nearest', () => {
  const request = { socket: { server: { headersTimeout: 1 } }, headers: { host: 'a' } };
  request.socket.request = request;
  const driver = search(view(request, { depth: 1 }), 'headers');
  expect([driver.path, driver.press('n').path]).toEqual([
    '$.headers',
    '$.socket.server.headersTimeout',
  ]);
});

test.each([
  ['$.age > limt', 'ReferenceError: limt is not defined'],
  ['$.name.startWith("a")', 'startWith is not a function'],
  ['$.age > 99', 'No row matches'],
  ['$.boss.age > 99', 'No row matches'],
])('&%s says: %s', (predicate, message) => {
  const users = [
    { name: 'a', age: 3, boss: null },
    { name: 'b', age: 4, boss: { age: 5 } },
  ];
  expect(view({ users }).press(`&${pasted(predicate)}\r`).message).toContain(message);
});

test('a filter has no cap on its matches', () => {
  const driver = view({ list: new Array(100_500).fill('x') }).press('&^x\r');
  expect(driver.text).toContain('100,500 matches');
});

test('yp then : comes back to the same entry of a Map', () => {
  const keys = [1, '1', 1n, 'true', true, null, 'null', -1.5e-9];
  const map = new Map(keys.map((key, index) => [key, index]));
  const picks = keys.map((_, index) => {
    const driver = view(map).press(`${index + 2}Gypg`);
    return driver.press(`:${pasted(driver.copied[0])}\r`).pick();
  });
  expect(picks).toEqual(range(keys.length));
});

test.each([
  [/(a)(b)/.exec('ab'), 'b'],
  [Object.assign([1, 2], { extra: 3 }), 2],
  [Object.assign([], { 2: 'first', 90: 'last' }), 'last'],
])(':[-1] is the last element of %o', (m, last) => {
  expect(view({ m }).press(':.m[-1]\r').pick()).toBe(last);
});

test('= straight after c names the result', () => {
  const driver = view(['abc']).press('jc.toUpperCase()\r');
  expect(driver.text).toContain('= name the result');
  expect(driver.press('=').text).toContain('Name the result of .toUpperCase()');
  driver.press('shouted\r=plain\r');
  expect([globalThis.shouted, globalThis.plain]).toEqual(['ABC', 'abc']);
});
