// A scan's order, progress and errors, and how it shares runs with workers.
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { runLimited } from '#core/runtime/limited.js';
import { finish } from '#core/task.js';
import { faultNode, indexKey, labelKey, noticeNode } from '#core/tree/nodes.js';
import { scan } from '#query/scan/scan.js';
import { acquireWorkers, ScanWorker, waitForAnswers } from '#query/scan/worker-pool.js';
import { listStats } from '#query/summary/stats.js';
import { valueNode } from '#sources/values/index.js';
import { progressOf, times } from '../support.js';
import { allOf, listInRuns } from './support.js';

vi.mock('node:os', async (original) => ({ ...(await original()), availableParallelism: () => 2 }));

// On a busy machine, the time limit for patterns would stop harmless ones.
vi.mock('#core/runtime/limited.js', () => ({ runLimited: vi.fn((work) => work()) }));

afterEach(() => vi.restoreAllMocks());

const VALUES = { label: 'Reading', work: { kind: 'values' } };
const STATS = { label: 'Counting', work: { kind: 'stats', capacity: 1000 } };
const testing = (expression) => ({ kind: 'where', expression, fields: [[]], isStrict: true });
const numbers = (count, runLength) => listInRuns(times(count, Number), runLength);

function resultsOf(records, job, { from = 0, stopsAt = Infinity, drive = finish } = {}) {
  const results = [];
  drive(
    scan(records, from, job, (result, doneCount) => {
      results.push(result);
      return doneCount >= stopsAt;
    }),
  );
  return results;
}

function awaitAnswers(worker) {
  while (worker.unansweredCount > 0) waitForAnswers([worker], 100);
}

describe('on one thread', () => {
  test('a file is read run by run, with no nodes, from where the last scan ended', () => {
    const list = numbers(5, 2);
    expect(resultsOf(allOf(list), VALUES, { from: 1 })).toEqual([[1], [2, 3], [4]]);
    expect(list.children.at).not.toHaveBeenCalled();
  });

  test('it ends when its caller has enough', () => {
    expect(resultsOf(allOf(numbers(9, 2)), VALUES, { stopsAt: 3 }).flat()).toEqual([0, 1, 2, 3]);
  });

  test('progress counts the records before a part', () => {
    const lastOf = (records) => progressOf(scan(records, 0, VALUES, () => false)).at(-1);
    const records = allOf(numbers(4, 2));
    expect(lastOf(records)).toEqual({ label: 'Reading', done: 4, total: 4 });
    const part = { first: 10, total: 50 };
    expect(lastOf({ ...records, part })).toMatchObject({ done: 14, total: 50 });
  });

  test('it waits for more records until none are to come', () => {
    const { list, members } = allOf(numbers(3, 1));
    members.count = 1;
    function* awaitMore() {
      return members.count < 3 && ++members.count > 0;
    }
    expect(resultsOf({ list, members, awaitMore }, VALUES).flat()).toEqual([0, 1, 2]);
  });

  test('Stats gives one result, from runs and nodes together', () => {
    const list = numbers(6, 2);
    const { file } = list.children;
    list.children.file = { ...file, runAt: (at) => (at < 4 ? file.runAt(at) : undefined) };
    expect(resultsOf(allOf(list), STATS).map(({ items }) => items.numbers.sum.doubles)).toEqual([
      15,
    ]);
  });

  test.each([
    ['a notice', noticeNode(indexKey(1), 'more')],
    ['the damage in a file', faultNode(labelKey('error'), 'cut short')],
  ])('%s is passed over', (_name, node) => {
    const list = numbers(3, 1);
    list.children.file.runAt = () => undefined;
    list.children.at = (at) => (at === 1 ? node : valueNode(at));
    expect(resultsOf(allOf(list), VALUES).flat()).toEqual([0, 2]);
  });

  test('a failed read is an error in a file, but not in a live list', () => {
    const list = numbers(1, 1);
    list.children.file.runAt = () => undefined;
    list.children.at = () => faultNode(indexKey(0), 'unreadable');
    expect(() => resultsOf(allOf(list), VALUES)).toThrow('unreadable');
    list.children.file = undefined;
    expect(resultsOf(allOf(list), VALUES).flat()).toEqual([]);
  });

  test('a pattern that runs out of time is reported', () => {
    runLimited.mockImplementationOnce(() => {
      throw Object.assign(new Error('timed out'), { code: 'ERR_SCRIPT_EXECUTION_TIMEOUT' });
    });
    const job = { label: '', work: { kind: 'match', source: '1' } };
    expect(() => resultsOf(allOf(numbers(1, 1)), job)).toThrow('takes too long');
  });

  test('an error while matching is not taken for a slow pattern', () => {
    const list = numbers(1, 1);
    list.children.file.runAt = () => ({ first: 0, count: 1, start: 0, end: 99 });
    const job = { label: '', work: { kind: 'match', source: '1' } };
    expect(() => resultsOf(allOf(list), job)).toThrow('changed');
  });
});

