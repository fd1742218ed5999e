// How much a query reads: no record twice, none beyond a limit, and from bytes where it can.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Pattern } from '#core/search/pattern.js';
import { finish, NeedsEventLoop, wait } from '#core/task.js';
import { nodesBehindViews } from '#core/tree/nodes.js';
import { writeJson } from '#core/write/json.js';
import { sampleFields } from '#query/columns/columns.js';
import { warningsAbout } from '#query/flags/warnings.js';
import { writeAsCsv, writeAsJsonLines } from '#query/output/formats.js';
import { withoutWaiting } from '#query/pausing.js';
import { Query } from '#query/query.js';
import { recordSeeker } from '#query/record-seeker.js';
import { shapeOf } from '#query/summary/shape-reader.js';
import { listStats } from '#query/summary/stats.js';
import { MatchCollector } from '#query/work/match.js';
import { valueNode } from '#sources/values/index.js';
import { listInRuns } from './scan/support.js';
import { group, keysOf, limit, progressOf, run, sort, times, where } from './support.js';

const recordAt = (n) => ({ n, word: n % 2 ? 'odd' : 'even' });

function fileOf(count, runLength = 500, make = recordAt) {
  const list = { ...listInRuns(times(count, make), runLength), lazyValue: () => [] };
  return { list, at: list.children.at, runAt: vi.spyOn(list.children.file, 'runAt') };
}

/** The records that were read as nodes, but for the last, which is read to see if it is an item. */
const nodesRead = ({ list, at }) =>
  new Set(at.mock.calls.flat().filter((index) => index < list.children.count - 1)).size;

const text = (pieces) => [...pieces].join('');

describe('a limit', () => {
  test('ends a filter at the run that fills it, and a second run reads nothing', () => {
    const { list, runAt } = fileOf(50, 10);
    const query = run(list, where('$.n % 5 === 0'), limit(3));
    finish(query.run());
    expect(runAt.mock.calls.map(([index]) => index)).toEqual([0, 10]);
    expect(query.previous.node.children.count).toBe(4);
  });

  test('does not end a filter on sorted records', () => {
    const query = run(fileOf(50, 10).list, sort('n', true), where('$.n % 5 === 0'), limit(2));
    expect(query.node.value().map(({ n }) => n)).toEqual([45, 40]);
  });

  test.each([
    [2, 2],
    [100_001, 50],
  ])('of %i leaves a sort with %i keys', (count, kept) => {
    const { previous } = run(fileOf(50, 10).list, sort('n'), limit(count));
    expect(previous.node.children.count).toBe(kept);
  });
});

test.each([
  ['a filter', [where('$.n > 0')]],
  ['a sort', [sort('n')]],
  ['a grouping', [group('word')]],
  ['a sort and a filter', [sort('n'), where('$.n > 0')]],
  ['a sort and a limit', [sort('n'), limit(3)]],
])('a second run of %s reads and moves nothing', (_name, steps) => {
  const { list, at, runAt } = fileOf(30, 10);
  const query = run(list, ...steps);
  const { revision } = query;
  for (const spy of [at, runAt]) spy.mockClear();
  finish(query.run());
  expect([at.mock.calls, runAt.mock.calls, query.revision]).toEqual([[], [], revision]);
});

test('a record that arrives is merged in, and the rest are not sorted again', () => {
  const { list } = fileOf(33_001, 40_000);
  list.children.count = 33_000;
  const query = run(list, sort('n', true));
  list.children.count++;
  expect(progressOf(query.run()).filter(({ done }) => done < 33_000)).toEqual([]);
  expect(query.positionAt(0)).toBe(33_000);
});

test('two sorts in a row read the file once', () => {
  const { list, runAt } = fileOf(4);
  expect(keysOf(run(list, sort('n', true), sort('word')).node)).toEqual([2, 0, 3, 1]);
  expect(runAt).toHaveBeenCalledTimes(1);
});

test.each([
  ['a sort', sort('n', true), [1, 0]],
  ['a grouping', group('n'), [0, 1]],
])('%s shows the first run while it reads the rest', (_name, step, keys) => {
  const query = Query.over(fileOf(6, 2).list).with(step);
  const task = query.run();
  while (query.node.children.count === 0) task.next();
  expect(keysOf(query.node)).toEqual(keys);
});

