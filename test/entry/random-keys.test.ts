// Random keys on a real pty, with no waiting for the work that they start.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SHOPS, startProgram } from '../attach/support.js';
import { effort } from '../support/seed.js';
import { folderWith, KEY, runScry } from '../support/terminal.js';
import { range } from '../support/viewer.js';

// All but the keys that leave, run a typed command, write a file or define a global.
const KEYS = [
  ...'jjjjkJKllllhLHEgG[]sd0z@(.oR -|\\><nNtTDrF\t23###^^%xuu',
  ...['\x1b[6~', 'yp', 'yc', 'ys', '/a\r', '/\\d\\d\r', '&1\r', '&$.id > 3\r', ':[0]\r', 'c1\r'],
];
// A key may have opened a prompt, which the next keys would otherwise be typed into.
const CLOSE_PROMPT = '\x15\x7f';
/** A fault inside a command shows as an error on the last line. */
const FAULT = /\x1b\[24;1H\x1b\[2K\x1b\[31m (?:Type|Range|Reference)Error[^\x1b]*/;

async function pressAtRandom(session) {
  const burst = fc.array(fc.constantFrom(...KEYS), { minLength: 6, maxLength: 6 });
  for (const keys of fc.sample(burst, 12 * effort)) {
    session.type(keys.map((key) => key + CLOSE_PROMPT).join(''));
    // Keys may be waiting for work, so this cancels until the help gets through.
    const cancelling = setInterval(() => session.type(`${KEY.escape}${KEY.escape}`), 700);
    const asking = setInterval(() => session.text.includes(' Help ') || session.type('?'), 100);
    await session.see(' Help ').finally(() => [cancelling, asking].forEach(clearInterval));
    await session.press('0', () => !session.text.includes(' Help '));
    expect(FAULT.exec(session.raw)?.[0], JSON.stringify(keys)).toBeUndefined();
  }
  await session.leave('q');
  expect([(await session.ended()).exitCode, session.isRestored]).toEqual([0, true]);
}

test('on the table of a file that is being indexed', { timeout: 3_600_000 }, async () => {
  const line = (id) => JSON.stringify({ id, kind: `k${id % 7}`, at: { x: id % 13 }, tags: [id] });
  const cwd = folderWith({ 'big.jsonl': range(150_000).map(line).join('\n') });
  const session = runScry(['big.jsonl'], { cwd });
  await session.opened();
  session.type('#');
  await pressAtRandom(session);
});

test('on a heap snapshot', { timeout: 3_600_000 }, async () => {
  const cwd = folderWith();
  spawnSync(process.execPath, ['-e', 'v8.writeHeapSnapshot("a.heapsnapshot")'], { cwd });
  const session = runScry(['a.heapsnapshot'], { cwd });
  await session.see('classes');
  await pressAtRandom(session);
});

test('on an attached program, which goes on serving', { timeout: 3_600_000 }, async () => {
  const program = await startProgram(SHOPS.ESM);
  const session = runScry(['--attach', program.pid], { cwd: program.cwd });
  await session.see('modules');
  await pressAtRandom(session);
  expect(await program.get('/abc')).toBe('30 1');
});
