import { serialize } from 'node:v8';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import JSON5 from 'json5';
import { describe, expect, test } from 'vitest';
import { InputError } from '#core/errors.js';
import { mutated } from './arbitraries.js';
import { childrenOf, firstLine, read, shown } from './support.js';

const rows = async (name, content, options = {}) =>
  shown((await read(name, content, options)).root);

const SAMPLES = {
  json: ['{\n  "name": "café €"\n}\n', '{"name":"café €"}'],
  jsonl: ['start\n{"name":"café €"}\n', '["start",{"name":"café €"}]'],
  json5: ["// note\n{name: 'café €'}\n", '{"name":"café €"}'],
  yaml: ['# note\nname: |\n  café\n  €\n', '{"name":"café\\n€\\n"}'],
  toml: ['[item]\nname = """café\n€"""\n', '{"item":{"name":"café\\n€"}}'],
  csv: ['id,name\n007,"café, €"\n', '[{"id":"007","name":"café, €"}]'],
  tsv: ['id\tname\n007\tcafé, €\n', '[{"id":"007","name":"café, €"}]'],
  ini: ['[item]\nname = café €\n', '{"item":{"name":"café €"}}'],
  env: ['NAME="café\n€"\n', '{"NAME":"café\\n€"}'],
  html: ['<!DOCTYPE html>\n<p>café\n€', '{"html":{"head":"","body":{"p":"café\\n€"}}}'],
  js: ["{\n  name: 'café €',\n  n: None\n}\n", '{"name":"café €","n":null}'],
  xml: ['<item id="1">café\n€</item>\n', '{"item":{"@id":"1","#text":"café\\n€"}}'],
};

const SAVINGS = {
  plain: (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'unmarked UTF-16': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replace('€', '\x80'), 'latin1'),
  gzip: (text) => gzipSync(text),
  'gzipped UTF-16': (text) => gzipSync(Buffer.from(`\ufeff${text}`, 'utf16le')),
};

describe.each(Object.entries(SAMPLES))('%s', (extension, [text, expected]) => {
  test.each(Object.entries(SAVINGS))('saved with %s', async (_way, save) => {
    expect(await rows(`a.${extension.toUpperCase()}`, save(text))).toBe(expected);
    expect(await rows('no-extension', save(text))).toBe(expected);
  });

  test('by --format, whatever the name', async () => {
    expect(await rows('a.toml', text, { format: extension })).toBe(expected);
  });

  test('mutated, it opens or is refused clearly', async () => {
    const survives = async (bytes, name) => {
      const outcome = await rows(name, bytes).catch((error) => error);
      expect(typeof outcome === 'string' || outcome instanceof InputError, outcome).toBe(true);
    };
    const names = fc.constantFrom(`a.${extension}`, 'a');
    await fc.assert(fc.asyncProperty(mutated(fc.constant(text)), names, survives));
  });
});

test.each([
  ['a.json', '{"a":1}', []],
  ['a.json', Buffer.from('"caf\xe9"', 'latin1'), ['assumed Windows-1252 (see --encoding)']],
  ['a.json', '[1,]', ['allowed comments, trailing commas and NaN (see --strict)']],
  ['a.json', '{a:1}', ['assumed JSON5 (see --format)']],
  ['a.json', Buffer.from('[1]', 'utf16le'), ['assumed UTF-16LE (see --encoding)']],
  [
    'a',
    '2024-01-02 10:00:00,123 up\n2024-01-02 10:00:01,456 down\n',
    ['read line by line (see --format)'],
  ],
  ['a', 'a: 1', ['assumed YAML (see --format)']],
  ['a', '[INFO] started\n', ['read line by line (see --format)']],
  [
    'a.csv',
    'Report\n\na;b\n1;2\n',
    ['assumed ";" between cells (see --delimiter)', 'skipped the title "Report" (see --header)'],
  ],
])('%s with %j says what it assumed', async (name, content, assumptions) => {
  expect((await read(name, content)).assumptions).toEqual(assumptions);
});

test.each([
  ['a.yaml', 'a: 1\nb:\n  - 2\n c: 3\nd: 4\n', '{"a":1,"b":[2],!}', 'line 4'],
  ['a.yaml', 'a: 1\nb: *none\n', '{"a":1,!}', 'no anchor &none above at line 2, column 4'],
  ['a.toml', 'a = 1\nb = [\n  2,\n  ?\n]\n', '{"a":1,!}', 'line 4, column 3'],
  ['a.csv', 'a,b\n1,2\n3,"x\n', '[{"a":"1","b":"2"},!]', 'never closed at line 3, column 3'],
  ['a.xml', '<a>\n<b>1</b>\n<c>', '{"a":{"b":"1","c":""},!}', 'unclosed tag: c at line 3'],
  ['a.json5', '{a: 1, b: [2, tru?', '{"a":1,"b":[2,!]}', 'line 1, column 18'],
  ['a.json', '[\n{"a":1},\n{"a":2}\n', '[{"a":1},{"a":2},!]', 'line 4, column 1'],
])('damaged %s keeps what precedes the damage', async (name, text, expected, message) => {
  const { root, fault } = await read(name, text);
  expect(shown(root)).toBe(expected);
  expect(firstLine(fault)).toContain(message);
});

