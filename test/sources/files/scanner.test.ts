import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Indexer } from '#sources/files/json/scanner/indexer.js';
import { JsonDocument } from '#sources/files/json/json-document.js';
import { MAX_DEPTH, ROOT_KEY } from '#core/tree/nodes.js';
import { effort, slowRuns } from '../../support/seed.js';
import { json, largeJson, mutated } from './arbitraries.js';
import { documentOf, firstLine, printed, read, rootOf, shown } from './support.js';

function isJson(bytes) {
  try {
    JSON.parse(bytes.toString());
    return isUtf8(bytes);
  } catch {
    return false;
  }
}

/** Indexes the bytes as if they arrived with a pause at each border. */
function arriving(buffer, borders, dialect, atBorder = (_document) => {}) {
  const bytes = { size: 0, read: (target, position) => buffer.copy(target, 0, position) };
  const input = { bytes, ended: false };
  const indexer = new Indexer(input, dialect);
  const document = new JsonDocument(bytes, indexer, dialect);
  for (const border of borders) {
    bytes.size = border;
    indexer.catchUp();
    atBorder(document);
  }
  bytes.size = buffer.length;
  input.ended = true;
  indexer.catchUp();
  return document;
}

const outcome = (document) => [
  shown(document.root(ROOT_KEY)),
  /line \d+, column \d+/.exec(document.fault)?.[0],
];

describe('against JSON.parse', () => {
  test('a strict scan accepts the same mutated documents', () => {
    const agrees = (bytes) => {
      const document = documentOf(bytes, { strict: true });
      expect(document.fault === undefined && document.topCount === 1).toBe(isJson(bytes));
    };
    fc.assert(fc.property(mutated(json), agrees), { numRuns: 3000 * effort });
  });

  test.each([
    ['small', json, 300],
    ['large', largeJson, 40],
  ])('walking, printing and value() agree on %s documents', (_size, documents, runs) => {
    const agrees = (text) => {
      const root = rootOf(text);
      const expected = JSON.stringify(JSON.parse(text));
      expect(JSON.stringify(JSON.parse(shown(root)))).toBe(expected);
      expect(JSON.stringify(JSON.parse(printed(root)))).toBe(expected);
      expect(JSON.stringify(root.value())).toBe(expected);
    };
    fc.assert(fc.property(documents, agrees), { numRuns: runs * effort });
  });

  test('the layout is that of JSON.stringify', () => {
    const agrees = (value, indent) => {
      const root = rootOf(JSON.stringify(value, null, 1));
      expect(printed(root, indent)).toBe(JSON.stringify(value, null, indent));
    };
    fc.assert(fc.property(fc.jsonValue(), fc.constantFrom(0, 2, 4), agrees));
  });

  const suite = process.env.SCRY_JSON_TEST_SUITE;
  test.skipIf(!suite)('the must-accept files of JSONTestSuite', async () => {
    const names = readdirSync(suite).filter((name) => name.startsWith('y_'));
    expect(names.length).toBeGreaterThan(0);
    for (const name of names) {
      const bytes = readFileSync(join(suite, name));
      for (const strict of [true, false]) {
        const { root, fault } = await read(name, bytes, { strict });
        expect([name, fault]).toEqual([name, undefined]);
        expect(JSON.parse(printed(root))).toEqual(JSON.parse(bytes.toString()));
        expect(JSON.parse(shown(root))).toEqual(JSON.parse(bytes.toString()));
      }
    }
  });
});

