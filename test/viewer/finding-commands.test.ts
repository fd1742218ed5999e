// Ctrl+P, and the help.
import { describe, expect, test } from 'vitest';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { COMMAND_GROUPS } from '#viewer/commands/index.js';
import { Driver, ESC, pasted, range, view } from '../support/viewer.js';

const FIND = '\x10';
const DOWN = '\x1b[B';
const UP = '\x1b[A';
const USERS = [
  { name: 'ann', age: 30 },
  { name: 'bob', age: 20 },
];

const listed = (driver) => driver.viewer.prompt.choices.all.map(({ description }) => description);
const chosen = (driver) => driver.screen.menu.rows.find(({ isChosen }) => isChosen);
const found = (words, options?) => view(USERS, options).press(FIND, pasted(words));

describe('Ctrl+P', () => {
  test('finds every command by its id, and by its description', () => {
    const driver = view(USERS).press(FIND);
    const commands = COMMAND_GROUPS.flatMap((group) => group.commands);
    for (const { id, description } of commands.filter((each) => each.id !== 'find-command')) {
      expect(listed(driver.press('\x15', pasted(id))).slice(0, 3)).toContain(description);
      expect(listed(driver.press('\x15', pasted(description)))).toContain(description);
    }
  });

  test.each([
    ['sort', '^'],
    ['PATH jq copy', 'yq'],
    ['poin copy', 'yj'],
    ['exit', 'q'],
    ['csv save', 'S'],
    ['please wrap', 'z'],
    ['cursively', 'L'],
    ['regex', '/'],
    ['scroll down', 's'],
    ['S', 'S'],
    ['%', '%'],
    ['ctrl+F', 'PgDn Ctrl+f'],
  ])('%j first shows the key %s', (words, keys) => {
    expect(chosen(found(words)).keys).toBe(keys);
  });

  test('a key that no listed command has finds nothing', () => {
    for (const key of ['ctrl+p', 'Alt+x']) expect(listed(found(key))).toEqual([]);
  });

  test.each(['sta', 'stat', 'stats'])('%j keeps the Stats lens first', (words) => {
    expect(chosen(found(words)).description).toBe('Stats lens');
  });

  test('runs the command as its key would: with a count, in a table, with its own prompt', () => {
    expect(view(range(9)).press('3', FIND, 'next row\r').path).toBe('$[2]');
    expect(view(USERS).press('#', FIND, 'expand\r').screen.status.path).toBe('$[0].age');
    expect(view(USERS).press(FIND, 'evaluate\r', '.length\r').text).toMatch(/length.* 2$/m);
  });

  test('starts with the commands of a table there, in its words and in the usual ones', () => {
    const driver = view(USERS).press('#', FIND);
    expect(listed(driver)[1]).toBe('previous column');
    expect(listed(driver.press('parent'))).toEqual(['previous column']);
  });

  test('moves through the list, a page at a time, and stops at its ends', () => {
    const driver = view(USERS).press(FIND, UP);
    const all = listed(driver);
    expect(chosen(driver).description).toBe(all[0]);
    expect(chosen(driver.press(DOWN.repeat(12), FIND)).description).toBe(all[11]);
    expect(driver.text).toContain(`12 of ${all.length}`);
    expect(chosen(driver.press('\x1b[6~'.repeat(20))).description).toBe(all.at(-1));
    expect(driver.press('copy the', DOWN, '\r').message).toMatch(/^Copied/);
  });

  test('says when nothing matches, and Esc runs nothing', () => {
    const driver = found('zzz');
    expect(driver.text).toContain('Nothing matches');
    expect(driver.press('\r').message).toBe('No command matches "zzz"');
    expect(driver.press(FIND, 'quit', ESC).viewer.outcome).toBeUndefined();
  });

  test('shows the chosen line where there is room for only one', () => {
    const { menu } = found('wrap', { rows: 5 }).screen;
    expect([menu.title, menu.rows.map(({ keys }) => keys)]).toEqual([undefined, ['z']]);
  });

  test("has the user's commands, their keys, and a command that lost its key to them", () => {
    const commands = [{ key: 'z', description: 'count \x1b users', run: ([all]) => all.length }];
    const options = { commands, keys: { sort: 'ctrl+o' } };
    expect(chosen(found('users', options))).toMatchObject({
      keys: 'z',
      description: 'count \\u001b users',
      remark: 'Your commands',
    });
    expect(found('users', options).press('\r').text).toMatch(/users.* 2$/m);
    expect(chosen(found('sort', options)).keys).toBe('Ctrl+o');
    expect(chosen(found('wrap', options)).keys).toBe('');
    expect(found('wrap', options).press('\r').message).toBe('Long lines wrap');
  });

  test('gives way to a user who has bound Ctrl+P', () => {
    expect(view(range(3), { keys: { up: 'ctrl+p' } }).press('jj', FIND).path).toBe('$[0]');
  });

  test('shows a lens by its name, and leaves one beside the tree there', () => {
    const lenses = [{ name: 'Shout', render: () => 'HEY' }];
    const driver = found('stats', { lenses }).press('\r');
    expect([driver.screen.panes.length, driver.text]).toEqual([
      1,
      expect.stringMatching(/2 items/),
    ]);
    expect(listed(driver.press(FIND))[0]).toBe('Shout lens');
    expect(driver.press(ESC, '\\', FIND, 'shout\r').screen.panes).toHaveLength(2);
    expect(driver.text).toContain('HEY');
  });

  test('says that a lens does not apply', () => {
    const driver = found('hex');
    expect(chosen(driver)).toMatchObject({ description: 'Hex lens', remark: 'not for this row' });
    expect(driver.press('\r').message).toBe('The Hex lens does not apply to this row');
    expect(driver.viewer.tab.lens.mode).toBe('hidden');
  });

  test('waits for work that is still moving the cursor', () => {
    const driver = view([...range(300_000), 'needle']);
    driver.mostTurns = 1;
    driver.press('/', pasted('needle'), '\r');
    while (driver.viewer.jobs.isHoldingKeys) driver.run();
    driver.press(FIND, pasted('copy value'), '\r').run(100_000);
    expect(driver.copied).toEqual(['needle']);
  });
});

