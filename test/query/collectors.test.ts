// What collectors make of the records that a scan gives them.
import { describe, expect, test, vi } from 'vitest';
import { finish } from '#core/task.js';
import { amended, listOf, propertyKey } from '#core/tree/nodes.js';
import { compact, entriesOf, fieldsIn } from '#query/output/json-text.js';
import { createCollector } from '#query/work/work.js';
import { valueNode } from '#sources/values/index.js';
import { times } from './support.js';
import { projectionOf } from '#query/columns/projection.js';

function fed(work, jsons) {
  const collector = createCollector(work);
  for (const [position, json] of jsons.entries()) {
    collector.addScanned({ json: () => json, value: () => JSON.parse(json) }, position);
  }
  return collector;
}

describe('text', () => {
  const piecesOf = (format, jsons, fields) =>
    fed({ kind: 'text', format, projection: fields && projectionOf(fields) }, jsons).take();

  test.each([
    [{ kind: 'jsonl' }, ['{ "a": 1.0, }', '"\u202e"'], '{"a":1.0}\n"\\u202e"\n'],
    [{ kind: 'json', indent: 0 }, ['[ 1 ]', '2'], ',[1],2'],
    [{ kind: 'json', indent: 1 }, ['[1]', '2'], ',\n [\n  1\n ],\n 2'],
    [
      { kind: 'csv', header: ['a', 'value'] },
      ['{"a":"x"}', '{"a":null,"value":[1]}', 'null', '7'],
      'x,\n,[1]\n,\n,7\n',
    ],
  ])('is written as %j', (format, jsons, text) => {
    expect(piecesOf(format, jsons)).toEqual([text]);
  });

  test('comes in pieces of bounded length, none of them empty', () => {
    const jsons = times(4, () => JSON.stringify('x'.repeat(13_000)));
    expect(piecesOf({ kind: 'jsonl' }, jsons).map(({ length }) => length)).toEqual([
      26_006, 26_006,
    ]);
  });

  test('has a header with no column for null', () => {
    expect(fed({ kind: 'header' }, ['null', '{"a":1}']).take()).toEqual({
      names: ['a'],
      hasRecords: true,
    });
  });

  test.each([
    ['[]', []],
    ['"a,b"', []],
    ['[1,[2,3],"]"]', ['0=1', '1=[2,3]', '2="]"']],
    [String.raw`{ "a\u0062": {"c": 1}, "d": " , ", }`, ['ab={"c":1}', 'd=" , "']],
  ])('%s is taken apart', (json, entries) => {
    expect(entriesOf(compact(json)).map((entry) => entry.join('='))).toEqual(entries);
  });

  test('gives the last of a repeated key, at any depth', () => {
    expect(fieldsIn('{"a":1,"a":{"b":[5,6]}}', [['a', 'b', 1], ['b'], ['x', 'a']])).toEqual([
      '6',
      undefined,
      undefined,
    ]);
  });
});

describe('Stats', () => {
  const STATS = { kind: 'stats', capacity: 1000 };
  const sampled = (...names) => ({ ...STATS, names });
  const typesOf = ({ fields }) => [...fields].map(([name, { types }]) => `${name} ${[...types]}`);

  test('asks the scanner for each new field once, if it can be scanned', () => {
    const collector = fed(sampled('a'), ['{"a":1,"b":1,"constructor":1}', '{"b":2}']);
    expect(collector.fields).toEqual([['a'], ['b']]);
  });

  test('asks for the fields inside an object, and not for the object, which would come empty', () => {
    const fieldsFor = (...paths) => createCollector({ ...sampled('a', 'b'), paths }).fields;
    expect(fieldsFor(['a', 'x'], ['a', 'x', 'y'])).toEqual([['a', 'x', 'y'], ['b']]);
    expect(fieldsFor(['a', 'constructor'])).toEqual([[]]);
  });

  test('takes rows without their missing cells, also when the names change', () => {
    const collector = createCollector(STATS);
    for (const [names, values] of [
      [
        ['a', 'b'],
        [1, undefined],
      ],
      [['c'], ['x']],
    ]) {
      collector.addScanned({ row: () => ({ names, values }) }, 0);
    }
    expect(typesOf(collector.take())).toEqual(['a number,1', 'c string,1']);
  });

  test('keeps room for the fields of the sample, and has none beyond 200', () => {
    const work = sampled(...times(200, (at) => `k${at}`));
    const result = fed(work, ['{"new":1,"k199":1}']).take();
    expect([typesOf(result), result.hasMoreFields]).toEqual([['k199 number,1'], true]);
  });

  test('leaves out metadata', () => {
    const [a, b] = ['a', 'b'].map((name) => valueNode(1, propertyKey(name)));
    const collector = createCollector(STATS);
    const children = listOf([a, amended(b, { isMetadata: true })]);
    collector.addNode(amended(valueNode({}), { children }), 0);
    expect(typesOf(collector.take())).toEqual(['a number,1']);
  });
});

test('a shape has the types of JSON, in which a long integer is a number', () => {
  const collector = createCollector({ kind: 'shape', depth: 1 });
  for (const value of [null, 1n, 'x', true]) collector.addScanned({ value: () => value });
  expect([...collector.take().shape.names]).toEqual(['null', 'number', 'string', 'boolean']);
});

describe('a pattern in a long record', () => {
  function searched(cells) {
    const record = valueNode(cells);
    const at = vi.fn((index) => record.children.at(index));
    const collector = createCollector({ kind: 'match', source: '^\\d$' });
    finish(collector.addNode(amended(record, { children: { count: cells.length, at } }), 7));
    return { positions: [...collector.take().positions], readCount: at.mock.calls.length };
  }

  test('is not looked for beyond the batch of rows that has a match', () => {
    const { positions, readCount } = searched(['1', ...times(1500, () => 'x')]);
    expect(positions).toEqual([7]);
    expect(readCount).toBeGreaterThan(400);
    expect(readCount).toBeLessThan(1000);
  });
});
