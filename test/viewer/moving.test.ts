import { expect, test } from 'vitest';
import { checkConfig } from '#config/validate.js';
import { plainText } from '#core/text/spans.js';
import { ESC, range, view } from '../support/viewer.js';

const nested = () => ({ a: { b: { c: 1 }, d: 2 }, e: [3, 4] });

test.each([
  ['j', '$[0]'],
  ['5j', '$[4]'],
  ['10j2k', '$[7]'],
  ['J', '$[11]'],
  ['3JK', '$[23]'],
  ['\x1b[B\x1b[1;2B\x1b[A', '$[11]'],
  ['G', '$[99]'],
  ['Gg', '$'],
  ['20G', '$[18]'],
  ['\x1b[F', '$[99]'],
  ['999j', '$[99]'],
  ['5k', '$'],
  ['\x06', '$[15]'],
  ['\x06\x06\x02', '$[15]'],
  ['\x04\x04\x15', '$[7]'],
  [`5${ESC}`, '$'],
  [':[-2]\r', '$[98]'],
  ["7jmaG'a", '$[6]'],
  ['G0', '$'],
  ['Gd0', '$[99]'],
  ['Gd00', '$'],
])('%j moves to %s', (keys, path) => {
  expect(view(range(100)).press(keys).path).toBe(path);
});

test.each([
  ['j]', '$.e', 8],
  ['j][', '$.a', 8],
  ['jh', '$.a', 5],
  ['3jh', '$.a.b', 7],
  ['3jhh', '$.a', 5],
  ['jhl', '$.a', 8],
  ['jHl', '$.a', 7],
  ['EjL', '$.a', 6],
  ['3jE', '$.a', 3],
  ['E2e', '$', 7],
  ['Ee', '$', 8],
])('%j leaves the cursor on %s with %i rows', (keys, path, rows) => {
  const driver = view(nested()).press(keys);
  expect([driver.path, driver.rows.length]).toEqual([path, rows]);
});

test.each([':.a.b.c\r', ':a["b"].c\r', ":$.a['b'].c\r", ':/a/b/c\r', ':.["a"]."b".c\r'])(
  '%j goes to a closed row',
  (keys) => {
    expect(view(nested(), { depth: 0 }).press(keys).path).toBe('$.a.b.c');
  },
);

test('a wrong path goes as far as it can and names what is missing', () => {
  const driver = view(nested()).press(':.a.nope.c\r');
  expect([driver.path, driver.message]).toEqual(['$.a', '$.a has no "nope"']);
});

test('ten million elements and a Map of a million cost a screen of rows', () => {
  const list = view(new Array(10_000_000).fill(0)).press('5000000j');
  expect(list.path).toBe('$[4999999]');
  expect(list.press('G*').text).toContain('10,000,001 selected');
  expect(list.viewer.tab.root.storedRows().length).toBeLessThan(200);
  expect(view(new Map(range(1_000_000).map((key) => [key, 0]))).press('G').path).toBe(
    '$.get(999999)',
  );
});

test('center tracking keeps the cursor in the middle; flexible scrolls only near an edge', () => {
  const lineOfCursor = ({ viewer }) => viewer.tab.shownRows.indexOf(viewer.tab.cursor);
  expect(lineOfCursor(view(range(100), { cursorTracking: 'center' }).press('50jkkk'))).toBe(10);
  expect(lineOfCursor(view(range(100)).press('50jkkk'))).toBe(15);
});

test('panning moves the view, and the cursor only when it would leave', () => {
  const driver = view(range(100)).press('15js');
  expect([driver.path, driver.rows[1].trim()]).toEqual(['$[14]', '5: 5']);
  expect(driver.press('sss').path).toBe('$[24]');
  expect(view({ key: 'abcdefghij' }).press('dd').rows[1]).toBe('abcdefghij"');
});

test('the ancestors of the top row stay pinned', () => {
  const { rows } = view({ outer: { inner: range(100) } }, { depth: 3 }).press('60j');
  expect(rows.slice(0, 3)).toEqual([
    '▾ Object(1)',
    '  ▾ outer: Object(1)',
    '    ▾ inner: Array(100)',
  ]);
});

test('z wraps a long row without losing text', () => {
  const { rows } = view({ text: 'ab'.repeat(100) }).press('z');
  expect(
    rows
      .slice(1)
      .map((row) => row.trim())
      .join(''),
  ).toBe(`text: "${'ab'.repeat(100)}"`);
});

test('deep rows stay in sight', () => {
  let value = { bottom: 1 };
  for (let depth = 0; depth < 9000; depth++) value = { next: value };
  expect(view(value).press('eG').rows.at(-1)).toMatch(/^ +bottom: 1$/);
});

test('the mouse scrolls, moves the cursor, toggles a row and picks a tab', () => {
  const click = (x, y) => `\x1b[<0;${x + 1};${y + 1}M\x1b[<0;${x + 1};${y + 1}m`;
  const driver = view(nested()).press(click(20, 3));
  expect(driver.path).toBe('$.a.b');
  expect(driver.press(click(6, 2)).rows).toHaveLength(5);
  expect(driver.press('t', click(2, 1)).viewer.tabList.activeIndex).toBe(0);
  expect(view(range(100)).press('\x1b[<65;5;5M').rows[1].trim()).toBe('3: 3');
});

test('the help lists every key that is bound, the user’s too', () => {
  const commands = [{ key: 'x', description: 'my snippet', run() {} }];
  const driver = view({}, { commands, keys: { down: 'ctrl+n' } }).press('?');
  let text = '';
  while (driver.viewer.helpPage !== undefined) {
    text += driver.lines.map(plainText).join('\n');
    driver.press('?');
  }
  expect(text).toMatch(/x +my snippet[^]*Ctrl\+n +next row[^]*yp +copy the JS path/);
  expect(text).not.toContain('…');
});

test("the help's first page has the common keys and explains the marks, at 80x24", () => {
  const { text } = view({}).press('?');
  expect(text).toMatch(/next row[^]*expand[^]*search[^]*table[^]*lens[^]*Enter +pick[^]*q +quit/);
  expect(text).toMatch(/@ \( \. +at the left edge[^]*page 1\/\d[^]*next page/);
});

test('at 200x50 the help is one page, with nothing cut', () => {
  const driver = view({}, { columns: 200, rows: 50 }).press('?');
  const { columnWidth } = driver.screen.panes[0];
  expect(driver.text).toMatch(/page 1\/1 \n \/ search .* Esc close $/);
  for (const line of driver.lines) expect(plainText(line).length).toBeLessThanOrEqual(columnWidth);
});

test('a rebound key replaces the default, and takes the key from another command', () => {
  expect(view(range(9), { keys: { down: ['q', 'x x'] } }).press('jqxx').path).toBe('$[1]');
});

test('once long work has stopped holding keys, a motion does not make it hold them again', async () => {
  const driver = view(range(10)).press('cawait new Promise(() => {})\r');
  await driver.until(({ viewer }) => !viewer.jobs.isHoldingKeys);
  expect(driver.press('jjj').path).toBe('$[2]');
  expect(driver.viewer.jobs.hasVisibleWork).toBe(true);
});

test.each([
  ['Ctrl+N', '\x0e'],
  ['PgDn', '\x1b[6~'],
  ['Shift+→', '\x1b[1;2C'],
  ['Alt+N', '\x1bN'],
  ['X Space', 'X '],
])('a key can be rebound as the help writes it: %s', (label, typed) => {
  const config = checkConfig({ keys: { last: label } }, ['last']);
  expect(view(range(500), config).press(typed).path).toBe('$[499]');
});
