import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  BIN,
  folderWith,
  KEY,
  projectWith,
  runNode,
  runScry,
  Session,
} from '../support/terminal.js';

/** Runs a script from a shell that then tells whether the terminal's modes are as before. */
async function inShell(call) {
  const code = `import scry from 'scry'; import { writeFileSync } from 'node:fs';
    writeFileSync('pid', String(process.pid));
    ${call}`;
  const script = `before=$(stty -g); "${process.execPath}" main.mjs; status=$?
    [ "$before" = "$(stty -g)" ] && echo "modes kept, status $status"; read wait`;
  const session = new Session('sh', ['-c', script], { cwd: projectWith({ 'main.mjs': code }) });
  await session.opened();
  return { session, pid: Number(readFileSync(join(session.cwd, 'pid'), 'utf8')) };
}

describe('the terminal is restored', () => {
  test.each([
    ['await scry(1)', 'SIGTERM', 143],
    ['await scry(1)', 'SIGHUP', 129],
    ['await scry(1)', 'SIGINT', 130],
    ['await scry(1)', 'SIGUSR2', 140],
    ['await scry(1)', 'SIGALRM', 142],
    ['scry.sync(1)', 'SIGTERM', 143],
    ['process.on("SIGTERM", () => { process.exitCode = 9; }); await scry(1)', 'SIGTERM', 9],
  ])('when %s gets %s', async (call, signal, status) => {
    const { session, pid } = await inShell(call);
    process.kill(pid, signal);
    await session.see(
      () => session.raw.includes(`modes kept, status ${status}`) && session.isRestored,
    );
  });

  // No handler runs for these, so the shell may see the modes before they are put back.
  test.runIf(process.platform === 'linux').each([
    ['await scry(1)', 'SIGKILL'],
    ['scry.sync(1)', 'SIGUSR2'],
    ['scry.sync(1)', 'SIGHUP'],
  ])('just after %s has died of %s', async (call, signal) => {
    const { session, pid } = await inShell(call);
    await session.press('?', 'Basics');
    const terminal = readlinkSync(`/proc/${pid}/fd/0`);
    process.kill(pid, signal);
    await session.see(() => session.isRestored);
    const modes = () => execFileSync('stty', ['-a', '-F', terminal], { encoding: 'utf8' });
    await vi.waitFor(() => expect(modes()).toMatch(/^isig icanon iexten echo /m), 20_000);
  });

  test('before an uncaught exception is printed', async () => {
    const { session, pid } = await inShell(
      "process.on('SIGUSR2', () => { throw new Error('host crashed'); }); await scry(1)",
    );
    process.kill(pid, 'SIGUSR2');
    await session.see(/Error: host crashed[^]*modes kept, status 1/);
    expect(session.isRestored).toBe(true);
  });

  test('on Ctrl+Z, and taken again on fg', async () => {
    const session = new Session('bash', ['--norc', '-i'], { env: { PS1: 'shell> ' } });
    await session.see('shell>');
    await session.press(`"${process.execPath}" "${BIN}" --demo\r`, 'planets');
    await session.leave(`jj${KEY.ctrlZ}`, /Stopped[^]*shell>/);
    expect(session.emulator.modes.mouseTrackingMode).toBe('none');
    await session.press('fg\r', '$.planets');
    await session.press('j', '$.account');
    await session.leave('q', /shell>\s*$/);
  });
});

test.each(['await scry(1)', 'scry.sync(1)', 'await scry({ get loop() { for (;;); } })'])(
  'when the terminal vanishes under %s, the program goes on',
  async (call) => {
    const code = `import scry from 'scry'; import { writeFileSync } from 'node:fs';
      process.on('SIGHUP', () => {});
      ${call}; writeFileSync('finished', '');`;
    const session = runNode(['main.mjs'], { cwd: projectWith({ 'main.mjs': code }) });
    await session.opened();
    session.type('Gl');
    session.child.destroy();
    await vi.waitFor(() => expect(existsSync(join(session.cwd, 'finished'))).toBe(true), 20_000);
  },
);

test('resizing works down to 1x1 and back', async () => {
  const session = runScry(['--demo']);
  await session.opened();
  for (const [columns, rows] of [
    [20, 3],
    [2, 2],
    [1, 1],
  ]) {
    const before = session.raw.length;
    session.resize(columns, rows);
    await session.see(() => session.raw.length > before);
  }
  session.type('j\\?q');
  session.resize(120, 40);
  await session.see(() => session.lines[38].includes('$.start') && session.text.includes('│'));
});