describe('borders between chunks', () => {
  const lines = fc.array(fc.oneof(json, fc.lorem()), { maxLength: 4 }).map((all) => all.join('\n'));
  const dialects = fc.constantFrom(0, 1, 2, Infinity).map((linesUntilText) => ({ linesUntilText }));

  test('make no difference at any offset', () => {
    const isSame = (bytes, dialect) => {
      const expected = outcome(documentOf(bytes, dialect));
      const offsets = [...bytes.keys()];
      expect(outcome(arriving(bytes, offsets, dialect))).toEqual(expected);
      for (const offset of offsets.slice(0, 60)) {
        expect(outcome(arriving(bytes, [offset], dialect))).toEqual(expected);
      }
    };
    fc.assert(fc.property(mutated(fc.oneof(json, lines)), dialects, isSame), {
      numRuns: slowRuns(200),
    });
  });

  test('make no difference in large documents, and what is shown early stays', () => {
    const documents = fc.array(largeJson, { minLength: 1, maxLength: 3 });
    const isSame = (bytes, cuts, dialect) => {
      const borders = cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b);
      const early = [];
      const look = (document) => {
        if (document.topCount === 0 || document.fault) return;
        early.push(shown(document.root(ROOT_KEY)).replace(/^\[+|(?:\\ud[89ab]..)?["\]}]+$/g, ''));
      };
      const result = outcome(arriving(bytes, borders, dialect, look));
      expect(result).toEqual(outcome(documentOf(bytes, dialect)));
      if (result[1]) return;
      for (const head of early) expect(result[0].replace(/^\[+/, '').startsWith(head)).toBe(true);
    };
    const damaged = mutated(documents.map((all) => all.join('\n')));
    fc.assert(fc.property(damaged, fc.array(fc.nat(), { maxLength: 4 }), dialects, isSame), {
      numRuns: 40 * effort,
    });
  });
});

describe('damage', () => {
  test.each([
    ['[1,2,', '[1,2,!]', 'unexpected end of input, expected a value at line 1, column 6'],
    [
      '{"a":[1,{"b":"x',
      '{"a":[1,{!}]}',
      'unexpected end of input in a string at line 1, column 16',
    ],
    ['{\n "é": 1\n "b": 2}', '{"é":1,!}', `expected ',' or '}' but found '"' at line 3, column 2`],
    ['["é",01]', '["é",!]', "expected a value but found '01' at line 1, column 6"],
    ['[1,"\\x"]', '[1,!]', 'invalid escape in a string at line 1, column 5'],
    ['[1,"a\nb"]', '[1,!]', 'line break in a string at line 1, column 6'],
    ['{"a":1}}', '{"a":1,!}', "expected a value but found '}' at line 1, column 8"],
    ['1 x', '[1,!]', "expected a value but found 'x' at line 1, column 3"],
    ['[1 /* ', '[1,!]', 'unexpected end of input in a comment at line 1, column 7'],
  ])('%j keeps what precedes it', (text, rows, message) => {
    const document = documentOf(text);
    expect(shown(document.root(ROOT_KEY))).toBe(rows);
    expect(firstLine(document.fault)).toBe(message);
  });

  test('the excerpt is escaped, and the caret stands under the damage', () => {
    expect(documentOf('["中",\x1b[2J]').fault.split('\n')).toEqual([
      "expected a value but found '\\u001b' at line 1, column 6",
      '  ["中",\\u001b[2J]',
      '        ^',
    ]);
  });

  test('nesting works up to the limit, and is damage beyond it', () => {
    const nested = (depth) => `${'['.repeat(depth)}12345678901234567890${']'.repeat(depth)}`;
    const root = rootOf(nested(MAX_DEPTH));
    expect(printed(root, 0)).toBe(nested(MAX_DEPTH));
    let value = root.value();
    for (let depth = 0; depth < MAX_DEPTH; depth++) [value] = value;
    expect(value).toBe(12345678901234567890n);
    expect(documentOf(nested(MAX_DEPTH + 1)).fault).toMatch(
      /^nested deeper than the limit of 10,0/,
    );
  });

  test('a number may be long, but not endless', () => {
    expect(
      rootOf(`[${'1'.repeat(100_000)}]`)
        .children.at(0)
        .text(),
    ).toHaveLength(100_000);
    expect(documentOf(`[${'1'.repeat(100_001)}]`).fault).toMatch(/limit of 100,000 characters/);
    expect(documentOf(`[${'1'.repeat(900_000)}]`).fault).toMatch(/limit of 100,000 characters/);
  });
});

describe('lines', () => {
  test.each([
    ['{"a":1}\nplain\n\n  indented\r\n[2]', '[{"a":1},"plain","  indented",[2]]'],
    ['200 OK\n1 2\n[1] done\n{"a":1} and\n', '["200 OK","1 2","[1] done","{\\"a\\":1} and"]'],
    ['{"a":\n{"b":2}\n{"c":3}\n', '["{\\"a\\":",{"b":2},{"c":3}]'],
    ['{"a":1}{"b":2}\n{\n"c":3\n}\n// note\n]', '[{"a":1},{"b":2},{"c":3},"// note","]"]'],
    ['{"a":1}\n{"b":"cut', '[{"a":1},"{\\"b\\":\\"cut"]'],
  ])('%j', (text, rows) => {
    const root = rootOf(text, { linesUntilText: 0 });
    expect(shown(root)).toBe(rows);
    expect(printed(root)).toBe(JSON.stringify(JSON.parse(rows), null, 2));
  });

  test('a long log has each line as a value or as text', () => {
    const line = fc.oneof(
      fc.oneof(json, largeJson).map((text) => JSON.stringify(JSON.parse(text))),
      largeJson.map((text) => `{"cut":${JSON.stringify(JSON.parse(text))} x`),
      fc.constant('{"open":['),
      fc.lorem().map((words) => `- ${words}`),
    );
    const agrees = (some) => {
      const all = [...some, ...Array(3000).fill('- filler'), ...some];
      const expected = all.map((text) => (isJson(Buffer.from(text)) ? text : JSON.stringify(text)));
      expect(shown(rootOf(all.join('\n'), { linesUntilText: 0 }))).toBe(`[${expected}]`);
    };
    fc.assert(fc.property(fc.array(line), agrees), { numRuns: 15 * effort });
  });

  test('endless opening brackets end in a fault, and not in quadratic time', () => {
    expect(documentOf('[\n'.repeat(500_000), { linesUntilText: 0 }).fault).toMatch(/nested deeper/);
  });
});
