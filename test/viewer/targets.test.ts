import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/terminal.js';
import { ESC, view } from '../support/viewer.js';

const letters = () => view(['a', 'b', 'c']);

describe('selection', () => {
  test.each([
    ['G-k-k-', ['c', 'b', 'a']],
    ['G-k-j-', ['b']],
    ['G|', ['a', 'b', 'c']],
    ['jj|-', ['a', 'c']],
    ['jj|-|', ['a', 'b', 'c']],
    ['j||', 'a'],
    ['*-', ['a', 'b', 'c']],
    ['j**', 'a'],
    [`j-j-${ESC}`, 'b'],
  ])('%j picks %j', (keys, expected) => {
    expect(letters().press(keys).pick()).toEqual(expected);
  });

  test('opening and closing act on all targets and no others', () => {
    const driver = view([[[1]], [[2]], [[3]]], { depth: 1 }).press('jj|-l');
    expect(driver.text).toContain('2 selected');
    expect(driver.rows).toHaveLength(6);
    expect(driver.press('L').rows).toHaveLength(8);
    expect(driver.press('h').rows).toHaveLength(4);
    expect(driver.press(ESC, 'E*l').rows).toHaveLength(7);
  });
});

describe('tabs', () => {
  test('t opens, Tab cycles, T replaces in place, Q closes leftwards and then leaves', () => {
    const driver = view({ a: { b: 1 }, c: 2 }, { title: 'first' }).press('jt\tGt');
    const titles = () => driver.viewer.tabs.map(({ title }) => title);
    expect(titles()).toEqual(['first', 'a', 'c']);
    expect(driver.press('\x1b[ZjT').pick()).toBe(1);
    expect(titles()).toEqual(['first', 'b', 'c']);
    expect(driver.press('Q').viewer.tab.title).toBe('first');
    expect(driver.press('QQ').viewer.outcome).toEqual({ kind: 'quit' });
  });

  test('D compares two rows in a new tab', () => {
    const driver = view(
      [
        { same: 1, n: 1, old: 1 },
        { same: 1, n: 2, new: 1 },
      ],
      { depth: 1 },
    );
    expect(driver.press('D').message).toMatch(/Select two rows/);
    const { text } = driver.press('j|D');
    expect(text).toMatch(/~ n: 1 → 2[^]*- old: 1[^]*\+ new: 1/);
    expect(text).not.toContain('same');
  });
});

describe('= names a variable', () => {
  test('that later expressions can use', () => {
    const driver = letters().press('j|=chosenLetters\r', ESC, 'cchosenLetters.join("")\r');
    expect(driver.text).toContain('"abc"');
    expect(driver.viewer.variables).toEqual(['chosenLetters']);
  });

  test.each([
    ['process', 'is taken'],
    ['class', 'not a valid'],
    ['a b', 'not a valid'],
    ['x;process.exit()', 'not a valid'],
  ])('and refuses %s', (name, message) => {
    expect(letters().press(`=${name}\r`).message).toContain(message);
  });
});

describe('y copies', () => {
  test.each([
    ['yy', 'x'],
    ['kyy', '[\n  "x"\n]'],
    ['kyk', 'a/b c'],
    ['yp', '$["a/b c"][0]'],
    ['yq', '.["a/b c"][0]'],
    ['yj', '/a~1b c/0'],
  ])('%s', (keys, expected) => {
    expect(view({ 'a/b c': ['x'] }).press('G', keys).copied).toEqual([expected]);
  });

  test('a JS path that evaluates to the value, whatever the keys', () => {
    const leaf = () => ({});
    const mapKeys = ['q"\n', 1, -0.5, NaN, 5n, null, undefined, true, {}, Symbol('k')];
    const value = {
      map: new Map(mapKeys.map((key) => [key, new Set([leaf()])])),
      '': leaf(),
      '\u2028\\': leaf(),
      0: leaf(),
      [Symbol('local')]: leaf(),
      [Symbol.for('shared')]: leaf(),
      [Symbol.iterator]: leaf(),
    };
    const driver = view(value).press('e*yp');
    const expected = driver.pick();
    const evaluated = driver.copied[0]
      .split('\n')
      .map((path) => new Function('$', `return ${path}`)(value));
    expect(expected).toHaveLength(28);
    evaluated.forEach((each, index) => expect(each).toBe(expected[index]));
  });
});

describe('S saves', () => {
  const records = () => view([{ a: 1, b: '=cmd' }]);

  test('by extension, and asks before overwriting', () => {
    const folder = folderWith({ 'old.json': 'precious' });
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    records().press(`S${folder}/new.YAML\r`, `S${folder}/new.csv\r`, `S${folder}/old.json\rn`);
    expect(read('new.YAML')).toMatch(/^- a: 1\n/);
    expect(read('new.csv')).toMatch(/^a,b\r?\n1,"?'=cmd/);
    expect(read('old.json')).toBe('precious');
    records().press(`S${folder}/old.json\ry`);
    expect(JSON.parse(read('old.json'))).toEqual([{ a: 1, b: '=cmd' }]);
  });

  test('nothing when cancelled or when it fails', () => {
    const folder = folderWith();
    const driver = view(new Array(5_000_000).fill('text')).press(`S${folder}/big.json`);
    driver.viewer.receive(driver.send('\r'));
    expect(readdirSync(driver.run(3) && folder)).toHaveLength(1);
    driver.press(ESC);
    expect(readdirSync(folder)).toEqual([]);
    expect(records().press(`S${folder}/no/such.json\r`).message).toMatch(
      /no such file or directory/,
    );
    expect(records().press(`S${folder}/a.txt\r`).message).toMatch(/\.json/);
  });
});

describe.each([true, false])('! with an event loop: %s', (hasEventLoop) => {
  test('gives the data on stdin only, and the output becomes rows', async () => {
    const canary = join(folderWith(), 'canary');
    const value = { text: `$(touch ${canary})` };
    const driver = await view(value, { hasEventLoop }).press('!cat\r').idle();
    expect(driver.press('j').pick()).toEqual(value);
    expect(existsSync(canary)).toBe(false);
  });

  test('a failure becomes a row', async () => {
    const driver = await view({}, { hasEventLoop }).press('!echo oops >&2; exit 3\r').idle();
    expect(driver.text).toContain('× exit status 3: oops');
  });
});

test('a user command gets the targets, and its result becomes a row', async () => {
  const commands = [{ key: 'x', description: 'joined', run: async (targets) => targets.join('+') }];
  const driver = await view(['a', 'b'], { commands }).press('j|x').idle();
  expect(driver.text).toContain('joined: "a+b"');
});

test('no JS path is copied that would not evaluate', () => {
  class Vault {
    #pin = 1;
    static read = (vault) => vault.#pin;
  }
  const driver = view(new Vault()).press('jyp');
  expect([driver.message, driver.copied]).toEqual(['No path leads through #pin', []]);
});

test('a getter that has not run is not copied', () => {
  let reads = 0;
  const driver = view({
    get count() {
      return ++reads;
    },
  }).press('jyy');
  expect([driver.message, driver.copied]).toEqual([expect.stringContaining('no value yet'), []]);
});
