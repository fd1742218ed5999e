import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { finish } from '#core/task.js';
import { stepsOfFlags } from '#query/flags/steps.js';
import { SlowSource } from '../support/slow-source.js';
import { folderWith } from '../support/terminal.js';
import { Driver, ESC, pasted, range, view } from '../support/viewer.js';

const requests = () => [
  { path: '/a', status: 200, ms: 30, user: { name: 'ann' } },
  { path: '/b', status: 500, ms: 900, user: { name: 'bo' } },
  { path: '/a', status: 200, ms: 4 },
  { path: '/c', status: 404, ms: 12, user: { name: 'ann' } },
];
const table = (value = requests(), options = {}) =>
  view(value, { depth: 1, ...options }).press('#');
const words = ({ rows }) => rows.map((row) => row.trim().split(/ {2,}/).join('|'));
const keys = (driver) =>
  words(driver)
    .slice(1)
    .map((row) => Number(row.split('|')[0]));
const click = (x, y) => `\x1b[<0;${x + 1};${y + 1}M`;

test("a request log's table leads with the URL and the time taken, and others keep their order", () => {
  const headers = Object.fromEntries(range(9).map((index) => [`h${index}`, 'x']));
  const record = { pid: 1, req: { headers, url: '/a' }, responseTime: 9, msg: 'done' };
  expect(words(table([{ level: 30, ...record }]))[0]).toMatch(/^req.url\|responseTime\|msg\|level/);
  expect(words(table([{ tier: 30, ...record }]))[0]).toMatch(/^tier\|pid\|req.headers.h0/);
});

test('# shows nested fields as dotted columns, with the cursor on the first cell', () => {
  const driver = table();
  expect(words(driver)).toEqual([
    'path|status|ms|user.name',
    '0|/a|200|30|ann',
    '1|/b|500|900|bo',
    '2|/a|200|4',
    '3|/c|404|12|ann',
  ]);
  expect(driver.text).toContain('$[0].path string · column 1/4 · 1/4');
  expect(driver.press('jlll').text).toContain('$[1].user.name');
  expect(driver.press('kkGg').path).toBe('$[0]');
  expect(driver.press('3G#').path).toBe('$[2]');
  expect(driver.screen.panes[0].kind).toBe('tree');
});

test.each([
  ['the list that the cursor is in', ':.log[1].ms\r', '$.log[1].ms number'],
  ['the longest list in an object', '', '$.log[0].path string'],
])('# takes %s', (_, moves, status) => {
  expect(view({ tags: ['x'], log: requests() }).press(moves, '#').text).toContain(status);
});

test.each([
  [
    'a Map',
    new Map([
      ['x', { n: 2 }],
      ['y', { n: 1 }],
    ]),
    ['n ▲', '"y"|1', '"x"|2'],
  ],
  ['records by name', { x: { n: 2 }, y: { n: 1 } }, ['n ▲', 'y|1', 'x|2']],
  ['numbers', [2, 1], ['value ▲', '1|1', '0|2']],
])('%s can be a table, and sorted', (_, value, expected) => {
  expect(words(table(value).press('^'))).toEqual(expected);
});

test('# says so where there is no list', () => {
  expect(table({ a: 1 }).message).toMatch(/no list here/);
});

test('^ sorts up, then down, then not at all, and the array stays as it was', () => {
  const value = requests();
  const driver = table(value).press('ll');
  expect(keys(driver.press('^'))).toEqual([2, 3, 0, 1]);
  expect(keys(driver.press('^'))).toEqual([1, 0, 3, 2]);
  expect(driver.pick()).toBe(value[1]);
  expect(keys(driver.press('^'))).toEqual([0, 1, 2, 3]);
  expect(value).toEqual(requests());
});

test('% counts with bars, → shows a group, and u goes back step by step', () => {
  const driver = table().press('l%');
  expect(words(driver).map((row) => row.replace(/█+\S?$/, (bar) => bar.length))).toEqual([
    'status|count',
    '200|2|50.0%|50',
    '500|1|25.0%|25',
    '404|1|25.0%|25',
  ]);
  expect(keys(driver.press('l'))).toEqual([0, 2]);
  expect(words(driver.press('u'))[0]).toBe('status|count');
  expect(keys(driver.press('u'))).toEqual([0, 1, 2, 3]);
  expect(driver.press('u').message).toMatch(/no filter, sort/);
});

