import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { createColors, DEFAULT_THEME } from '#core/text/theme.js';
import { textWidth } from '#core/text/width.js';
import { valueNode } from '#sources/values/index.js';
import { fileNode, lensNamed, nested, render, renderNode, shared } from './helpers.js';

function draftAndLines(name, value) {
  const colors = createColors(DEFAULT_THEME, 'none');
  const items = [...lensNamed(name).render(value, { node: valueNode(value), colors, width: 80 })];
  const lines = items.filter((item) => typeof item === 'string');
  return { draft: items.find((item) => item?.draft).draft, lines };
}

describe('Pretty', () => {
  test('keeps on one line what fits', () => {
    class Point {
      #hidden = 1;
      x = 2;
      hidden() {
        return this.#hidden;
      }
    }
    const value = { map: new Map([['a', [1n]]]), point: new Point(), text: 'one\n'.repeat(2) };
    expect(render('Pretty', value, { width: 40 })).toEqual([
      '{',
      '  map: Map(1) { "a" => [1n] },',
      '  point: Point { x: 2, #hidden: 1 },',
      '  text: "one\\none\\n"',
      '}',
    ]);
  });

  test('fills lines with numbers', () => {
    const numbers = Array.from({ length: 100 }, (_, index) => index);
    const lines = render('Pretty', numbers, { width: 30 });
    expect(lines[1]).toBe('  0, 1, 2, 3, 4, 5, 6, 7, 8,');
    expect(Math.max(...lines.map(textWidth))).toBeLessThanOrEqual(30);
    expect(JSON.parse(lines.join(''))).toEqual(numbers);
  });

  test('points to where a cycle or a repeat was shown', () => {
    const user = { friends: [] };
    user.friends.push(user);
    const text = render('Pretty', { user, again: user }).join('\n');
    expect(text).toContain('[Circular $.user]');
    expect(text).toContain('again: [Same as $.user]');
    expect(render('Pretty', shared(100)).length).toBeLessThan(400);
  });

  test('reaches the bottom of 10,000 levels', () => {
    expect(render('Pretty', nested(10_000, 'end'), { most: 10_001 }).at(-1)).toContain('"end"');
  });
});

describe('Inspect', () => {
  test('is util.inspect, custom functions included', () => {
    const value = { set: new Set([1]), custom: { [inspect.custom]: () => 'mine' } };
    expect(render('Inspect', value)).toEqual(['{ set: Set(1) { 1 }, custom: mine }']);
  });

  test("shows the start of a file's containers", () => {
    const numbers = JSON.stringify(Array.from({ length: 5000 }, (_, index) => index));
    const text = renderNode('Inspect', fileNode(`{"a":{"b":"c"},"n":${numbers}}`)).join('\n');
    expect(text).toContain("a: { b: 'c' }");
    expect(text).toContain('... 4900 more items');
  });

  test('shows the start of a very wide object', () => {
    const wide = Object.fromEntries(Array.from({ length: 30_000 }, (_, at) => [`k${at}`, at]));
    expect(render('Inspect', wide).at(-2)).toBe("  '...': 29,900 more keys");
  });
});

test('printed JSON and YAML hold a long string whole', () => {
  const value = { text: '😀 \n'.repeat(20_000) };
  expect(JSON.parse(render('JSON', value).join('\n'))).toEqual(value);
  expect(parse(render('YAML', value).join('\n'))).toEqual(value);
});

describe('Text', () => {
  test('wraps at words, expands tabs and escapes controls', () => {
    expect(render('Text', 'one two three\r\n\na\tb\x07\nabcdefghijklm', { width: 11 })).toEqual([
      'one two',
      'three',
      '',
      'a   b\\u0007',
      'abcdefghijk',
      'lm',
    ]);
  });

  test('loses nothing and overflows nowhere, across pieces too', () => {
    const unit = fc.constantFrom('a', 'word', ' ', '\r\n', '\n', '漢', '😀');
    const texts = fc.string({ unit, minLength: 1, maxLength: 20 });
    fc.assert(
      fc.property(texts, fc.integer({ min: 2, max: 60 }), (part, width) => {
        const text = part.repeat(Math.ceil(8300 / part.length));
        const lines = render('Text', text, { width });
        expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
        expect(Math.max(...lines.map(textWidth))).toBeLessThanOrEqual(width);
      }),
      { numRuns: 20 },
    );
  });
});

test('Hex shows the bytes of the view, in lines that fit', () => {
  const view = new DataView(Uint8Array.from(Buffer.from('__hello\0world\xff', 'latin1')).buffer, 2);
  expect(render('Hex', view)).toEqual([
    '00000000  68 65 6c 6c 6f 00 77 6f  72 6c 64 ff              |hello.world.|',
  ]);
  expect(render('Hex', view, { width: 50 })[1]).toBe('00000008  72 6c 64 ff              |rld.|');
});

describe('Table', () => {
  test('aligns columns under a fixed header', () => {
    const rows = [{ id: 1, name: '漢字' }, { id: 200, tags: ['a'] }, 'no record'];
    expect(lensNamed('Table').headerLines).toBe(2);
    expect(render('Table', rows)).toEqual([
      '#   id  name  tags',
      '─  ───  ────  ─────────',
      '0    1  漢字',
      '1  200        (1) ["a"]',
      '2  "no record"',
    ]);
  });

  test('names the rows of an object, and keeps repeated keys', () => {
    const lines = renderNode('Table', fileNode('{"x":{"a":1,"a":2},"y":{"a":3}}'));
    expect(lines).toEqual(['#  a  a (2)', '─  ─  ─────', 'x  1      2', 'y  3']);
  });

  test('shows a field that the sample missed, and cuts no number', () => {
    const rows = Array.from({ length: 1e6 }, () => ({ n: 1 }));
    rows[150] = { n: 123456, rare: true };
    expect(render('Table', rows, { most: 153 }).at(-1)).toBe('   150  123456  rare: true');
  });
});

