import { openSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldValue } from '#query/fields.js';
import { parseJson } from '#query/scan/parse-json.js';
import { RunReader } from '#query/scan/run-reader.js';
import { withoutColorCodes } from '#sources/files/color-codes.js';
import { lineFields } from '#sources/files/log/text-line.js';
import { logLineAsJson } from '#sources/files/records/run-as-json.js';
import { saved } from '../../sources/files/support.js';
import { effort } from '../../support/seed.js';

const NAMES =
  'a b prefix time level message suffix method url status bytes address user referrer agent request';
const FIELDS = [...NAMES.split(' ').map((name) => [name]), ['o', 'x'], ['o', 'y']];

const REGULAR = [
  'web-1  | {"a":1,"b":"two","o":{"x":-1.5e3,"y":[true,null,{"z":"\\u00e9"}]},"level":null}',
  '\x1b[36mweb | \x1b[0m{"a": 12345678901234567890, "time": "é", "a": "b\\n"}',
  '2024-03-04T10:00:00Z\tERROR\tmain.go:1\tfailed\t{"o":{"x":1},"o":2}',
  'level=warn a="x \\"y\\" é" b= status=500',
  '[pod/api] 2024-03-04T10:00:00Z a=1 b="" url=/?q=1 a=2',
  '::1 - - [04/Mar/2024:10:00:00 +0000] "GET /a?b=1 HTTP/1.1" 200 0 "-" "curl/8"',
  'web | 10.0.0.1 - ann [04/Mar/2024:10:00:00 +0000] "POST / HTTP/2.0" 500 - "/" "é" "1.2.3.4"',
  '::1 - - [04/Mar/2024:10:00:00 +0000] "GET / HTTP/1.0" 404 12 a=0.1 b="x y"',
];

/** What a scan gives for each line, and how many of the lines the fast scanner read. */
function scanned(lines, lineEnd = '\n') {
  const text = lines.join(lineEnd);
  const values = [];
  let fastCount = 0;
  const addScanned = (record) => {
    const value = record.value();
    values.push(FIELDS.map((field) => fieldValue(value, field)));
    fastCount += Number(record.isScanned);
  };
  const descriptor = openSync(saved('a.log', text), 'r');
  const reader = new RunReader(descriptor, { kind: 'log' }, { fields: FIELDS, addScanned });
  const textRows = Uint32Array.from(lines.keys());
  const run = { first: 0, count: lines.length, start: 0, end: Buffer.byteLength(text), textRows };
  reader.read({ run, wanted: { from: 0, to: lines.length } });
  return { values, fastCount };
}

function parsed(line) {
  const value = parseJson(logLineAsJson(line));
  const record = typeof value === 'string' ? lineFields(withoutColorCodes(line)) : value;
  return FIELDS.map((field) => fieldValue(record, field));
}

test.each(['\n', '\r\n', '\n\n'])('regular lines that end in %j need no parser', (lineEnd) => {
  expect(scanned(REGULAR, lineEnd)).toEqual({
    values: REGULAR.map(parsed),
    fastCount: REGULAR.length,
  });
});

test('the scanner and the parser agree on lines that are a little off', () => {
  const inserts = fc.constantFrom('', '', ...' "\'\\=,:-0.{}[]()|\té\xa0x\x01', ' x ', '\x1b[0m');
  const edit = fc.tuple(fc.nat(120), fc.nat(2), inserts);
  const line = fc
    .tuple(fc.constantFrom(...REGULAR), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([text, edits]) =>
      edits.reduce(
        (it, [at, length, insert]) => it.slice(0, at) + insert + it.slice(at + length),
        text,
      ),
    );
  const lines = fc.sample(line, 6000 * effort);
  const { values, fastCount } = scanned(lines);
  const differs = (text, index) => !isDeepStrictEqual(values[index], parsed(text));
  expect(lines.filter(differs).slice(0, 5)).toEqual([]);
  expect(fastCount).toBeGreaterThan(lines.length / 4);
});
