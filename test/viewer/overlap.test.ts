// Keys pressed while work is still going on.
import { setImmediate, setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, expect, test } from 'vitest';
import { displayPath } from '#core/tree/path.js';
import { writeJson } from '#core/write/json.js';
import { LONG_TEST_MS, slowRuns } from '../support/seed.js';
import { SlowSource } from '../support/slow-source.js';
import { Driver, ESC, pasted, range, view } from '../support/viewer.js';

const restoreClock = () => void delete performance.now;
afterEach(restoreClock);

const recordsOf = (file) =>
  range(40).map((id) => ({ id, file, level: id % 13 === 12 ? 'error' : 'info' }));

/** Makes every slice of work a short one, and ends the moment for which keys are held. */
function speedUpClock() {
  // Not a spy, which would keep a record of every call.
  let now = performance.now();
  performance.now = () => (now += 0.4);
}

/** Everything that a user could take away or see afterwards. */
function resultOf({ viewer, copied }) {
  const json = (node) => [...writeJson(node, { indent: 0 })].join('');
  return {
    picked: viewer.outcome?.node && json(viewer.outcome.node),
    // Two copies that overlap may end in either order.
    copied: viewer.outcome ? [] : copied.toSorted(),
    tabs: viewer.tabs.map((tab) => ({
      path: displayPath(tab.cursor.keys()),
      value: json(tab.cursor.node),
      selected: tab.selection.size(),
      matches: tab.filter?.matches,
    })),
  };
}

function openTwo(known) {
  const sources = ['first', 'second'].map((file) => new SlowSource(recordsOf(file), known));
  const driver = new Driver();
  for (const source of sources) driver.addTab(() => source, { depth: 1 });
  return { sources, driver };
}

// What starts each tab off, and the keys that act on wherever that leaves the cursor.
const opening = fc.constantFrom(
  '',
  'G',
  '30G',
  ':[33].id\r',
  `/${pasted('error')}\r`,
  `&${pasted('$.id > 30')}\r`,
);
const onCursor = fc.array(fc.constantFrom('n', 'n', 'N', '-', '|', '*', 'yy', 'yp', 'ma'), {
  maxLength: 5,
});
const script = fc
  .tuple(opening, onCursor, opening, onCursor, fc.constantFrom('', '\r', 't', 'Tyy'))
  .map(([a, onA, b, onB, last]) => [a, ...onA, '\t', b, ...onB, last].join(''));

test(
  'a hasty typist gets what a patient one does',
  async () => {
    await fc.assert(
      fc.asyncProperty(script, fc.infiniteStream(fc.nat(3)), async (keys, pauses) => {
        const patient = openTwo(40).driver.press(keys);

        speedUpClock();
        const { sources, driver } = openTwo(2);
        const { viewer } = driver;
        async function work(turns) {
          for (let turn = 0; turn < turns; turn++) {
            for (const source of sources) source.deliver(pauses.next().value % 2);
            await setImmediate();
            driver.run(1);
          }
        }
        for (const event of driver.send(keys)) {
          viewer.receive([event]);
          await work(pauses.next().value);
        }
        const isBusy = () =>
          viewer.nextTurnIn === 0 ||
          viewer.jobs.hasVisibleWork ||
          sources.some((each) => each.progress);
        for (let turns = 0; !viewer.outcome && isBusy(); turns++) {
          expect(turns, 'the work never ends').toBeLessThan(10_000);
          await work(1);
        }
        restoreClock();

        const [hasty, expected] = [resultOf(driver), resultOf(patient)];
        // Leaving cancels the work of other tabs.
        if (expected.picked) expect(hasty.picked).toEqual(expected.picked);
        else expect(hasty).toEqual(expected);
      }),
      { numRuns: slowRuns(100) },
    );
  },
  LONG_TEST_MS,
);

test('a slow n lands in its own tab, whichever is active by then', async () => {
  const { sources, driver } = openTwo(14);
  await driver.press('/error\rn\t').until(({ viewer }) => viewer.tabList.activeIndex === 0);
  sources[1].deliver();
  await driver.idle();
  const [first, second] = driver.viewer.tabs;
  expect([first.cursor, displayPath(second.cursor.keys())]).toEqual([first.root, '$[25].level']);
});

test('a new job replaces the one in its lane', async () => {
  const { sources, driver } = openTwo(2);
  await driver.press(':[30]\r:[5]\r').until(({ viewer }) => !viewer.jobs.isHoldingKeys);
  sources[1].deliver(10);
  await driver.until(({ path }) => path === '$[5]');
  expect(driver.viewer.jobs.hasVisibleWork).toBe(false);
});

test('Esc cancels the work, and the keys that were waiting for it', async () => {
  const { sources, driver } = openTwo(2);
  await driver.press(':[30]\r\r', ESC).until(({ message }) => message === 'Cancelled');
  sources[1].deliver();
  expect([driver.run().viewer.outcome, driver.path]).toEqual([undefined, '$']);
});

test('under F, a lens that is slower than the polling still shows, and keeps up', async () => {
  const value = { count: 1 };
  const render = ({ count }) => setTimeout(400, `count is ${count}`);
  const driver = view(value, { lenses: [{ name: 'Slow', render }] }).press('F ');
  await driver.until(({ text }) => text.includes('count is 1'));
  value.count = 2;
  await driver.until(({ text }) => {
    expect(text).toContain('count is');
    return text.includes('count is 2');
  });
});
