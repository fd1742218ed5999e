// What the scanner takes from bytes by itself, and what it leaves to slower readers.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseJson } from '#query/scan/parse-json.js';
import { Entry, Found } from '#query/scan/protocol.js';
import { Scanner } from '#query/scan/scanner.js';
import { sharedWasmInstance, WasmInstance } from '#query/scan/wasm.js';
import { times } from '../support.js';

function loaded(content, wanted, layout = undefined, fileOffset = 0) {
  const bytes = Buffer.from(content);
  const scanner = new Scanner(wanted, layout);
  scanner.input(bytes.length, fileOffset).set(bytes);
  return scanner;
}

const valuesIn = (scanner) =>
  times(scanner.scan(Infinity), (at) => structuredClone(scanner.select(at).value()));

const pathsOf = (names) => names.split(' ').map((name) => name.split('.'));
const jsonValues = (content, names) => valuesIn(loaded(content, { fields: pathsOf(names) }));

describe('JSON', () => {
  const LONG = 'k'.repeat(20);

  test.each([
    ['a', '{"z":0,"a":1,"y":2}', { a: 1 }],
    ['a b', '{"b":2,"z":0,"a":1}', { a: 1, b: 2 }],
    ['a', '{ "a" \t: \r\n1 , "z":0 }', { a: 1 }],
    ['a', '{"ab":1,"":2,"b":3}', {}],
    ['a', '{"z":{"a":1,"b":2},"y":[{"a":3}]}', {}],
    ['a', '{"a":{"b":[1,2],"c":3},"z":0}', { a: { b: [1, 2], c: 3 } }],
    ['a.b c', '{"a":{"z":0,"b":1},"c":2,"b":3}', { a: { b: 1 }, c: 2 }],
    ['a.b', '{"a":[{"b":1,"c":2}],"z":0}', { a: [{ b: 1, c: 2 }] }],
    ['a.b', '{"a":{"b":1},"a":{"z":0}}', { a: {} }],
    ['a.b.c a.d', '{"a":{"b":{"c":1,"d":0},"d":2,"c":0}}', { a: { b: { c: 1 }, d: 2 } }],
    ['a', String.raw`{"z":"\"a\":0,\\","a":1}`, { a: 1 }],
    ['é', '{"é":1,"z":0}', { é: 1 }],
    [`${LONG}1`, `{"${LONG}1":1,"${LONG}2":2}`, { [`${LONG}1`]: 1 }],
  ])('gives only %s of %s', (names, json, expected) => {
    expect(jsonValues(json, names)).toEqual([expected]);
  });

  test.each([
    ['an escaped key', 'a', String.raw`{"\u0061":1,"z":0}`],
    ['an inherited name', 'constructor', '{"a":1,"z":0}'],
    ['a name that needs an escape', 'a"', '{"a":1,"z":0}'],
  ])('gives the whole record for %s', (_name, names, json) => {
    expect(jsonValues(json, names)).toEqual([{ a: 1, z: 0 }]);
  });

  test.each([
    ...['null', 'true', 'false', '0', '-7', '12.25', '-123456789012345'].map((json) => [json, 0]),
    ...['""', '"x"', '"é"', `"${'x'.repeat(40)}"`, `"${'é'.repeat(40)}"`].map((json) => [json, 0]),
    ...['1e3', '0.1234567890123456789', String.raw`"a\nb"`, '[1]'].map((json) => [json, 1]),
  ])('reads %s with %i calls of JSON.parse', (json, calls) => {
    const expected = JSON.parse(json);
    const scanner = loaded(`{"a": ${json} ,"z":"\\n"}`, { fields: [['a']] });
    const parse = vi.spyOn(JSON, 'parse');
    onTestFinished(() => parse.mockRestore());
    const values = valuesIn(scanner);
    expect([parse.mock.calls.length, values]).toEqual([calls, [{ a: expected }]]);
  });

  test.each([
    ['1,2 3\n4', [1, 2, 3, 4]],
    [String.raw`1"a\"b""\\"2`, [1, 'a"b', '\\', 2]],
    ['true[1]null{"a":1}', [true, [1], null, { a: 1 }]],
    [' ,{"a":1},\r\n{"a":2}, ', [{ a: 1 }, { a: 2 }]],
    ['1/* note */2', [1]],
    ['{"a":1}{"a":/* note */2}{"a":3}', [{ a: 1 }]],
    ['1]2', [1]],
    ['1 "open', [1]],
    ['1 {"a":2', [1]],
  ])('finds the records of %j', (text, expected) => {
    expect(jsonValues(text, 'a')).toEqual(expected);
  });

  test('follows strings and escapes across the edge of a block', () => {
    const records = times(70, (length) => ({ z: `${'x'.repeat(length)}"\\,}`, a: length }));
    const text = records.map((record) => JSON.stringify(record)).join('\n');
    expect(jsonValues(text, 'a')).toEqual(records.map(({ a }) => ({ a })));
  });

  test('takes no more records than were asked for, and goes on from there', () => {
    const scanner = loaded('1 2 3', { fields: [] });
    expect([scanner.scan(2), scanner.scan(2), scanner.select(0).value()]).toEqual([2, 1, 3]);
  });

  test("gives a record's text, and its place in the file", () => {
    const scanner = loaded('1\n {"a": 2}\n', { fields: [['a']] }, undefined, 100);
    scanner.scan(2);
    const record = scanner.select(1);
    expect([record.place, record.json()]).toEqual([{ start: 103, end: 111 }, '{"a": 2}']);
  });

  test('for top fields, gives rows with empty containers, until a key is new', () => {
    const text = '{"a":[1],"b":{"c":1}} {"a":1e3} {"a":[1],"z":0} [1]';
    const scanner = loaded(text, { fields: pathsOf('a b'), wantsTopFields: true });
    const rows = times(scanner.scan(9), (at) => structuredClone(scanner.select(at).row()));
    expect(rows).toEqual([
      { names: ['a', 'b'], values: [[], {}] },
      { names: ['a', 'b'], values: [1000, undefined] },
      undefined,
      undefined,
    ]);
    expect([2, 3].map((at) => scanner.select(at).value())).toEqual([{ a: [1], z: 0 }, [1]]);
  });

  test('tells apart many texts, short and long, in any order of reading', () => {
    const texts = times(1500, (at) => String(at % 700).padStart(at % 2 ? 24 : 60, 'x'));
    const scanner = loaded(texts.map((a) => JSON.stringify({ a })).join(''), { fields: [['a']] });
    const count = scanner.scan(1000);
    const textAt = (at) => scanner.select(at).value().a;
    expect(times(count, textAt)).toEqual(texts.slice(0, 1000));
    expect(times(count, (at) => textAt(999 - at)).reverse()).toEqual(texts.slice(0, 1000));
  });

  test('keeps a short text that comes again, but not a long one', () => {
    const texts = ['a', 'b'].map((letter, at) => letter.repeat(32 + at));
    jsonValues(texts.map((a) => JSON.stringify({ a }).repeat(2)).join(''), 'a');
    expect(texts.map((a) => sharedWasmInstance().recentTexts.includes(a))).toEqual([true, false]);
  });

  test('in Windows-1252 gives whole records only if a wanted name is not ASCII', () => {
    const bytes = Buffer.from('{"a":1,"é":2}', 'latin1');
    expect(['a', 'é'].flatMap((name) => jsonValues(bytes, name))).toEqual([
      { a: 1 },
      { a: 1, é: 2 },
    ]);
  });

  test('lets two scanners take turns, and grows for a large input', () => {
    const [a, b] = ['a', 'b'].map((name) => new Scanner({ fields: [[name]] }, undefined));
    const values = [a, b, a].flatMap((scanner, turn) => {
      const text = `${' '.repeat(turn * 500_000)}{"a":1,"b":2}`;
      scanner.input(text.length, 0).write(text);
      return valuesIn(scanner);
    });
    expect(values).toEqual([{ a: 1 }, { b: 2 }, { a: 1 }]);
  });
});

