// Which records of a run reach a collector, and in what form.
import { expect, test } from 'vitest';
import { RunReader } from '#query/scan/run-reader.js';
import { descriptorOf } from './support.js';

const JSON_LAYOUT = { kind: 'json' };
const LOG = { kind: 'log' };
const CSV = { kind: 'csv', delimiter: ',', names: ['a', 'b'], isPlain: true };

/** Reads lines as the run of the records from 10 on. */
function readerOf(layout, lines, asked = { fields: [['a']] }) {
  const text = lines.map((line) => `${line}\n`).join('');
  const taken = [];
  const addScanned = (record, at) => taken.push([at, structuredClone(record.value())]);
  const collector = { ...asked, addScanned };
  const reader = new RunReader(descriptorOf(`skip${text}`), layout, collector);
  function read({ wanted = { from: 10, to: 10 + lines.length }, places, ...changes } = {}) {
    const run = { first: 10, count: lines.length, start: 4, end: 4 + text.length, ...changes };
    const count = reader.read({ run, wanted, places });
    expect(count).toBe(taken.length);
    return Object.fromEntries(taken.splice(0));
  }
  return { read, collector };
}

test.each([
  [JSON_LAYOUT, ['1', '2', '3', '4'], (at) => at],
  [{ kind: 'text' }, ['1', '2', '3', '4'], String],
])('only the wanted records of %j are taken', (layout, lines, valueOf) => {
  const { read } = readerOf(layout, lines);
  expect(read({ wanted: { from: 11, to: 13 } })).toEqual({ 11: valueOf(2), 12: valueOf(3) });
  expect(read({ wanted: Uint32Array.of(11, 13) })).toEqual({ 11: valueOf(2), 13: valueOf(4) });
});

test('JSON is taken up to a comment', () => {
  expect(readerOf(JSON_LAYOUT, ['1', '[/* note */]', '3']).read()).toEqual({ 10: 1 });
});

test('lines of text among JSON are strings, whatever they look like', () => {
  const { read } = readerOf(JSON_LAYOUT, ['1', '2 a=1 b=2', '3', '4 x', '5']);
  expect(read({ textRows: [11, 13] })).toEqual({ 10: 1, 11: '2 a=1 b=2', 12: 3, 13: '4 x', 14: 5 });
});

test('CSV is scanned again after an odd row', () => {
  expect(readerOf(CSV, ['1,2', '3",4', '5,6']).read()).toEqual({
    10: { a: '1' },
    11: { a: '3"', b: '4' },
    12: { a: '5' },
  });
});

test('CSV with many odd rows is converted, and each row still has its place', () => {
  const lines = Array.from({ length: 300 }, (_, at) => String(1000 + at));
  const places = [];
  const { read, collector } = readerOf(CSV, lines, { fields: [], wantsPlaces: true });
  const { addScanned } = collector;
  collector.addScanned = (record, at) => (places.push(record.place), addScanned(record, at));
  expect(read()[309]).toEqual({ a: '1299', b: '' });
  expect(places).toEqual(lines.map((_, at) => ({ start: 4 + 5 * at, end: 8 + 5 * at })));
});

test('a field that is wanted as a number is one only where its cell is plain', () => {
  const cells = ['-1.5', '0', '0.25', '007', '1.', '.5', '-', '1.2.3', '1e3', '1234567890123456'];
  const asked = { fields: [['a'], ['b']], numberFields: ['a'] };
  const records = Object.values(
    readerOf(
      CSV,
      cells.map((cell) => `${cell},1`),
      asked,
    ).read(),
  );
  expect(records).toEqual([-1.5, 0, 0.25, ...cells.slice(3)].map((a) => ({ a, b: '1' })));
});

test('CSV that is not plain is converted, unless that gives other rows than the index has', () => {
  const { read } = readerOf({ ...CSV, isPlain: false, skipsSpaces: true }, ['1, 2']);
  expect(read()).toEqual({ 10: { a: '1', b: '2' } });
  expect(read({ count: 2 })).toEqual({});
});

test("a log's lines may be JSON, regular, odd or text, in any order", () => {
  const lines = ['{"a":1,"z":0}', 'web | {"a":2,"z":0}', 'a=3 odd z=0', 'up', 'a=5 z=0', '{"a":6}'];
  const records = readerOf(LOG, lines).read({ textRows: Uint32Array.of(11, 12, 13, 14) });
  const odd = { a: '3', odd: true, z: '0' };
  expect(Object.values(records)).toEqual([{ a: 1 }, { a: 2 }, odd, 'up', { a: '5' }, { a: 6 }]);
});

test.each([
  [{ fields: [['a']] }, { a: 2 }],
  [{ fields: [['prefix']] }, { prefix: 'web' }],
  [{ fields: [['a'], []] }, { prefix: 'web', a: 2 }],
  [
    { fields: [], wantsTopFields: true },
    { prefix: 'web', a: 2 },
  ],
])("a log line's prefix is read only where it is wanted: %j", (asked, value) => {
  expect(readerOf(LOG, ['web | {"a":2}'], asked).read({ textRows: [10] })).toEqual({ 10: value });
});

test('records are gathered from their places, which must still be in the file', () => {
  const { read } = readerOf(JSON_LAYOUT, ['11', '222']);
  expect(read({ places: Float64Array.of(7, 3, 4, 2) })).toEqual({ 10: 222, 11: 11 });
  expect(() => read({ places: Float64Array.of(10, 3, 4, 2) })).toThrow('changed');
});

test("a change in the collector's fields holds from the next run on", () => {
  const { read, collector } = readerOf(JSON_LAYOUT, ['{"a":1,"b":2}']);
  expect(read()).toEqual({ 10: { a: 1 } });
  collector.fields = [['b']];
  expect(read()).toEqual({ 10: { b: 2 } });
});
