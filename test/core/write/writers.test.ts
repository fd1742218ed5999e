import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { amended, arrayNode, faultNode, ROOT_KEY } from '#core/tree/nodes.js';
import { outputFormatOf, writeAs } from '#query/output/write.js';
import * as query from '#query/query-bundle.js';
import { valueNode } from '#sources/values/index.js';
import { writeCsv } from '#core/write/csv.js';
import { writeJson } from '#core/write/json.js';
import { WriteReport } from '#core/write/report.js';
import { writeYaml } from '#core/write/yaml.js';
import { fileNode, nested, trapped } from '../../lenses/helpers.js';
import { useSourceBundles } from '../../support/bundles.js';
import { effort } from '../../support/seed.js';

useSourceBundles({ query });

const joined = (chunks) => [...chunks].join('');
const json = (value, indent = 0) => joined(writeJson(valueNode(value), { indent }));
const yaml = (value) => joined(writeYaml(valueNode(value)));
const csv = (value) => joined(writeCsv(valueNode(value)));

const awkwardUnit = fc.constantFrom(
  ...' \n\r\t:#-?"\'\\|>&*!%@`,[]{}=<~._+0179aeExo\0\x85\xa0\u2028\ufeff\uffff😀',
  ...['\ud800', 'null', 'no', '---', '...', '.inf', '2001-01-01', '__proto__'],
);
const awkwardString = fc.string({ unit: awkwardUnit, maxLength: 5 });
const awkwardValue = fc.jsonValue({ stringUnit: awkwardUnit, maxDepth: 3 });

describe('JSON', () => {
  test.each([
    ['json', ['NaN and Infinity are written as null']],
    ['jsonl', ['NaN and Infinity are written as null']],
    ['yaml', []],
  ])('a NaN written as %s is reported only if it becomes null', (format, remarks) => {
    const report = new WriteReport();
    joined(writeAs(format, valueNode([{ ratio: NaN }]), report));
    expect(report.remarks).toEqual(remarks);
  });

  test("keeps a file's NaN, with colours too", () => {
    const paint = (_tone, text) => text;
    expect(joined(writeJson(fileNode('[NaN,-Infinity]'), { indent: 0, paint }))).toBe(
      '[NaN,-Infinity]',
    );
  });

  test('is what JSON.stringify gives', () => {
    const values = fc.anything({ withBoxedValues: true, withDate: true, withSparseArray: true });
    fc.assert(
      fc.property(values, fc.constantFrom(0, 2), (value, indent) => {
        const written = json([value], indent).replace(/(?<=[[:,\s])-0(?=[,\]}\s])/g, '0');
        expect(written).toBe(JSON.stringify([value], null, indent));
      }),
    );
  });

  test('reads back equal, and holds no controls', () => {
    fc.assert(
      fc.property(awkwardValue, (value) => {
        expect(JSON.parse(json(value))).toEqual(value);
        expect(json(value)).not.toMatch(/[\x00-\x1f\x7f-\x9f\u2028]/);
      }),
    );
  });

  test.each([
    [new Map([['a', 1]]), '{"a":1}'],
    [
      new Map([
        ['1', 'a'],
        [1, 'b'],
        [{}, undefined],
      ]),
      '[["1","a"],[1,"b"],[{},null]]',
    ],
    [new Set([1, 'a']), '[1,"a"]'],
    [2n ** 64n, '18446744073709551616'],
    [Buffer.of(1, 255), '[1,255]'],
    [[NaN, -Infinity, -0, /a/g, new URL('file:///a')], '[null,null,-0,"/a/g","file:///a"]'],
    [Object.assign(new Array(3), { 1: 1, extra: 2 }), '[null,1,null]'],
    [{ [Symbol('a')]: 1, f() {}, u: undefined }, '{}'],
    [undefined, 'null'],
    [
      Object.assign(new TypeError('x', { cause: 1 }), { stack: 's', code: 'E' }),
      '{"name":"TypeError","message":"x","stack":"s","cause":1,"code":"E"}',
    ],
  ])('of %o', (value, expected) => {
    expect(json(value)).toBe(expected);
  });

  test('writes every hole of a sparse array', () => {
    const sparse = Object.assign(new Array(5000), { 7: 1 });
    expect(json(sparse)).toBe(JSON.stringify(sparse));
  });

  test('marks a cycle, but repeats what is only shared', () => {
    const twice = { n: 1 };
    const value = { a: twice, b: twice };
    value.self = value;
    expect(json(value)).toBe('{"a":{"n":1},"b":{"n":1},"self":"[Circular]"}');
  });

  test('writes 10,000 levels, and marks what lies deeper', () => {
    expect(json(nested(10_000, 'end'))).toContain('"end"');
    expect(json(nested(10_010, 'end'))).toContain('"[Too deep]"');
  });

  test("is exact for a file's nodes, also inside others", () => {
    const node = arrayNode(ROOT_KEY, [fileNode('{"b":1.0,"0":[1e999],"b":2}')]);
    const expected = '[\n  {\n    "b": 1.0,\n    "0": [\n      1e999\n    ],\n    "b": 2\n  }\n]';
    expect(joined(writeJson(node, { indent: 2 }))).toBe(expected);
    expect(joined(writeJson(node, { indent: 2, paint: (_tone, text) => text }))).toBe(expected);
  });

  test('leaves out damage', () => {
    const node = arrayNode(ROOT_KEY, [valueNode(1), faultNode(ROOT_KEY, 'cut short')]);
    expect(joined(writeJson(node, { indent: 0 }))).toBe('[1]');
  });
});

