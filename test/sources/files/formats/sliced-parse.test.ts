import { afterEach, expect, test, vi } from 'vitest';
import { parseInSlices } from '#sources/files/formats/sliced-parse.js';

afterEach(() => vi.restoreAllMocks());

/** A parse whose first slice runs out of time, and whose second gives `result`. */
function slowParse(result) {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  function* work() {
    now += 1000;
    yield { label: 'Parsing', done: 1 };
    return result();
  }
  return parseInSlices(work());
}

test('a result that is still loading takes over the progress', async () => {
  const result = { root: {}, progress: { label: 'Indexing' }, progressed: vi.fn() };
  const parsed = await slowParse(() => result);
  expect(parsed.root.text()).toBe('Parsing…');
  await parsed.progressed();
  await parsed.progressed();
  expect([parsed.progress, result.progressed.mock.calls.length]).toEqual([result.progress, 1]);
});

test('a result that arrives after closing is closed', async () => {
  const close = vi.fn();
  const parsed = await slowParse(() => parsed.close().then(() => ({ root: {}, close })));
  await parsed.progressed();
  expect(close).toHaveBeenCalledOnce();
});

test('a parse that is closed does no more work', async () => {
  const result = vi.fn();
  const parsed = await slowParse(result);
  await parsed.close();
  await parsed.progressed();
  expect([parsed.progress, result.mock.calls]).toEqual([undefined, []]);
});
