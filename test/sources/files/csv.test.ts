import { appendFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runAsJson } from '#sources/files/records/run-as-json.js';
import { finish } from '#core/task.js';
import { effort } from '../../support/seed.js';
import {
  childrenOf,
  firstLine,
  opened,
  printed,
  read,
  recordsByRuns,
  saved,
  shown,
} from './support.js';

const table = async (name, content, options = {}) =>
  (await read(name, content, options)).root.value();
const notices = async (content, options = {}) =>
  (await read('a.csv', content, options)).assumptions;

describe('cells', () => {
  test.each([
    ['sep=|\na|b\n1,5|2\n', [{ a: '1,5', b: '2' }]],
    ['a, b, c\n1, "x, ""y, z",  3\n', [{ a: '1', b: 'x, "y, z', c: ' 3' }]],
    ['a;b\n1,5;2,5\n', [{ a: '1,5', b: '2,5' }]],
    [
      'a,b\r1,2\r3,4',
      [
        { a: '1', b: '2' },
        { a: '3', b: '4' },
      ],
    ],
    ['a,b\n"x\r\ny","x\ny"\r\n', [{ a: 'x\r\ny', b: 'x\ny' }]],
    ['a,b\n"x" ,5" disk\n', [{ a: 'x', b: '5" disk' }]],
    ['a,b\n"Best" of all,2\n', [{ a: '"Best" of all', b: '2' }]],
    [
      'a,b\n1,"open\n2,"x"\n',
      [
        { a: '1', b: '"open' },
        { a: '2', b: 'x' },
      ],
    ],
    [
      'a,b\n1,"open\n2,x\n',
      [
        { a: '1', b: '"open' },
        { a: '2', b: 'x' },
      ],
    ],
    ['a,b\n1,"Main St\nSalem, OR"\n', [{ a: '1', b: 'Main St\nSalem, OR' }]],
    [
      ',a\n1\n2,3,4\n',
      [
        { 'column 1': '1', a: '' },
        { 'column 1': '2', a: '3', 'column 3': '4' },
      ],
    ],
    ['a\nx\n""\n\n \ny\n', [{ a: 'x' }, { a: '' }, { a: 'y' }]],
    [
      'a,b\n,\n1,2\n',
      [
        { a: '', b: '' },
        { a: '1', b: '2' },
      ],
    ],
  ])('in CSV %j', async (text, expected) => {
    expect(await table('a.csv', text)).toEqual(expected);
  });

  test.each([
    ['1\t"open\n2\tx\n3\t12"\n', ['"open', 'x', '12"']],
    ['1\t"Best" of all\n2\t"cut', ['"Best" of all', '"cut']],
    ['1\t"two\nlines"\n2\t"a\tb ""c"""\n', ['two\nlines', 'a\tb "c"']],
  ])('in TSV %j', async (text, expected) => {
    expect((await table('a.tsv', `id\tv\n${text}`)).map(({ v }) => v)).toEqual(expected);
  });

  test('__proto__ is a column like any other', async () => {
    expect(Object.entries((await table('a.csv', '__proto__,b\nx,y\n'))[0])).toEqual([
      ['__proto__', 'x'],
      ['b', 'y'],
    ]);
  });

  test('a file that ends inside quotes is damaged', async () => {
    const { root, fault } = await read('a.csv', 'a,b\n1,2\n3,"x\n');
    expect([shown(root), root.size, root.json]).toEqual(['[{"a":"1","b":"2"},!]', 1, undefined]);
    expect(firstLine(fault)).toBe('a quoted cell is never closed at line 3, column 3');
  });
});

