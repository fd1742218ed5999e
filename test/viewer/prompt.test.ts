import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/terminal.js';
import { ESC, pasted, view } from '../support/viewer.js';
import { caretOf } from '#viewer/models/prompt-line.js';

const typed = (driver) => driver.viewer.prompt.editor.text;

test.each([
  ['one two\x01X\x05Y', 'Xone twoY'],
  ['one two\x17', 'one '],
  ['one two\x1bb\x0b', 'one '],
  ['one two\x1bb\x15\x05\x19', 'twoone '],
  ['a.b c\x01\x1bf\x1bd', 'a c'],
  ['x👩‍👩‍👧e\u0301\x7f\x7f', 'x'],
  ['日本\x1b[D\x1b[3~', '日'],
  ['\x1b[200~a\nb\n\x1b[201~', 'a\nb'],
  [pasted('a\tb\r\nc\rd'), 'a\tb\nc\nd'],
  [pasted('1 // one\r') + pasted('\r') + pasted('+ 2\r'), '1 // one\n\n+ 2'],
  [`${pasted('a\r')}b${pasted('c')}`, 'abc'],
  [`${pasted('a\r')}\x15${pasted('b')}`, 'b'],
  [`z\x01${pasted('a\r')}`, 'a\nz'],
  [`${pasted('a\n\tb')}\x7f\x15\x19`, 'a\n\t'],
])('editing: %j gives %j', (keys, expected) => {
  expect(typed(view({}).press('!', keys))).toBe(expected);
});

test('the caret stays on the screen in a long text, and is absent with no prompt', () => {
  const driver = view({}, { columns: 40, rows: 10 });
  expect(caretOf(driver.screen)).toBeUndefined();
  expect(caretOf(driver.press('!', pasted('x'.repeat(99))).screen)).toEqual({ column: 39, row: 9 });
  expect(caretOf(driver.press('\x1bb').screen)).toEqual({ column: 2, row: 9 });
  expect(caretOf(driver.press('\x1b[C'.repeat(50)).screen)).toEqual({ column: 29, row: 9 });
});

test('each kind of prompt has a history, without duplicates or entries that start with a space', () => {
  view({}).press('c1\rc2\rc1\rc 3\r/other\r');
  const driver = view({}).press('cdraft');
  const [up, down] = ['\x1b[A', '\x1b[B'];
  expect([up, up, up, down, down].map((key) => typed(driver.press(key)))).toEqual([
    '1',
    '2',
    '2',
    '1',
    'draft',
  ]);
});

describe('Tab completes', () => {
  let reads = 0;
  class Store {
    find() {}
  }
  const value = {
    user: { name: 'a', 'home town': 'b' },
    cache: new Map([['first key', 1]]),
    store: new Store(),
    get costly() {
      return { count: ++reads };
    },
  };
  const completions = [
    { method: 'find', class: Store, argument: 1, complete: () => ['second-argument'] },
    {
      class: 'Store',
      argument: 0,
      complete: ({ method, receiver }) => [`${method}-${receiver === value.store}`],
    },
    { pattern: /env\(.*$/, complete: () => ['HOME_FOLDER'] },
  ];

  test.each([
    ['c.us', '.user'],
    ['c.user.name.toUpp', '.user.name.toUpperCase'],
    ['c1 + $.user?.na', '1 + $.user?.name'],
    ['cObject.keys($).len', 'Object.keys($).length'],
    ['cObject.gOPN', 'Object.getOwnPropertyNames'],
    ["c.user['ho", ".user['home town"],
    ["c['ca", "['cache"],
    ['c.cache.get("fi', '.cache.get("first key'],
    ['c.costly.cou', '.costly.cou'],
    ["c.store.find('", ".store.find('find-true"],
    ["c.store.find('a,b', '", ".store.find('a,b', 'second-argument"],
    ['cenv(HO', 'env(HOME_FOLDER'],
    [':.user.ho', '.user."home town"'],
    [':/user/na', '/user/name'],
    [":.cache.get('f", ".cache.get('first key"],
  ])('%s', (keys, expected) => {
    expect(typed(view(value, { completions }).press(keys, '\t'))).toBe(expected);
    expect(reads).toBe(0);
  });

  test('file names, and goes through the candidates', () => {
    const folder = folderWith({ 'data-a.json': '', 'data-b/x': '' });
    const driver = view({}).press(`S${folder}/d\t`);
    expect(typed(driver)).toBe(`${folder}/data-`);
    expect(driver.text).toMatch(/data-a\.json +data-b\//);
    expect(typed(driver.press('\t\t'))).toBe(`${folder}/data-b/`);
    expect(typed(driver.press(ESC, `cread('${folder}/data-a\t`))).toBe(
      `read('${folder}/data-a.json`,
    );
  });
});

test('a pasted expression keeps its meaning, also in the history', () => {
  const driver = view({}).press('c', pasted('[1, // one\r`a\tb`]'));
  expect(driver.text).toContain('Evaluate: [1, // one↵`a⇥b`]');
  expect(driver.press('\rj').pick()).toEqual([1, 'a\tb']);
  expect(typed(view({}).press('c\x1b[A'))).toBe('[1, // one\n`a\tb`]');
});

test('an offered answer is taken by → only while nothing is typed', () => {
  const table = () => view([{ a: 1 }, { a: 2 }]).press('#&');
  expect(typed(table().press('\x1b[C'))).toMatch(/^\$\.a/);
  expect(typed(table().press('x\x1b[C'))).toBe('x');
});
