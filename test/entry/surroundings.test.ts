// Programs and commands that are started in unusual, but real, ways.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { OLDEST_AND_NEWEST } from '../support/runtimes.js';
import {
  BIN,
  cleanEnv,
  folderWith,
  KEY,
  PACKAGES,
  projectWith,
  ROOT,
  runNode,
  Session,
} from '../support/terminal.js';

const BOTH_FORMS = `(async () => console.log('got', await scry(['first']), scry.sync(['second'])))();`;
const isRoot = process.getuid?.() === 0;

async function pickTwice(session) {
  await session.see('0: "first"');
  await session.press('j\r', '0: "second"');
  await session.leave('j\r', 'got first second');
  expect((await session.ended()).exitCode).toBe(0);
}

/** A project that holds its own copy of the built package. */
function projectWithCopy(files) {
  const cwd = folderWith(files);
  for (const name of ['bin', 'dist', 'package.json']) {
    cpSync(join(ROOT, name), join(cwd, 'node_modules/scry', name), { recursive: true });
  }
  chmodSync(cwd, 0o755);
  return cwd;
}

describe.each(OLDEST_AND_NEWEST)('on Node %s, the viewer runs', (_, node) => {
  test.each([
    ['Sinon', `require('${join(PACKAGES, 'sinon')}').useFakeTimers();`],
    ['node:test', "require('node:test').mock.timers.enable();"],
  ])('when %s has faked the timers before scry is loaded', async (_, fake) => {
    const code = `${fake} require('scry')(['first']).then((pick) => console.log('got', pick));`;
    const session = new Session(node, ['--no-warnings', '-e', code], { cwd: projectWith() });
    await session.see('0: "first"');
    // A lone Esc is known only by a timer.
    await session.press('j?', 'Basics');
    await session.press(KEY.escape, '$[0]');
    await session.press('!tr a-z A-Z\r', 'FIRST');
    await session.leave('\r', 'got first');
    expect((await session.ended()).exitCode).toBe(0);
  });

  test('when it may read only the project', async () => {
    const cwd = projectWithCopy({
      'main.cjs': `const scry = require('scry'); ${BOTH_FORMS}`,
      'a.json': '[7]',
    });
    const permission =
      node === process.execPath && process.version < 'v22'
        ? '--experimental-permission'
        : '--permission';
    const flags = [permission, `--allow-fs-read=${cwd}`, '--no-warnings'];
    const options = { cwd, env: { XDG_CONFIG_HOME: folderWith() } };
    await pickTwice(new Session(node, [...flags, 'main.cjs'], options));
    const command = new Session(
      node,
      [...flags, 'node_modules/scry/bin/scry.cjs', 'a.json'],
      options,
    );
    await command.see('0: 7');
    await command.leave('j\r', '7');
  });

  test('when the working folder has been deleted', async () => {
    const cwd = projectWith({
      'main.cjs': `const scry = require('scry'); ${BOTH_FORMS}`,
      'a.json': '[7]',
    });
    const inDeleted = (...args) =>
      new Session(
        'sh',
        ['-c', 'mkdir gone; cd gone; rmdir ../gone; exec "$@"', 'sh', node, ...args],
        { cwd },
      );
    await pickTwice(inDeleted(join(cwd, 'main.cjs')));
    const command = inDeleted(BIN, join(cwd, 'a.json'));
    await command.see('0: 7');
    await command.leave('j\r', '7');
  });
});

test('without WebAssembly, a call prints its value and the command says why it cannot run', () => {
  const cwd = projectWith();
  const run = (...args) =>
    spawnSync(process.execPath, ['--jitless', ...args], {
      cwd,
      env: cleanEnv(cwd),
      encoding: 'utf8',
    });
  const call = run('-p', "require('scry').sync({ a: 1 })");
  expect([call.status, call.stdout]).toEqual([0, 'undefined\n']);
  expect(call.stderr).toMatch(/--jitless turns off { a: 1 }\n$/);
  const command = run(BIN, '--demo');
  expect(command.status).toBe(1);
  expect(command.stderr).toMatch(/scry: the viewer needs WebAssembly.*\n$/);
});

// As under `su user -c`: no controlling terminal, one that may not be opened anew, and no home.
test.runIf(isRoot && process.platform === 'linux')(
  'as another user, work goes on with no key pressed',
  async () => {
    const cwd = projectWithCopy({
      'main.cjs': `const scry = require('scry');
      const value = { get slow() { for (const end = Date.now() + 400; Date.now() < end; ); return 'done'; }, get endless() { require('fs').writeSync(1, '\\x1b[9;1HLOOP' + 'ING'); for (;;); } };
      scry(value, { title: 'awaited' }).then(() => console.log('got', scry.sync(value, { title: 'blocking' })));`,
    });
    const asStranger = [
      '-w',
      'setpriv',
      '--reuid=54321',
      '--regid=54321',
      '--clear-groups',
      'env',
      '-i',
      'TERM=xterm',
    ];
    const session = new Session('setsid', [...asStranger, process.execPath, 'main.cjs'], { cwd });
    for (const title of ['awaited', 'blocking']) {
      await session.see(`scry ${title}`);
      await session.press('jl', '"done"');
      await session.press('jl', 'LOOPING');
      await session.press(KEY.ctrlC, 'Stopped');
      session.type('k\r');
    }
    await session.see('got done');
    expect((await session.ended()).exitCode).toBe(0);
  },
);

describe.each([
  ['cjs', 'dist/index.cjs'],
  ['esm', 'dist/index.mjs'],
])('an app bundled as %s', (format, outfile) => {
  function bundled() {
    const cwd = projectWith({
      'main.js': `import scry from 'scry'; ${BOTH_FORMS}`,
      'dist/app.cjs': "throw new Error('the wrong file')",
    });
    buildSync({
      absWorkingDir: cwd,
      entryPoints: ['main.js'],
      bundle: true,
      platform: 'node',
      format,
      outfile,
    });
    return cwd;
  }

  test('finds the installed package', async () => {
    await pickTwice(runNode([outfile], { cwd: bundled() }));
  });

  test('says to mark scry as external where there is none', () => {
    const cwd = bundled();
    rmSync(join(cwd, 'node_modules'), { recursive: true });
    const { stderr } = spawnSync(process.execPath, [outfile], {
      cwd,
      env: cleanEnv(cwd),
      encoding: 'utf8',
    });
    expect(stderr).toMatch(/Error: scry cannot run from inside a bundle.*--external:scry/);
  });
});