describe('the header', () => {
  test.each([
    ['tags\nred|blue\ngreen|pink\n', { tags: 'red|blue' }],
    ['film genres\nWar|Drama\nCrime|Noir\n', { 'film genres': 'War|Drama' }],
    ['name\nAda\nTu; You\n', { name: 'Ada' }],
    ['id,,\nx,a,b\ny,c,d\n', { id: 'x', 'column 2': 'a', 'column 3': 'b' }],
    ['Sales,,\n,,\na,b,c\n\n,,\n1,2,3\n,,\n', { a: '1', b: '2', c: '3' }],
    ['Sales by town\ntown,boss\nOslo,Ann\n', { town: 'Oslo', boss: 'Ann' }],
    ['Sales\ntown;2023;sum\nOslo;1;2\n', { town: 'Oslo', 2023: '1', sum: '2' }],
  ])('of %j', async (text, first) => {
    expect((await table('a.csv', text))[0]).toEqual(first);
  });

  test('that repeats a name keeps every column within reach', async () => {
    const text = 'a,a,a_1,a,\n1,2,3,4,\n';
    expect(await table('a.csv', text)).toEqual([{ a_2: '1', a_3: '2', a_1: '3', a: '4' }]);
    expect(await notices(text)).toEqual(['"a" names several columns: the first is "a_2"']);
  });

  test('that looks like a record gets a notice, and the flag keeps the record', async () => {
    const text = '1,Ann\n2,Bob\n';
    expect(await notices(text)).toEqual([expect.stringContaining('--no-header')]);
    expect(await notices(text, { header: true })).toEqual([]);
    expect(await notices('town,2023\nOslo,1\n')).toEqual([]);
    expect((await table('a', text, { header: false }))[0]).toEqual({
      'column 1': '1',
      'column 2': 'Ann',
    });
  });

  test('is the first row with --header, though that looks like a title', async () => {
    const text = 'My list\na,b\n1,2\n';
    expect(await notices(text)).toEqual(['skipped the title "My list" (see --header)']);
    expect((await table('a.csv', text, { header: true }))[0]).toEqual({
      'My list': 'a',
      'column 2': 'b',
    });
  });

  test('may be longer than the first sample, and in a legacy encoding', async () => {
    const name = 'é'.repeat(300_000);
    const source = await read('a.csv', Buffer.from(`${name},b\n1,2\n`, 'latin1'));
    expect(source.root.value()).toEqual([{ [name]: '1', b: '2' }]);
    expect(source.assumptions).toEqual(['assumed Windows-1252 (see --encoding)']);
  });
});

test.each([':', ' ', '§', '\x1f'])('%j can be chosen as the delimiter', async (delimiter) => {
  const text = 'a_b,c\n1,5_"é_"\n'.replaceAll('_', delimiter);
  expect(await table('a', text, { delimiter })).toEqual([{ a: '1,5', 'b,c': `é${delimiter}` }]);
});