describe('a line of text', () => {
  test.each([
    ['one\ntwo', 'one'],
    ['one\r\ntwo', 'one'],
    ['last', 'last'],
    ['\n\none', 'one'],
    [' \n\t\n\r\n \t\r\none\n', 'one'],
    ['\n \tindented \n', ' \tindented '],
    ['\n\x01\nnext', '\x01'],
    ['\n \x1b\nnext', ' \x1b'],
  ])('in %j is %j', (text, line) => {
    const scanner = loaded(text, { fields: [] });
    scanner.scanLine();
    expect([scanner.select(0).line(), scanner.value()]).toEqual([line, line]);
  });

  test('is a JSON string with no source or place, and records may follow it', () => {
    const scanner = loaded('say "hi"\n7', { fields: [] });
    scanner.scanLine();
    const line = scanner.select(0);
    expect([line.json(), line.source(), line.place]).toEqual([
      String.raw`"say \"hi\""`,
      undefined,
      undefined,
    ]);
    expect([scanner.scan(9), scanner.select(0).value()]).toEqual([1, 7]);
  });
});

describe('CSV', () => {
  const layout = (delimiter) => ({ kind: 'csv', delimiter, names: ['a', 'b'], isPlain: true });
  const rowsIn = (text, delimiter = ',') =>
    valuesIn(loaded(text, { fields: [[]] }, layout(delimiter))).map(({ a, b }) => `${a}|${b}`);

  test.each([
    ['1,2\n3,4\n', ['1|2', '3|4']],
    ['1,2\r\n3,4\r\n', ['1|2', '3|4']],
    ['\n\r\n1,2\n\n\r\n3,4\n\n', ['1|2', '3|4']],
    [',\n"",é\n', ['|', '|é']],
    ['"x,y","say ""hi"""\n', ['x,y|say "hi"']],
    ['"one\ntwo\nthree",2\n', ['one\ntwo\nthree|2']],
  ])('reads %j', (text, rows) => {
    expect(rowsIn(text)).toEqual(rows);
  });

  test.each([
    ['a short row', '1\n'],
    ['a long row', '1,2,3\n'],
    ['a quote inside a cell', '5" x",2\n'],
    ['text after a quote', '"x"y,2\n'],
    ['a lone carriage return', '1,2\r3,4\n'],
    ['a carriage return in quotes', '"x\ny\r\nz",2\n'],
    ['a row that may be blank', ' ,2\n'],
  ])('stops at %s', (_name, odd) => {
    expect(rowsIn(`1,2\n${odd}5,6\n`)).toEqual(['1|2']);
  });

  test('stops at a row whose line break is not in the input', () => {
    expect(['1,2\r\n', '1,2\r', '1,2'].map((text) => rowsIn(text).length)).toEqual([1, 0, 0]);
  });

  test('with tabs, reads an empty first cell, but no line break in quotes', () => {
    expect(rowsIn('\t2\n"x\ny"\t2\n', '\t')).toEqual(['|2']);
  });

  test('follows quotes across the edge of a block', () => {
    const cells = times(70, (length) => 'x'.repeat(length));
    const text = cells.map((cell) => `"${cell}""","y,"\n`).join('');
    expect(rowsIn(text)).toEqual(cells.map((cell) => `${cell}"|y,`));
  });

  test('gives only the wanted cells, or all for top fields', () => {
    const valuesFor = (wanted) => valuesIn(loaded('1,2\n', wanted, layout(',')));
    expect(valuesFor({ fields: [['b'], ['z']] })).toEqual([{ b: '2' }]);
    expect(valuesFor({ fields: [['b']], wantsTopFields: true })).toEqual([{ a: '1', b: '2' }]);
  });

  test('gives whole rows that can be kept, with their text and their JSON', () => {
    const scanner = loaded('1,2\r\n3,"4"\r\n', { fields: [[]] }, layout(','));
    expect(times(scanner.scan(2), (at) => scanner.select(at).value())).toEqual([
      { a: '1', b: '2' },
      { a: '3', b: '4' },
    ]);
    expect([scanner.source(), scanner.json()]).toEqual(['3,"4"', '{"a":"3","b":"4"}']);
  });
});

