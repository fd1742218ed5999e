// Random keys on a real pty, with no waiting for the work that they start.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SHOPS, startProgram } from '../attach/support.js';
import { LONG_TEST_MS, slowRuns } from '../support/seed.js';
import { folderWith, KEY, projectWith, runNode, runScry } from '../support/terminal.js';
import { range } from '../support/viewer.js';

// All but the keys that leave, run a typed command, write a file or define a global.
const KEYS = [
  ...'jjjjkJKllllhLHEgG[]sd0z@(.oR -|\\><nNtTDrF\t23###^^%xuu',
  ...['\x1b[6~', 'yp', 'yc', 'ys', '/a\r', '/\\d\\d\r', '&1\r', '&$.id > 3\r', ':[0]\r', 'c1\r'],
  ...['I', '+', '+id:p95\r', '~', '\x10', '\x10wrap\r', '\x10stats\r'],
];
/** Repeated, so that about half of the keys at a pause are steps. */
const STEP_KEYS = range(6).flatMap(() => [...';;;iiiOOb', '6b', '13b']);
// A key may have opened a prompt, which the next keys would otherwise be typed into.
const CLOSE_PROMPT = '\x15\x7f';
/** A fault inside a command shows as an error on the last line. */
const FAULT = /\x1b\[24;1H\x1b\[2K\x1b\[31m (?:Type|Range|Reference)Error[^\x1b]*/;

async function pressAtRandom(session, choices = KEYS) {
  const burst = fc.array(fc.constantFrom(...choices), { minLength: 6, maxLength: 6 });
  for (const keys of fc.sample(burst, slowRuns(12))) {
    session.type(keys.map((key) => key + CLOSE_PROMPT).join(''));
    // Keys may be waiting for work, so this cancels until the help gets through.
    const cancelling = setInterval(() => session.type(`${KEY.escape}${KEY.escape}`), 700);
    const asking = setInterval(() => session.text.includes(' Help ') || session.type('?'), 100);
    await session.see(' Help ').finally(() => [cancelling, asking].forEach(clearInterval));
    await session.press('0', () => !session.text.includes(' Help '));
    expect(FAULT.exec(session.raw)?.[0], JSON.stringify(keys)).toBeUndefined();
  }
}

async function expectCleanExit(session) {
  await session.leave('q');
  expect([(await session.ended()).exitCode, session.isRestored]).toEqual([0, true]);
}

test('on the table of a file that is being indexed', { timeout: LONG_TEST_MS }, async () => {
  const line = (id) => JSON.stringify({ id, kind: `k${id % 7}`, at: { x: id % 13 }, tags: [id] });
  const cwd = folderWith({ 'big.jsonl': range(150_000).map(line).join('\n') });
  const session = runScry(['big.jsonl'], { cwd });
  await session.opened();
  session.type('#');
  await pressAtRandom(session);
  await expectCleanExit(session);
});

test('on a heap snapshot', { timeout: LONG_TEST_MS }, async () => {
  const cwd = folderWith();
  spawnSync(process.execPath, ['-e', 'v8.writeHeapSnapshot("a.heapsnapshot")'], { cwd });
  const session = runScry(['a.heapsnapshot'], { cwd });
  await session.see('classes');
  await pressAtRandom(session);
  await expectCleanExit(session);
});

test('on an attached program, which goes on serving', { timeout: LONG_TEST_MS }, async () => {
  const program = await startProgram(SHOPS.ESM);
  const session = runScry(['--attach', program.pid], { cwd: program.cwd });
  await session.see('modules');
  await pressAtRandom(session);
  await expectCleanExit(session);
  expect(await program.get('/abc')).toBe('30 1');
});

const STEPPED = `import { existsSync } from 'node:fs';
import scry from 'scry';
const sums = { direct: 0, awaited: 0 };
function half(n) {
  if (n % 2) throw new Error('odd');
  return n / 2;
}
async function later(n) {
  await new Promise((done) => setTimeout(done, 1));
  return n;
}
async function main() {
  scry.here();
  for (let n = 0; n < 5 || !existsSync('done'); n++) {
    [n, n].forEach((each) => {
      try { half(each); } catch {}
      sums.direct += each;
    });
    sums.awaited += 2 * (await later(n));
  }
}
await main();
console.log('equal:', sums.direct === sums.awaited);`;

test('at a pause, whose program still gets its result', { timeout: LONG_TEST_MS }, async () => {
  const session = runNode(['main.mjs'], { cwd: projectWith({ 'main.mjs': STEPPED }) });
  await session.see(/^→ +13 /m);
  await pressAtRandom(session, [...KEYS, ...STEP_KEYS]);
  writeFileSync(join(session.cwd, 'done'), '');
  await expectCleanExit(session);
  expect(session.text).toContain('equal: true');
});
