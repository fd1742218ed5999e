import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { wait } from '#core/task.js';
import { Jobs, LONG_WORK_MS } from '#viewer/state/jobs.js';

const [TAB, OTHER_TAB] = [{}, {}];

beforeEach(() => void vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => void vi.useRealTimers());

function setUp(hostChanges) {
  const events = [];
  const host = {
    hasEventLoop: true,
    wake() {},
    interruptibly: (work) => (work(), true),
    ...hostChanges,
  };
  const jobs = new Jobs(() => host, {
    onError: (error) => events.push(String(error)),
    onLongWorkDone: () => events.push('bell'),
  });
  /** Each step takes `stepMs`, which by default is longer than a slice. */
  function start(label, { owner = TAB, steps = Infinity, stepMs = 5, ...options } = {}) {
    function* task() {
      try {
        for (let done = 1; done <= steps; done++) {
          vi.advanceTimersByTime(stepMs);
          yield { label, done };
        }
      } finally {
        events.push(`${label} ended`);
      }
    }
    jobs.start(owner, { label, ...options }, task());
    jobs.runNew();
  }
  return { jobs, events, start };
}

test("a job replaces only its own tab's job in the same lane", () => {
  const { jobs, events, start } = setUp();
  start('first', { lane: 'filter', onCancel: () => events.push('cancelled') });
  start('search', { lane: 'search' });
  start('other', { lane: 'filter', owner: OTHER_TAB });
  start('second', { lane: 'filter' });
  expect(events).toEqual(['cancelled', 'first ended']);
  jobs.cancel(TAB);
  expect([TAB, OTHER_TAB].map((owner) => jobs.has(owner, 'filter'))).toEqual([false, true]);
  expect(jobs.has(OTHER_TAB, 'search')).toBe(false);
});

test('bars show after a delay, with the latest progress, and never for quiet work', () => {
  const { jobs, start } = setUp();
  start('loud');
  start('quiet', { isQuiet: true });
  expect(jobs.bars()).toEqual([]);
  vi.advanceTimersByTime(200);
  jobs.runAll();
  expect(jobs.bars()).toEqual([{ label: 'loud', done: 2 }]);
  jobs.cancelVisible();
  expect([jobs.hasVisibleWork, jobs.isRunnable]).toEqual([false, true]);
});

test.each([
  [{}, true, false],
  [{ isQuiet: true }, false, false],
  [{ letsKeysPass: true }, false, false],
  [{ movesCursor: true }, true, true],
  [{ exportsData: true }, true, true],
])('a job with %j holds keys: %s; and row keys: %s', (options, holdsKeys, holdsRowKeys) => {
  const { jobs, start } = setUp();
  start('job', options);
  expect(jobs.isHoldingKeys).toBe(holdsKeys);
  vi.advanceTimersByTime(1000);
  expect(jobs.isHoldingKeys).toBe(false);
  expect([TAB, OTHER_TAB].map((owner) => jobs.isHoldingRowKeysOf(owner))).toEqual([
    holdsRowKeys,
    false,
  ]);
});

test.each([
  [LONG_WORK_MS + 1, false, ['job ended', 'bell']],
  [LONG_WORK_MS + 1, true, ['job ended']],
  [5, false, ['job ended']],
])('work of %i ms, quiet: %s, ends with %j', (stepMs, isQuiet, expected) => {
  const { jobs, events, start } = setUp();
  start('job', { steps: 1, stepMs, isQuiet });
  jobs.runAll();
  expect(events).toEqual(expected);
});

test("only the program's code can be interrupted, which drops its job", () => {
  const { jobs, events, start } = setUp({ interruptibly: () => false });
  start('ours', { lane: 'search' });
  start('theirs', { lane: 'filter', runsUserCode: true });
  expect([jobs.has(TAB, 'search'), jobs.has(TAB, 'filter'), events]).toEqual([
    true,
    false,
    ['Stopped'],
  ]);
});

describe('a job that waits', () => {
  test('is told when it is cancelled', () => {
    const { jobs } = setUp();
    let signal;
    jobs.start(
      TAB,
      { label: '' },
      wait((given) => new Promise(() => (signal = given))),
    );
    jobs.runAll();
    expect([jobs.isRunnable, signal.aborted]).toEqual([false, false]);
    jobs.cancelAll();
    expect(signal.aborted).toBe(true);
  });

  test('fails without an event loop', () => {
    const { jobs, events } = setUp({ hasEventLoop: false });
    jobs.start(
      TAB,
      { label: '' },
      wait(() => 1),
    );
    jobs.runAll();
    expect(events).toEqual([expect.stringContaining('NeedsEventLoop')]);
  });

  test('for a lane goes on when the job there ends', () => {
    const { jobs, start } = setUp({ hasEventLoop: false });
    start('other', { lane: 'filter', owner: OTHER_TAB });
    start('search', { lane: 'search' });
    expect(jobs.untilEnded(TAB, 'filter').next().done).toBe(true);
    const waiting = jobs.untilEnded(TAB, 'search');
    expect(waiting.next()).toEqual({ done: false, value: undefined });
    jobs.cancel(TAB, 'search');
    expect(waiting.next().done).toBe(true);
  });
});