test("the terminal's cursor is at a prompt's caret, and hidden otherwise", async () => {
  const session = runScry(['--demo']);
  const cursorAt = (place) => () => String(session.cursor) === String(place);
  await session.opened();
  expect(session.cursor).toBeUndefined();
  await session.press('c\x1b[200~`日\t本\r`\x1b[201~', 'Evaluate: `日⇥本↵`');
  await session.see(cursorAt([18, 23]));
  await session.press(KEY.left.repeat(3), cursorAt([14, 23]));
  await session.press('\r', '"日\\t本\\n"');
  await session.see(cursorAt(undefined));
});

test('wide and combining characters keep the panes aligned', async () => {
  const cwd = folderWith({
    'a.json': JSON.stringify([
      '日本語'.repeat(20),
      `x${'🔮'.repeat(30)}`,
      'e\u0301'.repeat(60),
      '\x1b]0;x\x07',
    ]),
  });
  const session = runScry(['a.json'], { cwd });
  await session.opened();
  await session.press('\\', '│');
  for (let y = 1; y < 22; y++) {
    expect(session.emulator.buffer.active.getLine(y).getCell(40).getChars()).toBe('│');
  }
  expect(session.raw).not.toContain('\x1b]');
});

test('CI and NODE_ENV change nothing, and NO_COLOR takes the colours out', async () => {
  const outputs = [{}, { CI: 'true', NODE_ENV: 'development', DEV: 'true' }, { NO_COLOR: '1' }].map(
    async (env) => {
      const session = runScry(['--demo'], { env });
      await session.opened();
      return { text: session.text, raw: session.raw };
    },
  );
  const [plain, inCi, colourless] = await Promise.all(outputs);
  expect(inCi).toEqual(plain);
  expect(plain.raw).toMatch(/\x1b\[3\dm/);
  expect(colourless.raw).not.toMatch(/\x1b\[(?:\d+;)*[39]\d(?:;\d+)*m/);
  expect(colourless.text).toBe(plain.text);
});

test('mouse: false leaves the mouse to the terminal', async () => {
  const on = runScry(['--demo']);
  const off = runScry(['--demo'], {
    cwd: folderWith({ '.config/scry/scry.config.js': 'export default { mouse: false }' }),
  });
  await Promise.all([on.opened(), off.opened()]);
  expect([on, off].map(({ emulator }) => emulator.modes.mouseTrackingMode)).toEqual([
    'vt200',
    'none',
  ]);
});

test('y uses the system clipboard, and OSC 52 over ssh', async () => {
  const cwd = folderWith({
    'a.json': '["é"]',
    'bin/xclip': '#!/bin/sh\ncat > clipboard',
    'bin/pbcopy': '#!/bin/sh\ncat > clipboard',
  });
  for (const program of ['xclip', 'pbcopy']) chmodSync(join(cwd, 'bin', program), 0o755);
  const env = { PATH: `${cwd}/bin:${process.env.PATH}`, DISPLAY: ':0' };
  const local = runScry(['a.json'], { cwd, env });
  const remote = runScry(['a.json'], { cwd, env: { ...env, SSH_TTY: 'yes' } });
  await Promise.all([local.opened(), remote.opened()]);
  await local.press('jyy', 'Copied é to the clipboard');
  await remote.press('jyp', "terminal's clipboard");
  expect(readFileSync(join(cwd, 'clipboard'), 'utf8')).toBe('é');
  expect(remote.raw).toContain(`\x1b]52;c;${btoa('$[0]')}\x07`);
});

test('under GNU screen, the copy is wrapped in pieces that it hands on', async () => {
  const text = 'long '.repeat(400);
  const cwd = folderWith({ 'a.json': JSON.stringify([text]) });
  const session = runScry(['a.json'], { cwd, env: { TERM: 'screen', STY: '1.pts-0.host' } });
  await session.opened();
  await session.press('jyy', 'Copied');
  const pieces = [...session.raw.matchAll(/\x1bP([^]*?)\x1b\\/g)].map((match) => match[1]);
  expect(pieces.join('')).toBe(`\x1b]52;c;${btoa(text)}\x07`);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(256);
});

test.each([
  [{}, '', true],
  [{}, '| cat', false],
  [{ TERM: 'dumb' }, '', false],
  [{ FORCE_COLOR: '0' }, '', false],
  [{ FORCE_COLOR: '1' }, '| cat', true],
])('with %o, --lens pretty %s has colour: %s', async (env, pipe, hasColor) => {
  const cwd = folderWith({ 'a.json': '["word"]' });
  const line = `"${process.execPath}" "${BIN}" a.json --lens pretty ${pipe}`;
  const session = new Session('sh', ['-c', line], { cwd, env });
  await session.see('word');
  expect(session.raw.includes('\x1b[32m')).toBe(hasColor);
});
