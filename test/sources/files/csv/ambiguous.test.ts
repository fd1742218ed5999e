import { describe, expect, test } from 'vitest';
import { firstLine, read, recordsByRuns, shown } from '../support.js';

describe('a quote that is never closed', () => {
  const START = 'id,note\n1,ok\n2,"';
  const CELL = 'one line\nanother, with a comma\nand a ""third""\nend';

  test('is damage wherever the cell is cut, or else a notice says what it was taken for', async () => {
    for (let length = 0; length <= CELL.length; length++) {
      const cut = CELL.slice(0, length);
      // A cut between two doubled quotes leaves a cell that is closed.
      if (cut.split('"').length % 2 === 0) continue;
      const { root, fault, assumptions } = await read('a.csv', START + cut);
      if (cut.endsWith('comma\n')) {
        expect(assumptions).toEqual(['took a quote at line 3 as text']);
      } else {
        expect(firstLine(fault), cut).toBe('a quoted cell is never closed at line 3, column 3');
        expect(shown(root)).toBe('[{"id":"1","note":"ok"},!]');
      }
    }
  });

  test.each([
    ['a.csv', `${START}${'a long line\n'.repeat(50_000)}`],
    ['a.tsv', 'id\tnote\n1\tok\n2\t"one\ntwo\nthr'],
  ])('is damage in a long cell of %s too', async (name, text) => {
    const { root, fault } = await read(name, text);
    expect([root.size, fault]).toEqual([1, expect.stringContaining('never closed at line 3')]);
  });

  test('is text although one of the rows after it is short', async () => {
    const { root, fault } = await read('a.csv', `${START}5 inch\n3,a\n4\n5,c\n`);
    expect([root.size, fault]).toEqual([5, undefined]);
  });

  test('is judged by the rows just after it', async () => {
    const text = `${START}stray\n${'3,a\n'.repeat(60)}${'short\n'.repeat(60)}`;
    expect((await read('a.csv', text)).fault).toBeUndefined();
  });

  test('is text if rows follow it', async () => {
    const { root, assumptions } = await read('a.csv', `${START}stray\n3,a\n4,b\n5,c`);
    expect([root.size, assumptions]).toEqual([5, ['took a quote at line 3 as text']]);
  });
});

test.each([
  ['1\t"Error: no\n\tat f\n\tat g"\n2\tok\n', ['Error: no\n\tat f\n\tat g', 'ok'], /several lines/],
  ['1\t"totals\nsum\t3"\n', ['totals\nsum\t3'], /several lines/],
  ['1\t"open\n2\t12"\n', ['"open', '12"'], /as text/],
])('quotes around lines of TSV: %j', async (text, cells, notice) => {
  const { root, assumptions } = await read('a.tsv', `id\tv\n${text}`);
  expect(root.value().map(({ v }) => v)).toEqual(cells);
  expect(recordsByRuns(root, 100).map((json) => JSON.parse(json).v)).toEqual(cells);
  expect(assumptions).toEqual([expect.stringMatching(notice)]);
});

describe('a preamble', () => {
  const TEXT =
    'Account,1234\r\nOwner,Ann\r\nFrom,2024-01-01\r\nday,item,sum\r\n2024-01-02,tea,3\r\n';

  test('is skipped, with a notice', async () => {
    const { root, assumptions } = await read('a.csv', TEXT);
    expect(root.value()).toEqual([{ day: '2024-01-02', item: 'tea', sum: '3' }]);
    expect(assumptions).toEqual([
      'skipped 3 rows above the header, from "Account 1234" (see --skip)',
    ]);
  });

  test('is not a header whose rows have a cell too many', async () => {
    const { root } = await read('a.csv', 'a,b,c\nr1,x,y,z\nr2,1,2,3\nr3,4,5,6\n');
    expect(root.value()[0]).toEqual({ a: 'r1', b: 'x', c: 'y', 'column 4': 'z' });
  });

  test('above a table of words needs a blank line', async () => {
    const first = async (gap) =>
      (await read('a.csv', `by,Ann\n${gap}a,b,c\nd,e,f\n`)).root.value()[0];
    expect(await first('\n')).toEqual({ a: 'd', b: 'e', c: 'f' });
    expect(await first('')).toEqual({ by: 'a', Ann: 'b', 'column 3': 'c' });
  });

  test.each([
    [0, 'Account'],
    [1, 'Owner'],
    [3, 'day'],
  ])('gives way to --skip %i', async (skip, name) => {
    for (const file of ['a.csv', 'a']) {
      expect(Object.keys((await read(file, TEXT, { skip })).root.value()[0])).toContain(name);
    }
  });

  test('may be long, and hold a stray quote, with --skip', async () => {
    const text = `${'"a remark\n'.repeat(50_000)}a;b\n1;2\n`;
    expect((await read('a.csv', text, { skip: 50_000 })).root.value()).toEqual([
      { a: '1', b: '2' },
    ]);
  });

  test('--skip says when it does not apply', async () => {
    await expect(read('a.csv', TEXT, { skip: 5 })).rejects.toThrow('skips the whole file');
    await expect(read('a.yaml', 'a: 1', { skip: 1 })).rejects.toThrow(
      'is for CSV, and this is YAML',
    );
    for (const name of ['a.log', 'a.jsonl']) {
      await expect(read(name, 'up\na,b\n1,2\n', { skip: 1 })).rejects.toThrow('is for CSV');
    }
    await expect(read('a.log', 'a\nb\n', { skip: 1 })).rejects.toThrow('this is a log');
    const unnamed = await read('a.log.1', 'up\ndown\nup\n', { skip: 1 });
    expect(unnamed.assumptions).toContain('assumed CSV (see --format)');
    const table = await read('a.log', 'up\na,b\n1,2\n', { skip: 1, delimiter: ',' });
    expect(table.root.value()).toEqual([{ a: '1', b: '2' }]);
  });
});