describe('the index', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab é",;\n\r'), maxLength: 6 });
  const quoted = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

  test('gives back what a spreadsheet wrote, wherever the chunks end', async () => {
    const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 12 });
    const agrees = async (some, lineBreak) => {
      const all = Array.from({ length: 1500 }, () => some).flat();
      const lines = all.map((cells, at) => [`${at}`.padEnd(30, '.'), ...cells.map(quoted)].join());
      const { root } = await read('a.csv', ['n,a,b,c', ...lines].join(lineBreak));
      const found = root.value().map(({ a, b, c }) => [a, b, c]);
      expect(JSON.stringify(found)).toBe(JSON.stringify(all));
    };
    await fc.assert(fc.asyncProperty(rows, fc.constantFrom('\n', '\r\n', '\r'), agrees), {
      numRuns: 12 * effort,
    });
  });

  test('agrees with one reading of all the text, on any mess', async () => {
    const mess = fc.string({
      unit: fc.constantFrom(...'aaé "",,\t\t\n\n\r'),
      minLength: 5,
      maxLength: 40,
    });
    const agrees = async (piece, delimiter, size) => {
      const header = `x${delimiter}y\n`;
      const body = `${piece.repeat(size / piece.length)}\n"end"x\nend\n`;
      const { root } = await read('a.csv', header + body, { delimiter, header: true });
      const { file, count } = root.children;
      const expected = runAsJson(file.layout, Buffer.from(body), {
        first: 0,
        count,
        start: 0,
        end: 0,
      });
      expect(printed(root, 0) === `[${expected}]`).toBe(true);
      expect(recordsByRuns(root, 20_000).join() === expected.join()).toBe(true);
      const rows = childrenOf(root).reduce((sum, { children }) => sum + 1 + children.count, 0);
      expect(root.children.rowsBefore(count)).toBe(rows);
    };
    const sizes = fc.constantFrom(100, 100, 40_000, 40_000, 300_000);
    await fc.assert(fc.asyncProperty(mess, fc.constantFrom(',', '\t'), sizes, agrees), {
      numRuns: 25 * effort,
    });
  });

  const large = (count) =>
    `id,name\n${Array.from({ length: count }, (_, at) => `${at},"n, ${at}"\n`).join('')}`;

  test('opens a large file from its head, and is complete only at its end', async () => {
    const source = await opened(saved('a.csv', large(200_000)));
    const { children } = source.root;
    expect([children.growing, source.completeness]).toEqual([true, 'loading']);
    expect(children.file.runAt(199_999, 1)).toBeUndefined();
    await source.settled();
    expect([children.count, source.completeness]).toEqual([200_000, 'complete']);
    expect(shown(children.at(199_999))).toBe('{"id":"199999","name":"n, 199999"}');
  });

  test('gives an expression every record before it is done', async () => {
    const { root } = await opened(saved('a.csv', large(50_000)));
    expect(root.lazyValue().length).toBe(50_000);
  });

  test('goes on in the background after a quote that is never closed', async () => {
    const source = await opened(saved('a.csv', `a,b\n1,"stray\n${'2,x\n'.repeat(200_000)}`));
    expect(source.completeness).toBe('loading');
    await source.settled();
    expect([source.root.size, shown(source.root.children.at(0))]).toEqual([
      200_001,
      '{"a":"1","b":"\\"stray"}',
    ]);
  });

  test('takes a cell that is larger than a chunk', async () => {
    const long = 'x\n'.repeat(700_000);
    expect(await table('a.csv', `a,b\n1,"${long}"\n2,y\n`)).toEqual([
      { a: '1', b: long },
      { a: '2', b: 'y' },
    ]);
  });

  test('prints as JSON.stringify does', async () => {
    const { root } = await read('a.csv', 'a,b\n1,"\b"""\n2\n');
    expect(printed(root)).toBe(JSON.stringify(root.value(), null, 2));
  });

  test('never shows an overwritten file as garbage', async () => {
    const path = saved('a.csv', large(100_000));
    const source = await opened(path);
    await source.settled();
    writeFileSync(path, large(99_999));
    expect(source.root.children.at(60_000).text()).toBe('the file changed while it was open');
    expect(() => source.root.children.file.verify()).toThrow('the file changed');
  });

  test('seeks by bytes, and knows what is shown but not written', async () => {
    const { root } = await read('a.csv', `${large(30_000)}x,"say ""hi""",extra\n7,last\n`);
    const seek = (text, from = 0, direction = 1) =>
      finish(root.children.seek({ texts: [text], ignoreCase: true }, from, direction));
    expect([seek('N, 12345'), seek('n, 12345', 12_346), seek('n, 12345', 30_001, -1)]).toEqual([
      12_345, -1, 12_345,
    ]);
    expect([seek('say "hi"'), seek('last'), seek('absent')]).toEqual([30_000, 30_001, -1]);
    expect([seek('NAME', 77), seek('column 3', 30_000)]).toEqual([77, 30_000]);
    expect(root.children.rowsBefore(30_001)).toBe(30_000 * 3 + 4);
  });

  test('follows a file, and puts a half-written row right', async () => {
    const path = saved('a.csv', 'a,b\n1,2\n');
    const source = await opened(path);
    const append = async (text) => {
      const before = source.root;
      appendFileSync(path, text);
      source.refresh();
      await source.settled();
      return [source.root.value().map(({ b }) => b), source.root === before];
    };
    expect(await append('3,4')).toEqual([['2', '4'], true]);
    expect(await append('5\n6,"x')).toEqual([['2', '45'], false]);
    expect(await append('"\n')).toEqual([['2', '45', 'x'], false]);
    expect(source.fault).toBeUndefined();
  });
});

test('--format text keeps every line as it is', async () => {
  const lines = ['{"a":1}', '', ' 12 ', '\x1b[31mred', 'a,b', 'x'.repeat(300_000), 'last'];
  const { root, assumptions } = await read('a.json', `\ufeff${lines.join('\r\n')}`, {
    format: 'text',
  });
  expect([root.value(), assumptions]).toEqual([lines, []]);
  expect(recordsByRuns(root, 1).map((json) => JSON.parse(json))).toEqual(lines);
  expect(finish(root.children.seek({ texts: ['last'], ignoreCase: false }, 0, 1))).toBe(6);
});
