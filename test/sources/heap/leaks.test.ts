import { beforeAll, describe, expect, test } from 'vitest';
import { NODES } from '../../support/runtimes.js';
import { IS_FULL_RUN } from '../../support/seed.js';
import { devToolsClasses, devToolsSnapshot } from './devtools.js';
import { reportOf, snapshotOf, viewHeap } from './snapshots.js';

const repeat = (count, code) => `for (let i = 0; i < ${count}; i++) { ${code} }`;
const CHAIN_LENGTH = IS_FULL_RUN ? 1e6 : 1e5;
const PAYLOAD = 'new Array(50).fill(i)';

const LEAKS = {
  map: [
    `class Session { data = new Array(50).fill(0) }
     globalThis.cache = { entries: new Map() };
     ${repeat(3000, 'cache.entries.set(`user${i}`, new Session())')}`,
    'globalThis.cache.entries  Map · 3,000 Session',
  ],
  listeners: [
    `exports.bus = new (require('events'))().setMaxListeners(0);
     ${repeat(3000, `const body = ${PAYLOAD}; exports.bus.on('reload', function onReload() { body })`)}`,
    'listeners.cjs › exports.bus._events.reload  Array · 3,000 onReload()',
  ],
  timer: [
    `const PERIOD = 1e6;
     (function start() {
       const history = [];
       setInterval(function tick() { history }, PERIOD);
       ${repeat(3000, `history.push({ sample: ${PAYLOAD} })`)}
     })()`,
    'tick() › history  Array · 3,000 {sample}',
  ],
  intervals: [
    `\n${repeat(3000, `const body = ${PAYLOAD}; setInterval(() => body, 600000)`)}`,
    /\(timers of 600000 ms\) .*3,000 Timeout .* intervals\.cjs:\d/,
  ],
  promises: [
    `let last = (globalThis.gate = new Promise(() => {}));
     ${repeat(3000, `const body = ${PAYLOAD}; last = last.then(() => body)`)}`,
    /globalThis\.gate {2}chain · 3,00[01] Promise/,
  ],
  list: [
    `class Link { constructor(next) { this.next = next } }
     globalThis.queue = { head: null };
     ${repeat(CHAIN_LENGTH, 'queue.head = new Link(queue.head)')}`,
    `globalThis.queue.head  chain · ${CHAIN_LENGTH.toLocaleString('en')} Link`,
  ],
  weak: [
    `class Key {}
     Object.assign(globalThis, { keys: [], meta: new WeakMap() });
     ${repeat(3000, `keys.push(new Key()); meta.set(keys[i], ${PAYLOAD})`)}`,
    /globalThis\.keys {2}Array · 3,000 Key .* with their values in globalThis\.meta/,
  ],
  shared: [
    `class User { data = new Array(50).fill(0) }
     const byId = new Map(), byName = new Map();
     setInterval(() => [byId, byName], 1e6);
     ${repeat(3000, 'byName.set(`u${i}`, byId.set(i, new User()).get(i))')}`,
    /shared\.cjs › by(Id|Name) {2}Map · 3,000 User .* also held elsewhere/,
  ],
};

test.each(Object.keys(LEAKS))(
  'the first suspect names the leak: %s',
  { timeout: 120_000 },
  async (name) => {
    const [source, expected] = LEAKS[name];
    const { rows } = await viewHeap(await snapshotOf(`${name}.cjs`, source));
    expect(rows[1]).toContain('suspects');
    expect(rows[2]).toMatch(expected);
  },
);

test('at 80 columns a suspect keeps its variable, its count and its line', async () => {
  const file = await snapshotOf('narrow.cjs', LEAKS.listeners[0]);
  const driver = await viewHeap(file);
  driver.viewer.resize({ columns: 80, rows: 24 });
  expect(driver.run().rows[2]).toMatch(
    /narrow.*reload {2}3,000 onReload\(\) · .* narrow\.cjs:\d+$/,
  );
});

test('a program with no leak has no suspect in what Node itself holds', async () => {
  expect((await reportOf(await snapshotOf('idle.cjs', ''))).suspects).toEqual([]);
});

describe.each(NODES)('a snapshot from Node %s', (version, node) => {
  let file, report;
  beforeAll(async () => {
    const source = `export const pending = new Set();
      const sizes = new WeakMap();
      setInterval(() => [pending, sizes], 1e6);
      ${repeat(3000, `const job = { job: 'j' + i }; pending.add(job); sizes.set(job, ${PAYLOAD})`)}`;
    file = await snapshotOf(`jobs-${version}.mjs`, source, node);
    report = await reportOf(file);
  }, 60_000);

  test('has the very counts and sizes that DevTools finds', async () => {
    const expected = await devToolsSnapshot(file);
    const sorted = (classes) => classes.map((each) => JSON.stringify(each)).sort();
    expect(report.totalSize).toBe(expected.totalSize);
    expect(sorted(report.classes)).toEqual(sorted(devToolsClasses(expected)));
  });

  test('names the exported variable of a module', () => {
    expect(report.suspects[0].path).toBe(`jobs-${version}.mjs › pending`);
  });
});

describe('two snapshots', () => {
  const source = `class Old {}; class Session {}; class Fixed { data = new Array(1e6).fill(0) }
    Object.assign(globalThis, { fixed: new Fixed(), old: [], sessions: [] });
    ${repeat(500, 'old.push(new Old()); sessions.push(new Session())')}
    class Job { id = 1 }
    globalThis.jobs = Array.from({ length: 10_000 }, () => new Job());
    snapshot('before');
    jobs.forEach((_, index) => (jobs[index] = new Job()));
    old.length = 200;
    ${repeat(20_000, 'sessions.push(new Session())')}`;
  let before, after;
  const classIn = ({ classes }, name) => classes.find((each) => each.name === name);
  beforeAll(async () => {
    after = await snapshotOf('growing.cjs', source);
    before = after.replace('growing.cjs', 'before');
  }, 60_000);

  test('show what was added and removed, and what holds the new objects', async () => {
    const { rows, source } = (await viewHeap(after, before)).press(':.growth\rl');
    const report = source.root.value();
    const { shallowSize } = classIn(report, 'Session');
    const sizeChange = (shallowSize / 20_500) * 20_000;
    expect(classIn(report, 'Session')).toMatchObject({ added: 20_000, removed: 0, sizeChange });
    expect(classIn(report, 'Old')).toMatchObject({ count: 200, added: 0, removed: 300 });
    expect(rows[2]).toContain('globalThis.sessions  Array · 20,000 new Session');
    expect(rows.join('\n')).toMatch(/\+20,000 × Session {2}in globalThis\.sessions/);
    expect(source.assumptions).toEqual([]);
  });

  test('have no suspect for new objects that only replace old ones', async () => {
    const report = await reportOf(after, before);
    const { added, removed, sizeChange } = classIn(report, 'Job');
    expect(added).toBeGreaterThan(5000);
    expect([removed, sizeChange]).toEqual([added, 0]);
    const paths = report.suspects.map(({ path }) => path);
    expect(paths).toContain('globalThis.sessions');
    expect(paths).not.toContain('globalThis.jobs');
  });

  test('say so if they are in the wrong order, or from different processes', async () => {
    expect((await viewHeap(before, after)).text).toContain('the second snapshot is the earlier');
    const other = await snapshotOf('other.cjs', source.replace("snapshot('before')", ''));
    const { text, source: opened } = await viewHeap(other, before);
    expect(text).toContain('from different processes');
    expect(classIn(opened.root.value(), 'Session')).toMatchObject({ added: 20_000, removed: 0 });
  });
});
