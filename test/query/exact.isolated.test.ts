// The scanner against JSON.parse and plain array methods, and against the reading of nodes.
import { createContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { Scanner } from '#query/scan/scanner.js';
import {
  listStats,
  Query,
  recordSeeker,
  shapeOf,
  writeAsCsv,
  writeAsJsonLines,
} from '#query/query-bundle.js';
import { finish } from '#core/task.js';
import { amended } from '#core/tree/nodes.js';
import { Pattern } from '#core/search/pattern.js';
import { valueNode } from '#sources/values/index.js';
import { writeJson } from '#core/write/json.js';
import { read } from '../sources/files/support.js';
import { slowRuns } from '../support/seed.js';
import { answer, group, keysOf, limit, run, sort, where } from './support.js';

// On a busy machine, the time limit for patterns would stop harmless ones.
vi.mock('#core/runtime/limited.js', () => ({ runLimited: (work) => work() }));

const RUNS = { numRuns: slowRuns(8), endOnFailure: true };
const space = fc.constantFrom('', '', '', ' ', '\t ');
const spaced = (text) => fc.tuple(space, text, space).map((parts) => parts.join(''));
const key = fc.constantFrom(
  ...String.raw`"a" "a" "b" "b" "\u0061" "ab" "x\"a" "é" "\u00e9" "" "length" "__proto__" "constructor" "0"`.split(
    ' ',
  ),
  `"${'long'.repeat(10)}"`,
);
const scalar = fc.oneof(
  fc.constantFrom(...'null true false 0 -0 1 1.0 1e2 -1.5 0.1 123456789.012345 1e400'.split(' ')),
  fc.constantFrom('9007199254740992', '9007199254740993', '-12345678901234567890'),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.integer().map((cents) => (cents / 100).toFixed(2)),
  fc
    .array(fc.constantFrom(...'x1é😀 ,:{}[]/', '\\"', '\\\\', '\\n', '\\u0078', 'x'.repeat(29)), {
      maxLength: 5,
    })
    .map((parts) => `"${parts.join('')}"`),
);
const { value: json, object } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, scalar, scalar, tie('object'), tie('array')),
  array: fc.array(spaced(tie('value')), { maxLength: 3 }).map((items) => `[${items}]`),
  object: fc
    .array(fc.tuple(spaced(key), spaced(tie('value'))), { maxLength: 5 })
    .map((members) => `{${members.map((member) => member.join(':'))}}`),
}));
const records = fc.array(fc.oneof(object, object, object, json), { minLength: 30, maxLength: 60 });

const PREDICATES = [
  '$.a > 0',
  '$.a === $.b',
  '$.a == null',
  '$.a.b !== undefined',
  '$.a?.a?.b || $.b.a',
  '$.a.length > 1',
  '$.length > 1',
  '$.b[0]',
  '$[0]',
  '$.é || $[""] || $[\'x"a\']',
  `$.${'long'.repeat(10)}`,
  'typeof $.a === "bigint" && $.a % 2n',
  'Object.is($.a, -0) || $.b === 0.1',
  '$.a.includes("x")',
  '$.a.hasOwnProperty("b")',
  'typeof $.constructor === "function"',
  '$.__proto__ !== Object.prototype',
  '"a" in $',
  '[1].some(($) => $.a) || $.ab',
  'JSON.stringify($.b).length % 2',
];