describe('Shape', () => {
  test('has optional fields, unions and generics', () => {
    const value = [
      { id: 1, 'e-mail': null, tags: new Map([['a', [1, 'b']]]) },
      { id: 2, 'e-mail': 'x', at: new Date(0) },
    ];
    expect(render('Shape', value)).toEqual([
      'type Value = {',
      '  id: number;',
      '  "e-mail": string | null;',
      '  tags?: Map<string, (number | string)[]>;',
      '  at?: Date;',
      '}[];',
    ]);
  });

  test('takes keys that are data for a Record', () => {
    const ids = Object.fromEntries(Array.from({ length: 20 }, (_, id) => [`user-${id}`, [id]]));
    expect(render('Shape', ids)).toEqual(['type Value = Record<string, number[]>;']);
  });

  test('shows a sample first, which sees all phases of data that repeats', () => {
    const value = Array.from({ length: 100_000 }, (_, index) => (index % 2 ? 'a' : 1));
    value[54_321] = null;
    const { draft, lines } = draftAndLines('Shape', value);
    expect(draft).toEqual([expect.stringContaining('sample'), 'type Value = (number | string)[];']);
    expect(lines).toEqual(['type Value = (number | string | null)[];']);
  });

  test('gives a type that the compiler accepts the value for', () => {
    const ts = createRequire(new URL('../packages/', import.meta.url))('typescript');
    const blocks = fc.sample(fc.jsonValue({ maxDepth: 3 }), 60).map((value) => {
      const type = render('Shape', [value]).join('\n');
      return `{ ${type}\nconst value: Value = ${JSON.stringify([value])}; }`;
    });
    const options = { strict: true, lib: ['lib.es5.d.ts'], types: [], skipLibCheck: true };
    const host = ts.createCompilerHost(options);
    const { readFile } = host;
    host.readFile = (name) => (name === 'shapes.ts' ? blocks.join('\n') : readFile(name));
    const faults = ts.getPreEmitDiagnostics(ts.createProgram(['shapes.ts'], options, host));
    expect(faults.map(({ messageText }) => messageText)).toEqual([]);
  });
});

describe('Stats', () => {
  test('of numbers: range, quantiles and a histogram', () => {
    expect(
      render('Stats', [1, 2, 2, 4, NaN], { width: 80 }).map((line) => line.slice(0, 70)),
    ).toEqual([
      '5 items',
      '  types      number ×5',
      '  gaps       1 not finite',
      '  range      min 1, max 4, mean 2.25, sum 9',
      '  quantiles  p5 1.15, p25 1.75, median 2, p75 2.5, p95 3.7, p99 3.94',
      '  distinct   4',
      '  commonest  2 ×2, 1 ×1, 4 ×1, NaN ×1',
      '',
      `  1  1 ${'█'.repeat(36)}`,
      `  2  2 ${'█'.repeat(63)}`,
      '  3  0',
      `  4  1 ${'█'.repeat(36)}`,
    ]);
  });

  test('the histogram counts each number once', () => {
    fc.assert(
      fc.property(fc.array(fc.double({ noNaN: true, noDefaultInfinity: true })), (numbers) => {
        const lines = render('Stats', numbers);
        expect(lines.join()).not.toMatch(/NaN|undefined/);
        const counts = lines.flatMap((line) => /(\d+) █/.exec(line)?.[1] ?? []).map(Number);
        expect([0, numbers.length]).toContain(counts.reduce((sum, count) => sum + count, 0));
      }),
    );
  });

  test("of records: each field's types, gaps and commonest values", () => {
    const rows = [{ role: 'a', age: '7' }, { role: 'a', age: '' }, { role: null }];
    const text = render('Stats', rows).join('\n');
    expect(text).toContain('role\n  types      string ×2, null ×1');
    expect(text).toContain('commonest  "a" ×2, null ×1');
    expect(text).toContain('gaps       1 missing, 1 blank\n  range      min 7, max 7');
  });

  test('tells apart integers that round to the same number', () => {
    const lines = renderNode('Stats', fileNode('[9223372036854775806,9223372036854775807]'));
    expect(lines.join()).toContain('min 9223372036854775806, max 9223372036854775807');
  });

  test('shows a sample first, then counts all and marks what is an estimate', () => {
    const { draft, lines } = draftAndLines('Stats', Array.from(Array(120_001).keys()));
    expect(draft.slice(0, 2)).toEqual([
      '120,001 items',
      expect.stringContaining('sample of 5,000'),
    ]);
    expect(lines).toContain('  range      min 0, max 120000, mean 60000, sum 7200060000');
    const [, median] = /median ≈(\d+)/.exec(lines.join());
    expect(Math.abs(median - 60_000)).toBeLessThan(1200);
  });

  test("sums a CSV file's numbers, and gives the range of its dates", () => {
    const rows = [
      { price: '0,1', day: '02.01.2024', zip: '01234' },
      { price: '1.000,2', day: '31.12.2023', zip: '99999' },
      { price: 'n/a', day: '', zip: '12345' },
    ];
    const text = render('Stats', rows).join('\n');
    expect(text).toContain('1 missing\n  range      min 0.1, max 1000.2, mean 500.15, sum 1000.3');
    expect(text).toContain('dates      min 31.12.2023, max 02.01.2024');
    expect(text).toMatch(/zip\n.*types.*\n.*distinct/);
  });
});