test('& offers the cell, and takes a test or a pattern', () => {
  const driver = table().press('l&');
  expect(driver.text).toContain('& $.status === 200');
  expect(keys(driver.press('\r'))).toEqual([0, 2]);
  expect(keys(driver.press('&$.ms > 5\r'))).toEqual([0]);
  expect(keys(driver.press('uu&ann\r'))).toEqual([0, 3]);
});

test.each([
  ['$.ms > limt', /limt is not defined/],
  ['$.ms > 1e9', /No record matches/],
  ['$.ms >', /SyntaxError/],
])('&%s is reported, and leaves the table as it was', (text, message) => {
  const driver = table().press(`&${text}\r`);
  expect([driver.message, keys(driver)]).toEqual([expect.stringMatching(message), [0, 1, 2, 3]]);
});

test('copying, saving and the lens take what is shown', () => {
  const file = join(folderWith(), 'out.csv');
  const driver = table().press('&$.ms > 10\rxl^', `S${pasted(file)}\r`, 'yyyc');
  expect(readFileSync(file, 'utf8').trim().split(/\r?\n/)).toEqual([
    'status,ms,user.name',
    '404,12,ann',
    '200,30,ann',
    '500,900,bo',
  ]);
  expect([JSON.parse(driver.copied[0]), driver.copied[1]]).toEqual([
    { status: 404, ms: 12, 'user.name': 'ann' },
    '12',
  ]);
  expect(driver.press('\\').text).toMatch(/Pretty[^]*status: 404/);
  expect(
    driver
      .press('*')
      .pick()
      .map(({ ms }) => ms),
  ).toEqual([12, 30, 900]);
});

test('the header shows the steps, and ys copies them as a command', () => {
  const driver = table({ log: requests() }).press('&$.ms > 10\rxl^^ys');
  expect(driver.text.split('\n')[0]).toMatch(/\$\.ms > 10 › .*ms.* › hide 1/);
  expect(driver.copied).toEqual([
    "scry --at .log --where '$.ms > 10' --sort ms:desc --columns status,ms,user.name",
  ]);
});

test('a search goes from cell to cell', () => {
  const driver = table().press('/ann\r');
  expect(driver.text).toMatch(/\/ann 1\/2[^]*\$\[0]\.user\.name/);
  expect(driver.press('n').text).toMatch(/\/ann 2\/2[^]*\$\[3]\.user\.name/);
  expect(keys(driver)).toEqual([0, 1, 2, 3]);
});

test('the header and the first column stay while the rest scrolls', () => {
  const wide = range(100).map((id) =>
    Object.fromEntries([['id', id], ...range(30).map((n) => [`field${n}`, n])]),
  );
  const [header, ...rows] = words(table(wide, { columns: 40 }).press('GL'));
  expect([header, rows.at(-1)]).toEqual(['id|field27|field28|field29', '99|99|27|28|29']);
});

test('a click chooses a cell', () => {
  expect(table().press(click(12, 3)).text).toContain('$[1].status');
});

test('r and F run the steps on the values as they are now', async () => {
  const value = requests();
  const driver = table(value).press('ll^');
  value[1].ms = 1;
  expect(keys(driver.press('r'))).toEqual([1, 2, 3, 0]);
  driver.press('F');
  value.push({ ms: 0 });
  await driver.until(() => keys(driver)[0] === 4);
});

describe('in the tree', () => {
  const inTree = () => view({ log: requests() }).press(':.log[0].ms\r');

  test('^ sorts by the field under the cursor, and paths stay true', () => {
    const driver = inTree();
    expect(driver.press('^').path).toBe('$.log[2].ms');
    expect(driver.press('^').path).toBe('$.log[1].ms');
    expect(driver.press('^').viewer.tab.list).toBeUndefined();
  });

  test('on the list itself, it asks for the field', () => {
    expect(view(requests()).press('%user.n\t\r').text).toMatch(/value: "ann", count: 2/);
  });

  test('Esc goes back to the same row of the whole tree', () => {
    expect(inTree().press('^', ESC).rows[0]).toBe('▾ Object(1)');
    expect(inTree().press('^', ESC).path).toBe('$.log[2].ms');
  });
});