test('an encoding can be chosen, or declared in XML', async () => {
  const word = Buffer.from([0xe4, 0xe0]);
  const around = (before, after) => Buffer.concat([Buffer.from(before), word, Buffer.from(after)]);
  expect(await rows('a.json', around('"', '"'), { encoding: 'windows-1251' })).toBe('"да"');
  const declaration = '<?xml version="1.0" encoding="windows-1251"?>';
  expect(await rows('a.xml', around(`${declaration}<a>`, '</a>'))).toBe('{"a":"да"}');
});

test('a v8 dump gives its live value', async () => {
  const value = new Map([['when', new Date(0)]]);
  expect((await read('dump', serialize(value))).root.value()).toEqual(value);
  await expect(read('a.v8', serialize(value).subarray(0, 6))).rejects.toThrow(/not a v8.serialize/);
});

describe('JSON5', () => {
  test('keeps order, duplicates and digits', async () => {
    const text = "{b: 0xFFFFFFFFFFFFFFFFF, '0': +.5, b: 1., null: -NaN, \\u0061: 'x\\\n\\x41\"',}";
    const expected = '{"b":295147905179352825855,"0":0.5,"b":1.0,"null":NaN,"a":"xA\\""}';
    expect(await rows('a.json5', text)).toBe(expected);
  });

  test('agrees with the library', async () => {
    const agrees = async (value) => {
      const { root } = await read('a.json5', JSON5.stringify(value, null, 1));
      const asNumber = (_key, part) => (typeof part === 'bigint' ? Number(part) : part);
      expect(JSON.stringify(root.value(), asNumber)).toBe(JSON.stringify(value));
    };
    await fc.assert(fc.asyncProperty(fc.jsonValue({ stringUnit: 'binary' }), agrees));
  });
});

describe('YAML', () => {
  test.each([
    ['b: 9223372036854775807\n0: 1.0\nb: 0x1F\n', '{"b":9223372036854775807,"0":1.0,"b":31}'],
    ['a: 1\n---\n- ~\n---\n', '[{"a":1},[null]]'],
    ['x: &x {a: 1, b: 2}\ny: {<<: *x, b: 3}', '{"x":{"a":1,"b":2},"y":{"a":1,"b":3}}'],
    ['a: !Ref b\nc: !If [d]\n', '{"a":{"!Ref":"b"},"c":{"!If":["d"]}}'],
    ['? [a]\n: .inf\n__proto__: !!binary aGk=\n', '{"[a]":Infinity,"__proto__":"aGk="}'],
    ['%YAML 1.1\n---\n[010, 2001-01-02, !!omap [a: 1]]', '[8,"2001-01-02",[{"a":1}]]'],
    ['[a: 1, {b}]', '[{"a":1},{"b":null}]'],
  ])('%j', async (text, expected) => {
    expect(await rows('a.yaml', text)).toBe(expected);
  });

  test('a cycle has one identity, and a value that holds itself', async () => {
    const { root } = await read('a.yaml', '&a {self: *a, other: {}}');
    expect(childrenOf(root).map(({ identity }) => identity)).toEqual([root.identity, undefined]);
    const value = root.value();
    expect(value.self).toBe(value);
  });

  test('an alias bomb is refused', async () => {
    const level = (_, at) => `l${at + 1}: &l${at + 1} [${Array(9).fill(`*l${at}`)}]`;
    const bomb = ['l0: &l0 lol', ...Array.from({ length: 20 }, level)].join('\n');
    await expect(read('a.yaml', bomb)).rejects.toThrow(/aliases expand to more than the limit/);
  });

  test.each([600, 20_000])('nesting %d deep names the limit', async (depth) => {
    const source = read('a.yaml', '['.repeat(depth) + ']'.repeat(depth));
    const message = await source.then(({ fault }) => fault, String);
    expect(message).toMatch(/nested deeper than the limit of 500 levels/);
  });
});

test('TOML keeps integers, floats and dates apart', async () => {
  const text = 'a = 9223372036854775807\nb = 1.0\nc = 1979-05-27T07:32:00-08:00\n[[d]]\ne = inf';
  expect(await rows('a.toml', text)).toBe(
    '{"a":9223372036854775807,"b":1.0,"c":"1979-05-27T07:32:00-08:00","d":[{"e":Infinity}]}',
  );
});

describe('XML', () => {
  test.each([
    ['<a><b>1</b> <b/><c><![CDATA[<]]>&amp;</c></a>', '{"a":{"b":["1",""],"c":"<&"}}'],
    ['<p>a <b>b</b></p>', '{"p":{"#content":["a ",{"b":"b"}]}}'],
    ['<d><k/><v/><k/></d>', '{"d":{"#content":[{"k":""},{"v":""},{"k":""}]}}'],
    [
      '<!DOCTYPE a [<!ENTITY x "ha"><!ENTITY y "&x;&x;"><!ENTITY z SYSTEM "other.txt">]><a>&y;&z;</a>',
      '{"a":"&y;&z;"}',
    ],
  ])('%s', async (text, expected) => {
    expect(await rows('a.xml', text)).toBe(expected);
  });

  test('nests as deep as JSON', async () => {
    const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
    expect((await read('a.xml', nested(10_000))).fault).toBeUndefined();
    expect((await read('a.xml', nested(10_001))).fault).toMatch(/nested deeper than the limit/);
  });
});
