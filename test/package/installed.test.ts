// The package as users get it: from a fresh clone, a tarball and a git URL.
import { execFileSync, spawnSync } from 'node:child_process';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { IS_FULL_RUN } from '../support/seed.js';
import { KEY, ROOT, Session } from '../support/terminal.js';

const INSTALL_MS = 600_000;
const home = realpathSync(mkdtempSync(join(tmpdir(), 'scry-package-')));
const clone = join(home, 'clone');
const tool = (name) => join(ROOT, 'node_modules/.bin', name);

// npm needs the developer's settings to reach a registry, but not those of the running script.
const isOfScript = (name) =>
  /^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|VITEST)/.test(name);
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOfScript(name)));
if (env.REGISTRY_CERTIFICATES) env.NODE_EXTRA_CA_CERTS = env.REGISTRY_CERTIFICATES;
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

const FILES = {
  'package.json': '{ "private": true }',
  'a.yaml': 'word: quiet\n',
  'scry.config.ts': `import { defineConfig } from 'scry';
    export default defineConfig({
      lenses: [{ name: 'Shout', render: (value: unknown) => String(value).toUpperCase() }],
    });`,
  'imports.mjs': `import scry from 'scry';
    console.log('got', await scry({ secret: new (class { #pin = 4921 })() }));`,
  'requires.cjs': `console.log('got', require('scry').sync(['first']));`,
};

function projectThatInstalls(name, source) {
  const folder = join(home, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  const args = ['install', '--no-audit', '--no-fund', '--prefer-offline', source];
  const { status, stderr } = spawnSync('npm', args, { cwd: folder, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/warn.*scripts/);
  return folder;
}

beforeAll(() => {
  const filter = (path) => !['node_modules', 'dist', '.git', 'test'].includes(basename(path));
  cpSync(ROOT, clone, { recursive: true, filter });
  run(clone, 'git', 'init');
  run(clone, 'git', 'add', '.');
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  run(clone, 'git', ...settings.flatMap((each) => ['-c', each]), 'commit', '-m', 'All');
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

test.runIf(IS_FULL_RUN)(
  'npm start installs, builds and opens the demo, or a file',
  { timeout: INSTALL_MS },
  async () => {
    const printed = run(clone, 'npm', 'start', '--silent', '--', 'package.json', '--at', '.name');
    expect(printed).toBe('"scry"\n');
    const session = new Session('npm', ['start'], { cwd: clone, env });
    await session.see('planets');
    await session.leave('q');
    expect((await session.ended()).exitCode).toBe(0);
  },
);

/** Spares the clone an install, and compiling the WebAssembly. */
function borrowSetUp() {
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  cpSync(join(ROOT, 'dist'), join(clone, 'dist'), { recursive: true });
}

describe('the tarball', () => {
  let tarball, project, manifestTime;
  beforeAll(() => {
    if (IS_FULL_RUN) run(clone, process.execPath, 'scripts/set-up.js', '--no-types');
    else borrowSetUp();
    manifestTime = statSync(join(clone, 'package.json')).mtimeMs;
    writeFileSync(join(clone, 'dist/removed.cjs'), '');
    tarball = join(clone, run(clone, 'npm', 'pack', '--silent').trim());
    project = projectThatInstalls('from-tarball', tarball);
  }, INSTALL_MS);

  test.each([
    ['publint', ['--strict']],
    ['attw', []],
  ])('satisfies %s', (name, flags) => {
    const { status, stdout } = spawnSync(tool(name), [tarball, ...flags], { encoding: 'utf8' });
    expect(status, stdout).toBe(0);
  });

  test('has the licences of what it bundles, and nothing in it has an install script', () => {
    const read = (file) => readFileSync(join(project, file), 'utf8');
    const licences = read('node_modules/scry/dist/THIRD-PARTY-LICENSES.txt');
    for (const name of ['ink', 'react', 'react-reconciler', 'yoga-layout']) {
      expect(licences).toMatch(new RegExp(`^${name} \\d.*\\(MIT\\)$`, 'm'));
    }
    expect(read('package-lock.json')).not.toContain('hasInstallScript');
    // npm warns of a prepare script in a tarball.
    expect(JSON.parse(read('node_modules/scry/package.json')).scripts.prepare).toBeUndefined();
  });

  test('has no bundle that an earlier build left behind', () => {
    const bundles = readdirSync(join(project, 'node_modules/scry/dist'));
    expect([bundles.includes('app.cjs'), bundles.includes('removed.cjs')]).toEqual([true, false]);
  });

  test('is packed without writing to package.json', () => {
    expect(statSync(join(clone, 'package.json')).mtimeMs).toBe(manifestTime);
  });

  test('has types that accept right calls and refuse wrong ones', () => {
    const calls = `
      const config: Config = defineConfig({ cursorTracking: 'center' });
      export const picked: Promise<number | undefined> = scry<number>([1], { ...config, at: '[0]' });
      export const names: string[] = findMethod('a', 'A');
      // @ts-expect-error
      scry.sync(1, { depth: 'deep' });`;
    const source = `import { scry, defineConfig, findMethod, type Config } from 'scry';${calls}`;
    for (const file of ['use.mts', 'use.cts']) writeFileSync(join(project, file), source);
    const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
    const args = ['--strict', '--noEmit', '--module', 'node16', ...types, 'use.mts', 'use.cts'];
    const { status, stdout } = spawnSync(tool('tsc'), args, { cwd: project, encoding: 'utf8' });
    expect([status, stdout]).toEqual([0, '']);
  });

  describe.each(NODES)('on Node %s', (_, node) => {
    test("npx scry opens a file, with the project's config unasked", async () => {
      const PATH = `${dirname(node)}:${env.PATH}`;
      const session = new Session('npx', ['--no', 'scry', 'a.yaml'], {
        cwd: project,
        env: { PATH },
      });
      await session.see('word: "quiet"');
      await session.press('j ', 'QUIET');
      await session.leave(KEY.enter, '"quiet"');
      expect((await session.ended()).exitCode).toBe(0);
    });

    test.each([
      ['imports.mjs', 'got 4921'],
      ['requires.cjs', 'got first'],
    ])('%s gets its pick', async (file, expected) => {
      const session = new Session(node, [file], { cwd: project });
      await session.opened();
      await session.leave(`G${KEY.enter}`, expected);
      expect((await session.ended()).exitCode).toBe(0);
    });
  });
});

test.runIf(IS_FULL_RUN)('it installs from a git URL', { timeout: INSTALL_MS }, () => {
  const project = projectThatInstalls('from-git', `git+${pathToFileURL(clone)}`);
  const printed = run(project, 'npx', '--no', 'scry', 'a.yaml', '--at', '.word', '--lens', 'shout');
  expect(printed).toBe('QUIET\n');
  expect(run(project, process.execPath, '-p', 'typeof require("scry").sync')).toBe('function\n');
});