describe('the WebAssembly', () => {
  function machineWith(text) {
    const machine = new WasmInstance();
    const free = machine.wasm.FREE_MEMORY.value;
    const start = free + 128;
    machine.reserve(start + 128);
    return { machine, free, start, end: start + machine.bytes.write(text, start) };
  }

  test.each([
    ['x', 'Ascii'],
    ['"x"', 'Ascii'],
    ['"é"', 'Utf8'],
    ['"x""y"', 'Quoted'],
  ])('marks the cell %s as %s', (cell, found) => {
    const { machine, free: columns, start, end } = machineWith(`${cell}\n"é`);
    const entries = columns + 64;
    machine.words[columns / 4] = 1;
    machine.wasm.setUp(0, 2, entries);
    machine.wasm.scanCsv(start, end, 1, ','.charCodeAt(0), columns, 1);
    expect(Found[machine.words[entries / 4 + Entry.Length]]).toBe(found);
  });

  test.each([3, 20])('knows a text of %i bytes again, whatever follows it', (length) => {
    const text = 'abcdefghijklmnopqrst'.slice(0, length);
    const { machine, start } = machineWith(`${text}1${text}2`);
    const first = machine.wasm.recentText(start, length);
    expect(first).toBeLessThan(0);
    expect(machine.wasm.recentText(start + length + 1, length)).toBe(~first);
    expect(machine.wasm.recentText(start, length + 1)).toBeLessThan(0);
  });

  test('knows many texts at once', () => {
    const { machine, start } = machineWith('abcdefghijklmnop');
    const slots = () => times(10, (at) => machine.wasm.recentText(start + at, 4));
    expect(slots().map((slot) => ~slot)).toEqual(slots());
  });

  test('grows its memory only for what does not fit', () => {
    const machine = new WasmInstance();
    const { length } = machine.bytes;
    machine.reserve(1000);
    expect(machine.bytes.length).toBe(length);
    machine.reserve(length);
    expect(machine.bytes.length).toBe(length + 65_536);
  });
});

test.each([
  ['9007199254740993', 9007199254740993n],
  ['"x 9007199254740993"', 'x 9007199254740993'],
  ['[NaN,true,null,"]",]', [NaN, true, null, ']']],
  ['{"a":{"b":[9007199254740993]},"c":false,}', { a: { b: [9007199254740993n] }, c: false }],
])('%s is parsed as its node is', (json, value) => {
  expect(parseJson(json)).toEqual(value);
});