test('a filter on sorted records shows none until it has their order', () => {
  const query = Query.over(fileOf(6, 2).list).withAll([sort('n', true), where('$.n > 0')]);
  const task = query.run();
  while (query.node.children.count === 0) task.next();
  expect(keysOf(query.node)).toEqual([5, 4, 3, 2, 1]);
});

test('a list that grows is not read again for its count until it has grown', () => {
  const { list, at } = fileOf(3);
  list.children.growing = true;
  const { children } = run(list, limit(9)).node;
  at.mockClear();
  expect([children.count, at.mock.calls]).toEqual([3, []]);
});

test.each([
  ['no fields', [], where('true')],
  ['a field of the first record', [[0]], group('word')],
])('the warnings for steps that name %s read %j', (_name, reads, step) => {
  const { list, at } = fileOf(4);
  const query = run(list, step);
  at.mockClear();
  expect([finish(warningsAbout(query)), at.mock.calls]).toEqual([[], reads]);
});

describe('slow work', () => {
  /** Each look at the clock finds it this much later. */
  function setClockTick(tick) {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += tick));
    onTestFinished(() => clock.mockRestore());
  }
  function pausesOf(start, tick) {
    setClockTick(tick);
    return [...start()].length;
  }
  const list = valueNode(times(10, recordAt));

  test.each([
    ['finding columns', () => sampleFields(Query.over(list).stage), 10],
    ['filtering', () => Query.over(list).with(where('true')).run(), 9],
    ['sorting', () => Query.over(list).with(sort('n')).run(), 21],
    ['reading a shape', () => shapeOf(list, () => {}), 30],
  ])('pauses after each value in %s', (_name, start, more) => {
    expect(pausesOf(start, 10) - pausesOf(start, 0)).toBe(more);
  });

  test.each([
    [0, [0, 2, 8]],
    [200, [0, 2, 4, 6, 8]],
  ])('shows the counts of groups only now and then, with %i ms to a run', (tick, counts) => {
    setClockTick(tick);
    const query = Query.over(fileOf(8, 2).list).with(group('word'));
    const shown = Array.from(query.run(), () => query.groupedCount);
    expect([...new Set([...shown, query.groupedCount])]).toEqual(counts);
  });

  test('does not pause after each row in following an order', () => {
    const sorted = run(fileOf(50).list, sort('n'));
    expect(pausesOf(() => sorted.with(where('true')).run(), 0)).toBeLessThan(10);
  });

  test("gives the position in the longest list as the progress of a value's shape", () => {
    setClockTick(10);
    const long = valueNode({ a: times(1001, () => [1]) });
    const counted = progressOf(shapeOf(long, () => {})).filter(({ total }) => total);
    expect(counted.at(-2)).toMatchObject({ done: 1000, total: 1001 });
  });

  test('that may not wait shows its progress, and is told so at a wait', () => {
    const progress = { label: 'Reading', done: 1 };
    function* task() {
      yield progress;
      yield* wait(() => {});
    }
    const pauses = withoutWaiting(task(), (shown) => shown);
    expect([pauses.next().value, pauses.next().value]).toEqual([progress, undefined]);
    expect(() => pauses.next()).toThrow(NeedsEventLoop);
  });
});

describe('no nodes are made', () => {
  const filtered = (list) => run(list, where('$.n !== 0')).node;

  test.each([
    ["for a result's value", (list) => filtered(list).value()],
    ['for groups of text', (list) => run(list, group('word')).node.value()],
    ['for the group of a missing field', (list) => run(list, group('none')).node.value()],
    ['to write JSON', (list) => text(writeJson(filtered(list), { indent: 2 }))],
    ['to write JSON Lines', (list) => text(writeAsJsonLines(filtered(list)))],
    ['to write CSV', (list) => text(writeAsCsv(list))],
    ['to search', (list) => finish(recordSeeker(list.children, new Pattern('z+'))(0, 1))],
  ])('%s', (_name, use) => {
    const file = fileOf(101);
    use(file.list);
    expect(nodesRead(file)).toBe(0);
  });

  test.each([
    ['to sort and write', 200, (list) => text(writeAsJsonLines(run(list, sort('n', true)).node))],
    ['for Shape', 1000, (list) => finish(shapeOf(list, () => {}))],
    ['for Stats', 2910, (list) => finish(listStats(list, () => {}))],
  ])('%s, beyond a sample of %i', (_name, most, use) => {
    const file = fileOf(3000);
    use(file.list);
    expect(nodesRead(file)).toBeLessThanOrEqual(most);
  });
});

