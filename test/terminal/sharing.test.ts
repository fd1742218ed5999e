// Terminals that a program does not have to itself.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import {
  HAS_PROC,
  KEY,
  PACKAGES,
  projectWith,
  ROOT,
  runNode,
  runScry,
} from '../support/terminal.js';

const NODEMON = join(PACKAGES, 'nodemon/bin/nodemon.js');
const VITEST = join(ROOT, 'node_modules/vitest/vitest.mjs');
const env = { NO_UPDATE_NOTIFIER: '1' };

const program = (word, form = 'await scry') =>
  `import scry from 'scry'; console.log('got', ${form}(['${word}']));`;

/** The viewer may open before nodemon would notice a change. */
const isWatching = (session) => session.see(() => /watching \d+ file/.test(session.raw));

function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe('a launcher that reads the keys', () => {
  test.runIf(HAS_PROC).each([
    ['nodemon', [NODEMON]],
    ['tsx', [join(PACKAGES, 'tsx/dist/cli.mjs'), 'watch']],
  ])('is named, with the way out: %s', async (name, args) => {
    const cwd = projectWith({ 'main.mjs': program('one') });
    const session = runNode([...args, 'main.mjs'], { cwd, env, columns: 120 });
    await session.see('got undefined');
    expect(session.text).toMatch(
      new RegExp(`scry: ${name} \\(process \\d+\\) takes the keys[^]*"one"[^]*scry --listen`),
    );
  });

  test('leaves them to the listener, through a restart', async () => {
    const cwd = projectWith({ 'main.mjs': program('one') });
    const screen = runScry(['--listen'], { cwd });
    await screen.see('Waiting');
    const session = runNode([NODEMON, '--verbose', 'main.mjs'], { cwd, env });
    await screen.see('"one"');
    await isWatching(session);
    writeFileSync(join(cwd, 'main.mjs'), program('two'));
    await screen.see('"two"');
    await screen.leave('j\r');
    await session.see('got two');
  });

  test.each([
    ['tsx watch', [join(PACKAGES, 'tsx/dist/cli.mjs'), 'watch', 'main.mjs']],
    ['nodemon --exec', [NODEMON, '--exec', `"${process.execPath}" main.mjs`]],
  ])('leaves them to the listener: %s', async (_, args) => {
    const cwd = projectWith({ 'main.mjs': program('one') });
    const screen = runScry(['--listen'], { cwd });
    await screen.see('Waiting');
    const session = runNode(args, { cwd, env });
    await screen.see('"one"');
    await screen.leave('j\r');
    await session.see('got one');
  });

  test('is none once its prompt has been answered', async () => {
    const parent = `const prompt = require('readline').createInterface(process.stdin, process.stdout);
      prompt.question('Start? ', () => {
        prompt.close();
        require('child_process').spawn(process.execPath, ['main.mjs'], { stdio: 'inherit' });
      });`;
    const session = runNode(['-e', parent], { cwd: projectWith({ 'main.mjs': program('one') }) });
    await session.see('Start?');
    await session.press('y\r', '0: "one"');
    await session.leave('j\r', 'got one');
  });

  test('is none while it waits in execSync', async () => {
    const parent = `process.stdin.on('data', () => {}); setTimeout(() => {
      require('child_process').execFileSync(process.execPath, ['main.mjs'], { stdio: 'inherit' });
      process.exit();
    });`;
    const session = runNode(['-e', parent], { cwd: projectWith({ 'main.mjs': program('one') }) });
    await session.opened();
    await session.leave('j\r', 'got one');
  });
});

test.each(['await scry', 'scry.sync'])(
  'a restart by nodemon hands the terminal back from %s',
  async (form) => {
    const cwd = projectWith({ 'main.mjs': program('one', form) });
    const session = runNode([NODEMON, '--no-stdin', '--verbose', 'main.mjs'], { cwd, env });
    await session.see('0: "one"');
    await isWatching(session);
    writeFileSync(join(cwd, 'main.mjs'), "console.log('again'); setInterval(() => {}, 1000);");
    await session.see(() => session.isRestored && session.text.includes('again'));
    await session.press('echoed', 'echoed');
  },
);

test.each(['await scry', 'scry.sync'])('cluster workers take turns at %s', async (form) => {
  const code = `import cluster from 'node:cluster'; import scry from 'scry';
    if (cluster.isPrimary) [1, 2].forEach(() => cluster.fork());
    else {
      const picked = ${form}(['worker ' + cluster.worker.id]);
      // Work that gives the other worker time to ask for the terminal.
      for (const start = Date.now(); Date.now() - start < 150; );
      console.log('got', picked);
      cluster.worker.disconnect();
    }`;
  const session = runNode(['main.mjs'], { cwd: projectWith({ 'main.mjs': code }) });
  const [, first] = /"worker (\d)"/.exec(await session.see(/"worker \d"/));
  const second = 3 - first;
  await session.press('j\r', `"worker ${second}"`);
  await session.leave('j\r', `got worker ${first}\ngot worker ${second}`);
  expect((await session.ended()).exitCode).toBe(0);
  expect(session.isRestored).toBe(true);
});

describe("under Vitest's default reporter", () => {
  async function open() {
    const code = "import scry from 'scry'; test('a', () => void scry.sync({ pid: process.pid }));";
    const session = runNode([VITEST, 'run', '--globals'], {
      cwd: projectWith({ 'a.test.js': code }),
    });
    const [, pid] = /pid: (\d+)/.exec(await session.see(/pid: \d+\n/));
    return { session, pid };
  }

  test('the prompt stays in sight', async () => {
    const { session } = await open();
    await session.press('c1 + typed', '1 + typed');
    const redraws = () => session.raw.split('Duration').length;
    const before = redraws();
    await session.see(() => {
      expect(session.text).toContain('1 + typed');
      return redraws() > before + 1;
    });
    await session.leave('\rq', '1 passed');
  });

  test('the viewer outlasts the timeout of its test, and the report is whole', async () => {
    const code = `import scry from 'scry';
      test('a', async ({ signal }) => {
        const value = { state: 'running' };
        signal.addEventListener('abort', () => (value.state = 'timed out'));
        await scry(value);
      }, 50);`;
    const session = runNode([VITEST, 'run', '--globals'], {
      cwd: projectWith({ 'a.test.js': code }),
    });
    await session.see('state: ');
    await session.press('F', 'state: "timed out"');
    await session.press('?', 'Basics');
    await session.press(KEY.escape, 'state: "timed out"');
    await session.leave('q', '1 failed (1)');
    expect((await session.ended()).exitCode).toBe(1);
    expect(session.raw).toContain('use --testTimeout=0');
  });

  test('a step ends with its test, so the report is whole, and a timeout is explained', async () => {
    const code = `import scry from 'scry';
      test('a', () => {
        scry.here();
        if (Date.now() < 0)
          console.log('never reached');
      }, 1);`;
    const session = runNode([VITEST, 'run', '--globals'], {
      cwd: projectWith({ 'a.test.js': code }),
    });
    await session.see('next line');
    await session.leave('5b', '1 failed (1)');
    expect((await session.ended()).exitCode).toBe(1);
    expect(session.text).toContain('Test timed out in 1ms');
    expect(session.raw.split('use --testTimeout=0')).toHaveLength(2);
  });

  test.runIf(process.platform === 'linux')(
    'closing the terminal leaves no worker behind',
    async () => {
      const { session, pid } = await open();
      session.child.destroy();
      await vi.waitFor(() => expect(isRunning(pid)).toBe(false), 20_000);
    },
  );
});
