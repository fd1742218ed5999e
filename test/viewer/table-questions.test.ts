// Types, figures and columns in the table, and what it saves of them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { plainText } from '#core/text/spans.js';
import { folder, read } from '../sources/files/support.js';
import { Driver, ESC, pasted, range, view } from '../support/viewer.js';

const REQUESTS = [
  { route: '/a', ms: '1,200.5', time: '2024-03-01T10:00:05Z', level: 'error' },
  { route: '/b', ms: '5', time: '2024-03-01T10:00:50Z', level: 'error' },
  { route: '/b', ms: '15', time: '2024-03-01T12:01:00Z', level: 'info' },
];

const words = ({ lines }) =>
  lines
    .map((line) =>
      plainText(line)
        .replace(/[^\w/.,:%"-]+/g, ' ')
        .trim(),
    )
    .filter(Boolean);
const headings = ({ viewer }) => viewer.tab.list.result.columns.all.map(({ name }) => name);

let fileCount = 0;
async function savedAs(driver, extension) {
  const file = join(folder, `table${fileCount++}.${extension}`);
  await driver.press(`S${pasted(file)}\r`).idle();
  return readFileSync(file, 'utf8');
}

async function viewFile(name, text) {
  const source = await read(name, text);
  return new Driver().addTab(() => source);
}

describe('figures', () => {
  test('that are added before % come with the groups, ready to sort by', () => {
    const driver = view(REQUESTS).press('#l+\r');
    expect(driver.message).toContain('the sum of ms');
    expect(words(driver.press('h%^'))).toEqual(['route count ms_sum', '/b 2 20', '/a 1 1200.5']);
    expect(driver.press('ys').copied).toEqual(['scry --group route --agg ms:sum --sort ms_sum']);
  });

  test('can be added to groups, which keep their filter', () => {
    const driver = view(REQUESTS).press('#%L&\r+ms\rp95\r+ms:distinct\r');
    expect(words(driver)).toEqual(['route count ms_p95 ms_distinct', '/b 2 14.5 2']);
    expect(words(driver.press('u'))[0]).toBe('route count ms_p95');
  });

  test('make → cross the columns before it opens a group', () => {
    const driver = view(REQUESTS).press('#%+ms:max\rHll');
    expect(headings(driver)).toEqual(['route', 'count', 'ms_max']);
    expect(words(driver.press('l'))).toHaveLength(3);
    expect(driver.text).toContain('route = "/b"');
  });

  test('leave hidden columns hidden, and are saved under the headings on screen', async () => {
    const driver = view(REQUESTS).press('#%Lx+ms:max\r');
    expect(await savedAs(driver, 'csv')).toBe('route,ms_max\n/b,15\n/a,1200.5\n');
    expect(driver.press('+ms:max\r').message).toBe('The groups have that figure');
  });

  test('line up at the decimal point, and a mean is shown to six digits', () => {
    const records = [1, 1, 2, 50].map((n) => ({ big: n > 9, n }));
    const [, small, large] = view(records).press('#%+n:mean\r').lines.map(plainText);
    expect([small, small.indexOf('1.3')]).toEqual([
      expect.stringContaining(' 1.33333 '),
      large.indexOf('50') + 1,
    ]);
  });

  test('that do not exist are refused', () => {
    expect(view(REQUESTS).press('#+m\r').message).toContain('Choose one of sum, mean');
  });

  test('have a bar for the one under the cursor', () => {
    const bars = (driver) =>
      driver.lines.slice(1, 3).map((line) => plainText(line).split('█').length);
    const driver = view(REQUESTS).press('#%+ms:sum\r');
    const [[fewOfSum, manyOfSum], [manyOfCount, fewOfCount]] = [
      bars(driver),
      bars(driver.press('h')),
    ];
    expect([fewOfSum < manyOfSum, fewOfCount < manyOfCount]).toEqual([true, true]);
  });
});

describe('% again', () => {
  test('on times changes the span that was chosen', () => {
    const driver = view(REQUESTS).press('#ll%');
    expect(words(driver).slice(1)).toEqual([
      '2024-03-01 10:00Z 2 66.7%',
      '2024-03-01 12:01Z 1 33.3%',
    ]);
    expect(words(driver.press('%mo\r')).slice(1)).toEqual(['2024-03 3 100.0%']);
    expect(words(driver.press('%exact\r'))).toHaveLength(4);
  });

  test('on other values adds a field, and says if steps are lost', () => {
    const driver = view(REQUESTS).press('#%^%level\r');
    expect([headings(driver), driver.viewer.tab.root.count]).toEqual([
      ['route', 'level', 'count'],
      3,
    ]);
    expect(driver.message).toContain('u undoes');
  });
});

describe('a type', () => {
  const AMOUNTS = [{ n: '1,250' }, { n: '900' }];

  test('is in the status line, is reported if unsure, and can be chosen and undone', () => {
    const driver = view(AMOUNTS).press('#^');
    expect(driver.text).toContain('number, as 1,234.5');
    expect(driver.message).toContain('"1,250", could be read two ways');
    expect(words(driver.press('~number-c\r')).slice(1)).toEqual(['0 1,250', '1 900']);
    expect([driver.message, driver.text]).toEqual([
      undefined,
      expect.stringContaining('as 1.234,5'),
    ]);
    expect(driver.press('ys').copied).toEqual(['scry --type n:number-comma --sort n']);
    expect(words(driver.press('u')).slice(1)).toEqual(['1 900', '0 1,250']);
  });

  test('is told by ~ and Enter, also among groups', () => {
    expect(view(AMOUNTS).press('#%~\r').message).toMatch(/^n: number, as 1,234.5; 1 cell/);
    expect(view(AMOUNTS).press('#%L~').message).toContain('always a number');
  });

  test('holds for & in the tree, for each list by itself', () => {
    const driver = view({ us: AMOUNTS, de: [{ n: '1,250' }, { n: '2,5' }] }).press('&$.n > 1000\r');
    expect(driver.viewer.tab.filter.matches).toBe(1);
    expect(driver.message).toContain('two ways');
  });
});

test('a misspelt field is named when nothing matches', () => {
  expect(view(REQUESTS).press('#&$.rout === 1\r').message).toContain('did you mean "route"');
});

test('I shows the Stats of one column of the rows on show, until Esc', () => {
  const driver = view(REQUESTS).press('#j&\rlI');
  expect(driver.text).toMatch(/2 items\s+ms\n[^]*sum 20[^]*█/);
  expect(driver.text).not.toContain('level');
  expect(driver.press(ESC, ' ').text).not.toContain('sum 20');
  expect(view(REQUESTS).press('I').text).toMatch(/route[^]*sum 1220.5/);
});

test('I on a list of numbers shows the Stats of those on show', () => {
  expect(view([1, 2, 3, 40]).press('I').text).toMatch(/4 items[^]*sum 46/);
  expect(view([1, 2, 3, 40]).press('&$ < 10\r', 'I').text).toMatch(/3 items[^]*sum 6\b/);
});

describe('^ on an object', () => {
  const keysOf = ({ rows }) => rows.slice(1).flatMap((row) => /^\W*(\w+):/.exec(row)?.[1] ?? []);

  test('sorts its keys up, down, and not at all', () => {
    const driver = view({ b: 1, c: { key: 'a' }, a: 3 }, { depth: 1 });
    const orders = range(3).map(() => keysOf(driver.press('^')).join(''));
    expect(orders).toEqual(['abc', 'cba', 'bca']);
  });

  test('takes the object that a value is in, and has no command', () => {
    const driver = view({ inner: { b: 1, a: 2 } }).press('jj^');
    expect(keysOf(driver)).toEqual(['a', 'b']);
    expect(driver.press('ys').message).toContain("no flag sorts an object's keys");
    expect(Object.keys(driver.pick())).toEqual(['a', 'b']);
  });
});

describe('columns', () => {
  const lateRecord = (id) => ({
    id,
    level: id % 1777 || !id ? 'info' : 'error',
    ...(id % 1777 || !id ? {} : { err: { code: id } }),
  });
  const late = () =>
    viewFile(
      'late.jsonl',
      range(4000)
        .map((id) => JSON.stringify(lateRecord(id)))
        .join('\n'),
    );

  test('come from the rows on show', async () => {
    const driver = (await late()).press('#');
    expect(headings(driver)).toEqual(['id', 'level']);
    await driver.press('&$.level === "error"\r').idle();
    expect(headings(driver)).toEqual(['id', 'level', 'err.code']);
  });

  test('that the screen lacks are saved too, with a word', async () => {
    const driver = (await late()).press('#');
    expect(await savedAs(driver, 'csv')).toMatch(/^id,level,err.code\n[^]*\n1777,error,1777\n/);
    expect(driver.message).toContain('1 more column: err.code');
  });

  test('that the screen lacks survive the hiding of another', async () => {
    const driver = await (await late()).press('#lx').idle();
    expect(await savedAs(driver, 'jsonl')).toContain('\n{"id":1777,"err.code":1777}\n');
    expect(driver.press('ys').copied).toEqual(['scry --columns id,err.code']);
  });

  test('are ordered by how well they are filled', () => {
    const records = range(10).map((at) => ({
      ...(at < 1 && { a: 1 }),
      ...(at < 2 && { b: 1 }),
      ...(at < 5 && { c: 1 }),
      d: 1,
    }));
    expect(headings(view(records).press('#'))).toEqual(['c', 'd', 'b', 'a']);
  });

  test('tell a key with a dot from a path', async () => {
    const driver = view([{ 'a.b': 1, a: { b: 2 } }]).press('#');
    expect(words(driver)).toEqual(['"a.b" a.b', '0 1 2']);
    expect(await savedAs(driver, 'csv')).toBe('"""a.b""",a.b\n1,2\n');
  });

  test('are saved for selected rows as they are shown', async () => {
    const driver = view([
      { a: { b: 1 }, c: 2 },
      { a: { b: 3 }, c: 4 },
    ]).press('#j-');
    expect(await savedAs(driver, 'csv')).toBe('a.b,c\n3,4\n');
    expect(await savedAs(driver.press('x-'), 'csv')).toBe('c\n4\n');
  });

  test('lose no item that is no record', async () => {
    const driver = view([{ a: 1, b: 2 }, 'a line']).press('#x');
    expect(await savedAs(driver, 'csv')).toBe('b,value\n2,\n,a line\n');
    expect(await savedAs(driver, 'jsonl')).toBe('{"b":2}\n"a line"\n');
    expect(driver.press('ys').message).toContain('rows that are no records');
  });
});

test('ys refuses a pattern that JavaScript would match differently', async () => {
  const driver = (await viewFile('a.jsonl', '{"price":1.50}\n{"price":2}\n')).press('#&1.50\rys');
  expect([driver.copied, driver.message]).toEqual([
    [],
    expect.stringContaining('no JavaScript keeps'),
  ]);
});

test('a sorted CSV file with odd rows is saved whole and in order', async () => {
  const odd = { 98: '98,short', 700: '700,"open,x', 900: '900,é,long,row' };
  const rows = range(1500).map((id) => odd[id] ?? `${id},ok,"x, y"`);
  const driver = await viewFile('ragged.csv', `id,note,zip\r\n${rows.join('\r\n')}\r\n`);
  const records = driver.viewer.tab.root.node.value();
  const text = await savedAs(driver.press('#^^'), 'jsonl');
  expect(
    text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(records.toReversed());
});