describe('the help', () => {
  const withSource = (more) =>
    new Driver().addTab((reader) => ({ root: reader.node(USERS, ROOT_KEY), ...more }));

  test.each([
    ['the tree', () => view(USERS), /↓ j +next row/],
    ['a table', () => view(USERS).press('#'), /→ l +next column/],
    ['a lens', () => view(USERS).press('# '), /> +next lens/],
    [
      'a pause',
      () => withSource({ stop: { canStep: true, output: ['printed'] } }),
      /; F10 +step over/,
    ],
    ['a heap snapshot', () => withSource({ search() {} }), /R +what keeps this alive/],
  ])('starts with the keys of %s, and has the marks on its first page', (place, open, line) => {
    const { text } = open().press('?');
    expect(text.split('\n')[1]).toBe(` Basics of ${place}`);
    expect(text).toMatch(line);
    expect(text).toMatch(/Ctrl\+p[^]*still growing/);
  });

  test('is searched by /, as you type, and a key that was found can be pressed at once', () => {
    const driver = view(USERS).press('??/jq');
    expect(driver.text).toMatch(
      /yq +copy the jq path[^]*go to a JS path[^]*Help on "jq" page 1\/1/,
    );
    expect(driver.text).not.toContain('next row');
    expect(driver.press('\r').text).toContain('Help on "jq"');
    expect(driver.press('yq').copied).toEqual(['.']);
    expect(driver.press('?').text).toContain('Basics');
  });

  test('keeps a search from page to page', () => {
    expect(view(USERS, { rows: 8 }).press('?/copy\r?').text).toContain('Help on "copy" page 2/');
  });

  test("finds the marks and the place's own words, says when nothing matches, and Esc undoes it", () => {
    const driver = view(USERS).press('#?/▹');
    expect(driver.text).toContain('opening it runs a getter');
    expect(driver.press('\x15previous column').text).toMatch(/← h +previous column/);
    expect(driver.press('\x15zzz').text).toContain('Nothing in the help matches');
    expect(driver.press(ESC).text).toContain('Basics');
  });
});