describe('a worker', () => {
  function answersTo(worker, work, ...requests) {
    const { file } = numbers(4, 2).children;
    const { descriptor, layout } = file;
    const reading = (from) => ({
      kind: 'read',
      run: file.runAt(from),
      wanted: { from, to: from + 2 },
    });
    const answers = [];
    for (const request of [{ kind: 'begin', descriptor, layout, work }, ...requests]) {
      worker.ask(request.kind ? request : reading(request), (answer) => answers.push(answer));
    }
    awaitAnswers(worker);
    return answers;
  }

  test('answers in order, fails for the rest of a scan after an error, and is used again', () => {
    const [worker, ...others] = acquireWorkers();
    expect(others).toEqual([]);
    const failed = answersTo(worker, testing('$ > 1 || nothing'), 2, 0, 2);
    expect(failed.map(({ hasFailed }) => hasFailed)).toEqual([undefined, undefined, true, true]);
    expect(answersTo(worker, VALUES.work, 2)).toEqual([
      { takenCount: 0 },
      { takenCount: 2, result: [2, 3] },
    ]);
    const [, first, , sum] = answersTo(worker, STATS.work, 0, 2, { kind: 'sum' });
    expect([first, sum.result.items.numbers.sum.doubles]).toEqual([{ takenCount: 2 }, 6]);
    worker.release();
    expect(acquireWorkers()[0]).toBe(worker);
    worker.release();
  });

  /** Runs a task, and lets a worker answer at each step, so that it gets its share. */
  function withWorker() {
    const ask = vi.spyOn(ScanWorker.prototype, 'ask');
    function drive(task) {
      for (let next = task.next(); ; next = task.next()) {
        if (next.done) return next.value;
        if (ask.mock.contexts[0]) awaitAnswers(ask.mock.contexts[0]);
      }
    }
    const asked = (kind) => ask.mock.calls.filter(([request]) => request.kind === kind).length;
    return { drive, asked };
  }

  test.each([
    [15, {}, 0],
    [16, {}, 1],
    [16, { needsThisThread: true }, 0],
  ])('for %i runs with %j is started %i times', (runs, options, count) => {
    const { drive, asked } = withWorker();
    resultsOf(allOf(numbers(runs * 3, 3)), { ...VALUES, ...options }, { drive });
    expect(asked('begin')).toBe(count);
  });

  test('takes runs, which keep their order among those read as nodes', () => {
    const { drive, asked } = withWorker();
    const list = numbers(100, 2);
    const { file } = list.children;
    list.children.file = { ...file, runAt: (at) => (at === 10 ? undefined : file.runAt(at)) };
    expect(resultsOf(allOf(list), VALUES, { drive }).flat()).toEqual(times(100, Number));
    expect(asked('read')).toBeGreaterThan(40);
    expect(list.children.at.mock.calls).toEqual([[10]]);
  });

  test('adds its own total to Stats', () => {
    const results = resultsOf(allOf(numbers(100, 2)), STATS, withWorker());
    const [here, there] = results.map(({ items }) => items.numbers.sum.count);
    expect([results.length, here + there, there > 0]).toEqual([2, 100, true]);
  });

  test('and this thread give the Stats that one thread gives', () => {
    const records = times(2000, (at) => ({
      n: at,
      word: ['a', 'b', 'b', '', 'c'][at % 5],
      day: `2024-01-${1 + (at % 9)}`,
      ...(at === 1 && { early: 1, ...Object.fromEntries(times(8, (key) => [`k${key}`, 1])) }),
      ...(at === 1500 && { late: [] }),
    }));
    records[1999].last = 1;
    function statsIn(runLength) {
      const list = listInRuns(records, runLength);
      const { file } = list.children;
      // This thread reads the last run, and so meets `last` but not `late`.
      const runAt = (at) => (at < 1950 ? file.runAt(at) : undefined);
      list.children.file = { ...file, runAt };
      return listStats(list, () => {});
    }
    const alone = finish(statsIn(2000));
    const { drive, asked } = withWorker();
    const shared = drive(statsIn(50));
    expect([asked('sum'), [...shared.fields.keys()]]).toEqual([1, [...alone.fields.keys()]]);
    expect(shared).toEqual(alone);
  });

  test('that fails leaves its runs to this thread, with no nodes', () => {
    const { drive, asked } = withWorker();
    const list = numbers(100, 2);
    vi.stubGlobal('isTestThread', true);
    const job = { label: '', work: testing('$ < 10 || isTestThread') };
    const results = resultsOf(allOf(list), job, { drive });
    vi.unstubAllGlobals();
    expect(asked('read')).toBeLessThan(20);
    expect(results.flatMap(({ positions }) => [...positions])).toEqual(times(100, Number));
    expect(list.children.at).not.toHaveBeenCalled();
  });

  test('that fails in Stats is an error, since its total is lost', () => {
    const list = numbers(100, 2);
    const { file } = list.children;
    const runAt = (at) => ({ ...file.runAt(at), ...(at === 4 && { end: 9999 }) });
    list.children.file = { ...file, runAt };
    expect(() => resultsOf(allOf(list), STATS, withWorker())).toThrow('a worker thread failed');
  });

  test('is not started under Deno', () => {
    Object.defineProperty(process.versions, 'deno', { value: '2', configurable: true });
    onTestFinished(() => void delete process.versions.deno);
    expect(acquireWorkers()).toEqual([]);
  });

  test('that is released while busy is not used again', () => {
    const [worker] = acquireWorkers();
    worker.ask({ kind: 'sum' }, () => {});
    worker.release();
    const [next] = acquireWorkers();
    next.release();
    expect(next).not.toBe(worker);
  });
});