describe('YAML', () => {
  test.each(['1.1', '1.2'])('reads back equal as version %s', (version) => {
    const records = fc.dictionary(awkwardString, awkwardString, { noNullPrototype: true });
    fc.assert(
      fc.property(fc.oneof(awkwardValue, awkwardString, records), (value) => {
        expect(parse(yaml(value), { version })).toEqual(value);
      }),
      { numRuns: 1000 * effort },
    );
  });

  test('is laid out as people write it', () => {
    const value = { list: [{ a: 1, b: [] }, [NaN, 'no']], text: 'one\n\ntwo\n', path: './a' };
    expect(yaml(value)).toBe(
      'list:\n  - a: 1\n    b: []\n  - - .nan\n    - "no"\ntext: |\n  one\n\n  two\npath: ./a\n',
    );
  });

  test('holds long keys and long strings', () => {
    const value = [{ ['k'.repeat(2000)]: { a: ' '.repeat(20_000) } }];
    expect(parse(yaml(value))).toEqual(value);
  });

  test('keeps a repeated key as a comment', () => {
    const node = fileNode('[{"a":{"x":["1\\n\\n2"]},"b":1.0,"a":2}]');
    const record = node.children.at(0);
    const children = { count: 3, at: (index) => record.children.at(index) };
    const text = joined(writeYaml(node));
    expect(text).toMatch(/^- # a:\n {2}# {3}x:\n[^]*\n {2}b: 1\.0\n {2}a: 2\n$/);
    expect(parse(text)).toEqual([{ b: 1, a: 2 }]);
    expect(parse(joined(writeYaml(amended(record, { children }))))).toEqual({ b: 1, a: 2 });
  });
});

describe('CSV', () => {
  test.each([
    [[{ a: 1 }, { b: 'x,"y"', a: null }, 7], 'a,b,value\n1,,\n,"x,""y""",\n,,7\n'],
    [[[1, [2]], ['a']], '1,[2]\na\n'],
    [['a', '', null], 'a\n""\n""\n'],
    [{ a: { b: 1 } }, 'a\n"{""b"":1}"\n'],
    [[], '\n'],
  ])('of %j', (value, expected) => {
    expect(csv(value)).toBe(expected);
  });

  test('has a column for each repeat of a key, with numbers as written', () => {
    expect(joined(writeCsv(fileNode('[{"a":1.0,"a":2}]')))).toBe('a,a\n1.0,2\n');
  });

  test('defuses formulas, in the header too, but not numbers', () => {
    const row = { '=h': '=1+1', b: '+1', c: '-1+1', d: '@x', e: ' =1', f: -1.5, g: '-2e3' };
    expect(csv([row])).toBe("'=h,b,c,d,e,f,g\n'=1+1,+1,'-1+1,'@x,' =1,-1.5,-2e3\n");
    expect(csv(['='.repeat(20_000)])).toBe(`"'${'='.repeat(20_000)}"\n`);
  });

  test.each(['+1.5', '-2.5%', '-', '-$30.10', '+1.234,5 €', '-5 USD', '-Infinity'])(
    'leaves %s as it is',
    (cell) => {
      expect(Papa.parse(csv([[cell, 'x']]), { delimiter: ',' }).data[0][0]).toBe(cell);
    },
  );

  test.each(['+47 555 0101', '-A1', '-1+A1', '+SUM(1)', '-$A$1', '-A$1', '+USD5', '=5', '-5 ABC'])(
    'guards %s',
    (cell) => {
      expect(csv([[cell, 'x']])).toBe(`'${cell},x\n`);
      expect(joined(writeCsv(valueNode([[cell, 'x']]), { rawCells: true }))).toBe(`${cell},x\n`);
    },
  );

  test('reads back equal but for the mark that defuses', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(awkwardString, awkwardString), { minLength: 1 }), (rows) => {
        const { data } = Papa.parse(csv(rows).slice(0, -1), { delimiter: ',', newline: '\n' });
        const unmarked = (table) => table.map((row) => row.map((cell) => cell.replace(/^'/, '')));
        expect(unmarked(data)).toEqual(unmarked(rows));
        for (const cell of data.flat().filter((cell) => /^\s*[=+\-@]/.test(cell))) {
          expect(cell).toMatch(/^-+$|^[+-][\d\s.,%$e]+$/);
        }
      }),
    );
  });
});

describe.each(['a.JSON', 'a.yaml', 'a.Yml', 'a.csv', 'a.jsonl'])('the writer for %s', (name) => {
  const write = (node) => writeAs(outputFormatOf(name), node);

  test('gives bounded chunks and a final newline', () => {
    const chunks = [
      ...write(valueNode([{ text: 'x'.repeat(1e6), list: new Array(50_000).fill(1) }])),
    ];
    expect(Math.max(...chunks.map(({ length }) => length))).toBeLessThan(100_000);
    expect(joined(chunks)).toMatch(/[^\n]\n$/);
  });

  test("runs none of the program's code", () => {
    const { runs, values } = trapped();
    for (const value of values) joined(write(valueNode(value)));
    expect(runs).toEqual([]);
  });
});

test('other names have no writer', () => {
  expect(['a.txt', 'json', 'a.json.bak'].filter(outputFormatOf)).toEqual([]);
});
