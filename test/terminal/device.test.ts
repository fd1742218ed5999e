// Which terminal a process is on. These tests run with and without /proc.
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { BIN, folderWith, projectWith, runNode, Session } from '../support/terminal.js';

const NODE = `"${process.execPath}"`;

/** A program none of whose standard streams is the terminal. The shell prints the device first. */
function piped(code, env = {}) {
  const cwd = projectWith({ 'main.mjs': `import scry from 'scry'; ${code}` });
  const line = `echo "on $(tty)."; ${NODE} main.mjs </dev/null 2>&1 | cat; read wait`;
  return new Session('sh', ['-c', line], { cwd, env });
}

const deviceOf = (session) => /on (\S+)\./.exec(session.raw)[1];

describe("the terminal's real device", () => {
  test('goes to the editor', async () => {
    const session = piped('await scry(1);', { EDITOR: 'echo "editing $(tty)."; read answer; :' });
    await session.opened();
    await session.leave('v', `editing ${deviceOf(session)}.`);
  });

  test.runIf(process.platform === 'linux')('goes to the watchdog', async () => {
    const session = piped('scry.sync({ pid: process.pid });');
    const [, pid] = /pid: (\d+)\n/.exec(await session.see(/pid: \d+\n/));
    const line = `readlink /proc/$(tr -d ' ' < /proc/${pid}/task/${pid}/children)/fd/1`;
    expect(execFileSync('sh', ['-c', line], { encoding: 'utf8' }).trim()).toBe(deviceOf(session));
  });
});

describe('the lock', () => {
  test('of one window does not keep a viewer in another waiting', async () => {
    const sessions = [piped("await scry('here');"), piped("await scry('here');")];
    for (const session of sessions) await session.see('"here"');
    expect(sessions.map(({ isInViewer }) => isInViewer)).toEqual([true, true]);
  });

  test('makes two piped programs in one window take turns', async () => {
    const code = "require('scry').sync('turn ' + process.argv[2]);";
    const run = (name) => `${NODE} main.cjs ${name} </dev/null 2>&1`;
    const line = `(${run('a')} & ${run('b')}; wait) | cat`;
    const session = new Session('sh', ['-c', line], { cwd: projectWith({ 'main.cjs': code }) });
    const [, first] = /"turn (.)"/.exec(await session.see(/"turn ."/));
    const second = `"turn ${first === 'a' ? 'b' : 'a'}"`;
    await session.press('?', 'Basics');
    expect(session.raw).not.toContain(second);
    await session.press('qq', second);
  });

  test('of a dead process is left to whoever is removing it, for a second', async () => {
    const code = `const fs = require('fs');
      const file = '/tmp/scry-' + process.getuid() + '/terminal-' + fs.fstatSync(0).rdev;
      fs.mkdirSync(require('path').dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(file, String(require('child_process').spawnSync('true').pid));
      fs.writeFileSync(file + '.removing', '');
      const since = fs.statSync(file + '.removing').mtimeMs;
      require('scry').sync({ get waited() { return Date.now() - since > 1000; } });`;
    const session = runNode(['main.cjs'], { cwd: projectWith({ 'main.cjs': code }) });
    await session.see('waited');
    expect(await session.press('jl', /waited: (true|false)/)).toContain('waited: true');
  });

  test('is not kept by a worker that was terminated', async () => {
    const code = `const { Worker, isMainThread, parentPort } = require('worker_threads');
      const scry = require('scry');
      if (isMainThread) {
        const worker = new Worker(__filename);
        worker.on('message', () => worker.terminate().then(() => scry('main')));
      } else scry({ get stop() { parentPort.postMessage(0); } });`;
    const session = runNode(['main.cjs'], { cwd: projectWith({ 'main.cjs': code }) });
    await session.see('stop');
    await session.press('jl', '"main"');
  });

  test('is not waited for by a program that its holder started', async () => {
    const code = `const scry = require('scry');
      const start = () => require('child_process').execFileSync(process.execPath, [__filename, 'child']);
      if (process.argv[2]) scry.sync('inner');
      else scry({ get start() { start(); return 'back'; } });`;
    const session = runNode(['main.cjs'], { cwd: projectWith({ 'main.cjs': code }) });
    await session.see('start');
    await session.press('jl', '"inner"');
  });
});

test.each(['fifo', '< fifo'])('a named FIFO is read to its end: scry %s', async (input) => {
  const line = `mkfifo fifo; echo '["word"]' > fifo & ${NODE} "${BIN}" --print ${input}; echo "status $?"`;
  const session = new Session('sh', ['-c', line], { cwd: folderWith() });
  expect(await session.see(/status \d/)).toMatch(/"word"[^]*status 0/);
});