test('a short list is written from its nodes', () => {
  const file = fileOf(99);
  text(writeAsJsonLines(run(file.list, limit(99)).node));
  expect(file.runAt).not.toHaveBeenCalled();
});

test("a file's result has a parsed value and a lazy view, and a live one has neither view nor JSON", () => {
  const { node } = run(fileOf(2).list, limit(1));
  expect([node.value(), node.lazyValue()].map((each) => nodesBehindViews.has(each))).toEqual([
    false,
    true,
  ]);
  const live = run(valueNode([1]), limit(1)).node;
  expect([live.lazyValue, live.json]).toEqual([undefined, undefined]);
});

test("the list's own search serves a result only if it shows whole records", () => {
  const { list } = fileOf(2);
  list.children.seek = () => {};
  const steps = [limit(1), { kind: 'columns', fields: [['n']] }];
  expect(steps.map((step) => typeof run(list, step).node.children.seek)).toEqual([
    'function',
    'undefined',
  ]);
  expect(run(fileOf(2).list, limit(1)).node.children.seek).toBeUndefined();
});

test('the value of a very long result is a view, for which nothing is parsed', () => {
  const { list, runAt } = fileOf(1);
  Object.assign(list.children, { count: 500_001, at: () => ({ kind: 'number' }) });
  expect(run(list, limit(600_000)).node.value().length).toBe(500_001);
  expect(runAt).not.toHaveBeenCalled();
});

test('a search remembers what it has read, and leaves the last record to its caller', () => {
  const { list, runAt } = fileOf(9);
  const seek = recordSeeker(list.children, new Pattern('^[258]$'));
  expect(progressOf(seek(0, 1)).at(-1)).toEqual({ label: 'Searching', done: 8, total: 9 });
  expect([finish(seek(3, 1)), finish(seek(4, -1)), finish(seek(6, 1))]).toEqual([5, 2, 8]);
  expect(runAt).toHaveBeenCalledTimes(1);
});

describe('a pattern', () => {
  /** `skipped` if the record's text was enough to rule it out. */
  function outcome(source, recordText, header, json = recordText) {
    const collector = new MatchCollector({ kind: 'match', source, asPlainText: false, header });
    const record = { source: () => recordText, json: vi.fn(() => json) };
    collector.addScanned(record, 0);
    if (collector.take().positions.length > 0) return 'matched';
    return record.json.mock.calls.length > 0 ? 'tested' : 'skipped';
  }

  test.each([
    ['a+b', '{"k":"xyz"}', 'skipped'],
    ['^ab$', '{"k":"ab"}', 'matched'],
    ['^ab$', '{"k":"abc"}', 'skipped'],
    ['^ab$', '{"k":"ab c"}', 'tested'],
    ['(?<!")ab', '{"k":"ab"}', 'matched'],
    ['ab', String.raw`{"k":"\u0061b"}`, 'matched'],
    ['ab', String.raw`{"k":"x\ty"}`, 'skipped'],
    ['tab', String.raw`{"k":"\tab"}`, 'tested'],
    [String.raw`a\tb`, String.raw`{"k":"a\tb"}`, 'matched'],
    ['a/b', String.raw`{"k":"a\/b"}`, 'matched'],
    ['é', '{"k":"e\u0301"}', 'matched'],
    ['undefined|^$', '{"k":[{"j":1}]}', 'tested'],
    ['key: "ann"', '{"key":"ann"}', 'matched'],
    ['key: 12', '{"key":12}', 'matched'],
    ['key: "12"', '{"key":12}', 'tested'],
    ['key: "ann"', '{"key":["x"],"b":"ann"}', 'tested'],
    ['key: "ann"', '{"x":"y"}', 'skipped'],
    ['"key"', '{"key":1}', 'matched'],
  ])('%s on %s: %s', (source, json, expected) => {
    expect(outcome(source, json)).toBe(expected);
  });

  test.each([
    ['z+', 'name', 'skipped'],
    ['^name', 'name', 'matched'],
    ['é', 'e\u0301', 'matched'],
    ['a.b', 'name', 'matched'],
  ])('%s on a CSV row under the heading %s: %s', (source, name, expected) => {
    expect(outcome(source, '"a""b"', [name], JSON.stringify({ [name]: 'a"b' }))).toBe(expected);
  });
});