/** JSON.parse, but for integers that a double cannot hold, which scry gives as BigInts. */
function parsed(text) {
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|-?[\d.e+-]+/g, (token) =>
    /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"big ${token}"` : token,
  );
  const isBig = (value) => typeof value === 'string' && value.startsWith('big ');
  return JSON.parse(marked, (_, value) => (isBig(value) ? BigInt(value.slice(4)) : value));
}

function passing(values, expression) {
  const predicate = new Function('$', `try { return ${expression} } catch {}`);
  return values.flatMap((value, index) => (predicate(value) ? index : []));
}

/** The same list, but one that hides its file. */
function asNodes(list) {
  const { count } = list.children;
  return amended(list, { children: { count, at: (index) => list.children.at(index) } });
}

async function listIn(name, text, options = {}) {
  const { root, fault } = await read(name, text, options);
  expect(fault).toBeUndefined();
  expect(root.children.file).toBeDefined();
  return root;
}

/** A short array is not indexed, and so is not scanned. */
const PADDING = ' '.repeat(70_000);
const jsonList = (texts, isArray) =>
  isArray
    ? listIn('a.json', `[${texts.join(',\n')}${PADDING}]`)
    : listIn('a.jsonl', texts.join('\n'));

const text = (pieces) => [...pieces].join('');
const matches = (list, expression) =>
  keysOf(run(list, where(`(() => { try { return ${expression} } catch {} })()`)).node);

function expectSameAnswers(list, [first, second], patterns) {
  const columns = { kind: 'columns', fields: [first, second].map((name) => name.split('.')) };
  const chains = [
    [group(first)],
    [group(second)],
    [sort(first), sort(second, true)],
    [sort(first, true), limit(3)],
    [columns],
    ...patterns.map((source) => [{ kind: 'match', pattern: new Pattern(source) }]),
  ];
  for (const steps of chains) {
    const [scanned, plain] = [list, asNodes(list)].map((each) => run(each, ...steps).node);
    expect(keysOf(scanned), JSON.stringify(steps)).toEqual(keysOf(plain));
    expect(scanned.value()).toEqual(plain.value());
  }
}

function expectSameText(list, steps) {
  const [scanned, plain] = [list, asNodes(list)].map((each) => run(each, ...steps).node);
  expect(text(writeAsJsonLines(scanned))).toBe(text(writeAsJsonLines(plain)));
  expect(text(writeJson(scanned, { indent: 2 }))).toBe(text(writeJson(plain, { indent: 2 })));
  if (steps.at(-1).kind !== 'sort') expect(text(writeAsCsv(scanned))).toBe(text(writeAsCsv(plain)));
}

const repeated = (items, count) =>
  Array.from({ length: count }, (_, at) => items[at % items.length]);

describe('JSON', () => {
  test('a predicate means what it means on the parsed records', async () => {
    const property = fc.asyncProperty(records, fc.boolean(), async (texts, isArray) => {
      const list = await jsonList(texts, isArray);
      const values = texts.map(parsed);
      for (const expression of PREDICATES) {
        expect(matches(list, expression), expression).toEqual(passing(values, expression));
      }
      expect(answer(list, where('true'))).toEqual(values);
    });
    await fc.assert(property, RUNS);
  });

  test('groups, sorts and patterns give what they give on nodes', async () => {
    const patterns = [
      'x1',
      '[x1]{2}',
      '^x+$',
      '^\\d\\.0$',
      'É|"x',
      '^ab',
      '(?<!.)1(?!.)',
      '\\s\\W',
      'a": ?1',
      '\\n',
    ];
    const property = fc.asyncProperty(records, fc.boolean(), async (texts, isArray) => {
      expectSameAnswers(await jsonList(texts, isArray), ['a', 'b.a'], patterns);
    });
    await fc.assert(property, RUNS);
  });

  test('records are written as their nodes write them', async () => {
    const property = fc.asyncProperty(records, async (texts) => {
      const list = await jsonList(repeated(texts, 1010), false);
      expectSameText(list, [limit(120)]);
      expectSameText(list, [sort('a')]);
    });
    await fc.assert(property, { ...RUNS, numRuns: slowRuns(2) });
  });

  test('comments, trailing commas, NaN and lines of text change nothing', async () => {
    const dialect = '[{"a":1},{"a":[NaN,],},/* "{ */{"a":2 // }\n},{"a":-Infinity},';
    const list = await listIn('a.json', `${dialect}${PADDING}]`);
    expect(answer(list, where('$.a'))).toEqual(list.value());
    const lines = [
      '{"a":1}',
      '{"a":2}',
      '{"a":3}',
      '  say "hi\r',
      '',
      '{"a": oops',
      '{"a":4}{"a":5}',
    ];
    const log = await listIn('a.jsonl', lines.join('\n'));
    expect(answer(log, where('$.length > 3 || $.a'))).toEqual(log.value());
  });

  test.each([1, 20])('a log with %i records between its other lines is read alike', async (gap) => {
    const others = ['web-1 | {"a":7}', ' level=info a=8 msg="x y"\r', '\x1b[31mplain\x1b[0m', ''];
    const lines = others.flatMap((line) => [...repeated(['{"a":1}'], gap), line]);
    const log = await listIn('a.log', repeated(lines, 1400).join('\n'), { format: 'log' });
    expect(answer(log, group('a')).map(({ value }) => String(value))).toContain('7');
    expectSameAnswers(log, ['a', 'msg'], ['^pl', 'x.y']);
    expectSameText(log, [sort('a')]);
  });

  test("a log's prefixes, times and big integers are read alike", async () => {
    const lines = [
      'web | 2024-03-04T10:00:00Z {"a":9007199254740993,"time":1}',
      'web | 2024-03-04T10:00:01Z {"a":9007199254740992} done',
      'db | {"prefix":"own","a":1,"a":2}',
      'data: [{"a":3}]',
      'api | GET /a 200 1.5 ms - 2',
    ];
    const log = await listIn('a.log', repeated(lines, 1400).join('\n'), { format: 'log' });
    expect(answer(log, group('a')).map(({ value }) => value)).toContain(9007199254740993n);
    expectSameAnswers(log, ['a', 'prefix'], ['done']);
    expectSameAnswers(log, ['_prefix', 'time'], []);
    expectSameAnswers(log, ['suffix', '_time'], []);
    expect(answer(log, where('$.suffix === "done"'))).toHaveLength(280);
    expect(answer(log, group('suffix'))).toContainEqual({ value: 'done', count: 280 });
  });

  test('a key in Windows-1252 is found', async () => {
    const list = await listIn('a.jsonl', Buffer.from('{"é":"à"}\n{"e":1}\n{"é":2}\n', 'latin1'));
    expect(matches(list, '$.é')).toEqual([0, 2]);
  });

  test('the scanner ends, and stays in its memory, on any bytes', () => {
    const bytes = fc.array(fc.constantFrom(...'{}[]":,\\a1 \n\r'), { maxLength: 200, size: 'max' });
    const csv = { kind: 'csv', delimiter: ',', names: ['a', 'b'], isPlain: true };
    const scanners = [undefined, csv].map(
      (layout) => new Scanner({ fields: [['a', 'a']] }, layout),
    );
    fc.assert(
      fc.property(bytes, (characters) => {
        for (const scanner of scanners) {
          scanner.input(characters.length, 0).write(characters.join(''));
          expect(scanner.scan(1000)).toBeLessThanOrEqual(characters.length);
        }
      }),
      { numRuns: slowRuns(1000) },
    );
  });
});

describe('CSV', () => {
  const cell = fc
    .array(fc.constantFrom(...'x1é ,;"\n', '\r\n', '2.5', 'x'.repeat(31)), { maxLength: 4 })
    .map((parts) => parts.join(''));
  const quoted = cell.map((content) => `"${content.replaceAll('"', '""')}"`);
  const bare = cell.map((content) => content.replace(/[",\r\n]/g, ''));
  const clean = fc.array(fc.oneof(bare, quoted), { minLength: 3, maxLength: 3 }).map(String);
  const odd = fc.constantFrom('', ' ', 'short', '1,2,3,4', '5" nail,x,y', ',,', 'a,b"c",d');
  const rows = fc.array(fc.oneof({ arbitrary: clean, weight: 30 }, odd), {
    minLength: 30,
    maxLength: 60,
  });
  const csvList = (lines, ending) =>
    listIn('a.csv', ['a,b,2020', ...lines, ''].join(ending), { delimiter: ',', header: true });

  test('every step gives what it gives on nodes', async () => {
    const property = fc.asyncProperty(
      rows,
      fc.constantFrom('\n', '\r\n'),
      async (lines, ending) => {
        const list = await csvList(lines, ending);
        const values = asNodes(list).children;
        const plain = Array.from({ length: values.count }, (_, index) => values.at(index).value());
        for (const expression of ['$.a > 1', '$.b.length > 2', '$[2020]', '$["column 4"]', '$.c']) {
          expect(matches(list, expression), expression).toEqual(passing(plain, expression));
        }
        expectSameAnswers(
          list,
          ['a', '2020'],
          ['x1', '^x+$', '^2020', '"x', '^\\W', 'b: "1', '\\n1'],
        );
      },
    );
    await fc.assert(property, RUNS);
  });

  test('records are written as their nodes write them', async () => {
    const property = fc.asyncProperty(rows, async (lines) => {
      const list = await csvList(repeated(lines, 1200), '\n');
      expectSameText(list, [limit(120)]);
      expectSameText(list, [sort('b')]);
      expectSameText(list, [limit(120), { kind: 'columns', fields: [['2020'], ['c'], ['a']] }]);
    });
    await fc.assert(property, { ...RUNS, numRuns: slowRuns(2) });
  });
});

test('a sort is stable and agrees with < on numbers and on words', () => {
  const numbers = fc.oneof(
    fc.double({ noNaN: true }),
    fc.bigInt(-(2n ** 90n), 2n ** 90n),
    fc.nat(3),
  );
  const words = fc.string({ unit: fc.constantFrom(...'ab\0ÿ\uffff😀'), minLength: 1 });
  const lists = fc.oneof(...[numbers, words].map((each) => fc.array(each, { size: 'large' })));
  fc.assert(
    fc.property(lists, fc.boolean(), (values, descending) => {
      const sign = descending ? -1 : 1;
      const compare = (a, b) =>
        sign * (Number(values[a] > values[b]) - Number(values[a] < values[b]));
      const { node } = run(valueNode(values), { kind: 'sort', field: [], descending });
      expect(keysOf(node)).toEqual([...values.keys()].sort(compare));
    }),
  );
});

describe('a file that is large enough for worker threads', () => {
  const values = Array.from({ length: 120_000 }, (_, id) => ({
    id,
    kind: `kind ${id % 7}`,
    ms: (id * 7919) % 100_003,
    ...(id === 77_777 && { rare: [true] }),
    note: 'n'.repeat(60),
  }));
  const open = () => listIn('a.jsonl', values.map((value) => JSON.stringify(value)).join('\n'));

  test('is filtered, sorted and grouped in full', async () => {
    const list = await open();
    const kept = values.filter(({ id }) => id % 11 > 0);
    const query = run(list, where('$.id % 11 > 0'), sort('ms', true));
    const expected = kept.toSorted((a, b) => b.ms - a.ms).map(({ id }) => id);
    expect(expected.every((id, index) => query.positionAt(index) === id)).toBe(true);
    expect(query.node.children.count).toBe(kept.length);
    expect(keysOf(run(list, sort('kind', true), limit(2)).node)).toEqual([6, 13]);
    expect(answer(list, group('kind')).at(-1)).toEqual({ value: 'kind 6', count: 17_142 });
    expect(() => run(list, where('$.id > 119_000 && nothing'))).toThrow('nothing is not defined');
  });

  test("is tested with the user's variables, also one that is named like a built-in", async () => {
    const scope = createContext({ Map: 'kind 3' });
    const query = Query.over(await open(), { scope }).with(where('$.kind === Map'));
    finish(query.run());
    expect(query.node.children.count).toBe(17_143);
  });

  test('is searched from any record, both ways', async () => {
    const seek = recordSeeker((await open()).children, new Pattern('^7{5}$|^(\\w)\\1{4}9$'));
    const hits = values.filter(({ id, ms }) => id === 77_777 || ms === 77_777 || id === 111_119);
    const ids = hits.map(({ id }) => id);
    expect([0, ...ids].map((from) => finish(seek(from + 1, 1)))).toEqual([...ids, 119_999]);
    expect(ids.map((from) => finish(seek(from - 1, -1)))).toEqual([-1, ...ids.slice(0, -1)]);
  });

  test('has exact Stats and Shape after a sample', async () => {
    const list = await open();
    const samples = [];
    const { fields } = finish(listStats(list, (sample) => samples.push(sample)));
    expect(samples.map(({ isSample }) => isSample)).toEqual([true]);
    expect(fields.get('rare').count).toBe(1);
    expect(fields.get('kind')).toMatchObject({ distinct: 7, hasTooManyValues: false });
    const sum = values.reduce((total, { ms }) => total + ms, 0);
    expect(fields.get('ms').numbers).toMatchObject({ min: '0', max: '100002', sum });
    expect(Math.abs(fields.get('id').distinct / values.length - 1)).toBeLessThan(0.03);

    const { shape, isPartial } = finish(shapeOf(list, () => {}));
    expect(isPartial).toBe(false);
    expect(shape.generics.get('Array')[0].record.fields.get('rare').count).toBe(1);
  });
});
