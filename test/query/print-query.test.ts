// The query flags on a source that the test feeds by hand.
import { describe, expect, test, vi } from 'vitest';
import { amended, indexKey, listOf } from '#core/tree/nodes.js';
import { writeJson } from '#core/write/json.js';
import { printQuery } from '#query/output/print-query.js';
import { valueNode } from '#sources/values/index.js';

const turn = () => new Promise(setImmediate);

function start(flags, format, completeness = 'open', { root, ...overrides } = {}) {
  const [nodes, listeners, waiting] = [[], [], []];
  const children = Object.defineProperties(listOf(nodes), {
    growing: { get: () => source.completeness !== 'complete' },
    grown: { value: () => new Promise((resolve) => waiting.push(resolve)) },
  });
  const list = { kind: 'array', type: 'Array', key: { kind: 'root' }, children };
  const source = {
    root: root ?? list,
    completeness,
    onChange: (listener) => listeners.push(listener),
  };
  const notify = () => [...listeners, ...waiting.splice(0)].forEach((call) => call());
  const run = {
    output: '',
    add(...records) {
      for (const record of records) nodes.push(valueNode(record, indexKey(nodes.length)));
      source.root = list;
      notify();
    },
    setRoot(value) {
      source.root = valueNode(value);
      notify();
    },
    end() {
      source.completeness = 'complete';
      notify();
      return run.done;
    },
    shows: (text) =>
      vi.waitFor(() => expect(run.output).toBe(text), { interval: 1, timeout: 30_000 }),
  };
  const print = async (pieces) => void (run.output += [...pieces].join(''));
  run.done = printQuery(flags, {
    source,
    format,
    locate: async () => source.root,
    async readWhole() {
      while (source.completeness !== 'complete') await children.grown();
    },
    print,
    printNode: (node) => print(['at end ', ...writeJson(node, { indent: 0 })]),
    warn: async (text) => print([text]),
    ...overrides,
  });
  return run;
}

describe('an open pipe', () => {
  test.each([
    ['jsonl', {}, '{"n":2}\n', '{"n":3}\n'],
    ['csv', { columns: ['n'] }, 'n\n2\n', '3\n'],
    ['json', {}, '[\n  {\n    "n": 2\n  }', ',\n  {\n    "n": 3\n  }\n]\n'],
  ])('is written as %s record by record', async (format, flags, first, rest) => {
    const run = start({ where: ['.n > 1'], ...flags }, format);
    run.add({ n: 1 }, { n: 2 });
    await run.shows(first);
    run.add({ n: 0 }, { n: 3 });
    await run.end();
    expect(run.output).toBe(first + rest);
  });

  test.each([
    ['csv', {}, '[{"n":2},{"n":1}]'],
    [undefined, {}, '[{"n":2},{"n":1}]'],
    ['json', { sort: ['n'], limit: '1' }, '[{"n":1}]'],
    ['json', { group: ['$.n > 0'], limit: '1' }, '[{"value":true,"count":2}]'],
  ])('as %s with %j waits for the end', async (format, flags, json) => {
    const run = start({ where: ['true'], ...flags }, format);
    run.add({ n: 2 });
    await turn();
    run.add({ n: 1 });
    await run.end();
    expect(run.output).toBe(`at end ${json}`);
  });

  test('writes a first record at once, and not again when it becomes part of a list', async () => {
    const run = start({ where: ['true'] }, 'jsonl');
    run.setRoot({ n: 1 });
    await run.shows('{"n":1}\n');
    run.setRoot([{ n: 1 }, { n: 2 }]);
    await turn();
    await run.end();
    expect(run.output).toBe('{"n":1}\n{"n":2}\n');
  });

  test('is refused if its list turns out to be the first of several', async () => {
    const run = start({ where: ['true'] }, 'jsonl');
    run.add(1);
    await run.shows('1\n');
    run.setRoot([[1], [2]]);
    await expect(run.done).rejects.toThrow('a list of lists');
  });

  test('with no match ends as an empty array', async () => {
    const run = start({ where: ['false'] }, 'json');
    run.add({ n: 1 });
    await turn();
    await run.end();
    expect(run.output).toBe('[]\n');
  });
});

test.each([
  ['open', '1\n2\n'],
  ['loading', 'at end [1,2]'],
])('a limit does not wait for the rest of a source that is %s', async (completeness, output) => {
  const run = start({ limit: '2' }, 'jsonl', completeness);
  run.add(1);
  await turn();
  run.add(2, 3);
  await run.done;
  expect(run.output).toBe(output);
});

function unfinished(value) {
  const node = valueNode(value);
  const { count } = node.children;
  return amended(node, { children: { count, at: (at) => node.children.at(at), growing: true } });
}

describe('a root that may yet become the first record', () => {
  describe.each(['open', 'loading'])('of a source that is %s', (completeness) => {
    test.each([
      ['a whole array', valueNode([1, 2])],
      ['an object with a list inside', valueNode({ all: [{ n: 1 }] })],
      ['an unfinished object', unfinished({ n: 1 })],
      ['unfinished named records', unfinished({ x: { n: 1 }, y: { n: 2 } })],
    ])('is not taken for the list: %s', async (_name, root) => {
      const run = start({ limit: '1' }, 'jsonl', completeness, { root });
      await turn();
      run.setRoot([7, 8]);
      await run.end();
      expect(run.output).toBe('at end [7]');
    });
  });

  test('is refused if it ends as no list, also after a first record', async () => {
    const run = start({ where: ['true'] }, 'jsonl', 'open', { root: valueNode({ n: 1 }) });
    await run.shows('{"n":1}\n');
    run.setRoot('text');
    await expect(run.end()).rejects.toThrow('need a list of records');
  });

  test('may turn out to be a list of lists if nothing was written', async () => {
    const run = start({ where: ['$.length'] }, 'jsonl');
    run.add(1);
    await turn();
    run.setRoot([[1], [2]]);
    await turn();
    await run.end();
    expect(run.output).toBe('[1]\n[2]\n');
  });
});

describe('damage at the end of the input', () => {
  const damaged = { readWhole: () => Promise.reject(new Error('cut short')) };

  test('is reported after the rows that were written', async () => {
    const run = start({ where: ['true'] }, 'jsonl', 'open', damaged);
    run.add(1);
    await run.shows('1\n');
    await expect(run.end()).rejects.toThrow('cut short');
  });

  test('does not matter if the last rows of a pipe reach the limit', async () => {
    const run = start({ limit: '2' }, 'jsonl', 'open', damaged);
    run.add(1);
    await run.shows('1\n');
    run.add(2);
    await run.end();
    expect(run.output).toBe('1\n2\n');
  });

  test.each([
    ['a limit that is reached', [1, 2]],
    ['a root that is no list', 'text'],
  ])('of a complete file comes before %s', async (_name, root) => {
    const run = start({ limit: '1' }, 'jsonl', 'complete', { ...damaged, root: valueNode(root) });
    await expect(run.done).rejects.toThrow('cut short');
  });
});

test('a list that is replaced while it loads is queried again', async () => {
  const run = start({ where: ['true'] }, 'jsonl', 'loading');
  run.add(1);
  await turn();
  run.setRoot([[1], [2]]);
  await run.end();
  expect(run.output).toBe('at end [[1],[2]]');
});

test("a predicate's error is not wrapped twice", async () => {
  const run = start({ where: ['$.nope()'] }, 'jsonl', 'complete', { root: valueNode([1]) });
  await expect(run.done).rejects.toThrow(/^TypeError: /);
});