describe('on a list that is still being read', () => {
  const records = range(50).map((id) => ({ id }));

  test('Enter waits for the sort', async () => {
    const source = new SlowSource(records, 5);
    const driver = new Driver().addTab(() => source).press('#^^\r');
    source.deliver();
    await driver.until(({ viewer }) => viewer.outcome);
    expect(driver.viewer.outcome.node.value()).toEqual({ id: 49 });
  });

  test('Esc undoes the step that it cancels', () => {
    const source = new SlowSource(records, 5);
    const driver = new Driver().addTab(() => source).press('#^', ESC);
    expect(driver.viewer.tab.list.hasSteps).toBe(false);
  });

  test('a filter takes in what a pipe gives later', async () => {
    const source = new SlowSource(records, 5, 'open');
    const driver = new Driver().addTab(() => source).press('#&$.id % 20 === 10\r');
    source.deliver(30);
    await driver.until(() => keys(driver).join() === '10,30');
  });
});

test("a user's own x wins over hiding a column", () => {
  const commands = [{ key: 'x', description: 'mine', run() {} }];
  expect(table(requests(), { commands }).press('x').message).toBe('mine: done');
});

test('a field that hardly any record has comes last', () => {
  const records = [{ rare: 1, id: 0 }, ...range(50).map((id) => ({ id }))];
  expect(words(table(records))[0]).toBe('id|rare');
});

test('a line of text among records is drawn across the table', () => {
  expect(words(table([{ a: 1, b: 2 }, 'started']))).toEqual(['a|b', '0|1|2', '1|"started"']);
});

test("an array's own properties are not records, but the row that loads more is shown", () => {
  const cities = ['Oslo', 'Rome', 'Oslo'].map((city) => ({ city }));
  const driver = table(Object.assign(cities, { columns: ['city'] }));
  expect(words(driver)).toEqual(['city', '0|Oslo', '1|Rome', '2|Oslo']);
  expect(driver.press('%').text).toMatch(/66\.7%[^]*33\.3%/);
  expect(driver.press('u#').text).toContain('columns');

  const endless = {
    *[Symbol.iterator]() {
      for (;;) yield { a: 1 };
    },
  };
  expect(view(endless).press('(j#G').rows.at(-1)).toContain('more');
});

test.each([
  ['out.csv', 'key,n\na,1\nb,2\n'],
  ['out.jsonl', '{"key":"a","n":1}\n{"key":"b","n":2}\n'],
])('S saves a table of named records as %s, a row for each', (name, text) => {
  const file = join(folderWith(), name);
  table({ a: { n: 1 }, b: { n: 2 } }).press(`S${pasted(file)}\r`);
  expect(readFileSync(file, 'utf8')).toBe(text);
});

test.each([
  [[{ ms: 1 }], { sort: ['mss'] }, 'unknown field "mss"', 1],
  [{ v: 1, a: { ms: 9 }, b: { ms: 1 } }, { where: ['.ms > 5'] }, 'taken as one record', 0],
])(
  'the flags on %j warn in the viewer as they do in print',
  async (value, flags, warning, count) => {
    const stepsFor = async (list) => finish(stepsOfFlags(flags, list));
    const driver = await view(value, { stepsFor }).idle();
    expect([driver.message, driver.viewer.tab.root.count]).toEqual([
      expect.stringContaining(warning),
      count,
    ]);
  },
);

test("a request's details come after the fields beside it", () => {
  const headers = Object.fromEntries([...'abcdefghijkl'].map((name) => [name, '1']));
  const pass = { request: { method: 'GET', url: '/', headers, mode: 'cors' }, name: 'ada' };
  expect(view([pass, { ...pass }]).press('#').text).toMatch(
    /request\.method +request\.url +name +request\.headers\.a/,
  );
});
