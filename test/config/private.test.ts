// A config is code, and may hold secrets.
import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, lchownSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { compileCache } from '#config/compile-cache.js';
import { loadConfigFile } from '#config/files.js';
import { otherOwnerOf } from '#config/ownership.js';
import { BIN, cleanEnv, folderWith, projectWith } from '../support/terminal.js';

const STRANGER = 54321;
const modeOf = (path) => statSync(path).mode & 0o777;

afterEach(() => vi.unstubAllEnvs());

test('the compiled copy of a config is private, also in a folder that was open', () => {
  const home = folderWith({
    'scry.config.ts': 'export default { indent: 3 as number };',
    'scry/typescript/old.cjs': '',
  });
  const cache = join(home, 'scry/typescript');
  chmodSync(cache, 0o755);
  vi.stubEnv('XDG_CACHE_HOME', home);
  expect(loadConfigFile(join(home, 'scry.config.ts'))).toEqual({ indent: 3 });
  expect(modeOf(cache)).toBe(0o700);
  expect(readdirSync(cache).map((name) => modeOf(join(cache, name)))).toEqual([0o600, 0o600]);
});

test('there is no cache where its folder cannot be made', () => {
  vi.stubEnv('XDG_CACHE_HOME', folderWith({ scry: 'a file' }));
  expect(compileCache('typescript')).toBe(false);
});

// Only root can give a file away.
describe.runIf(process.getuid?.() === 0)('with another user', () => {
  test("that user's config is skipped, with a line that says so, and one further up is used", () => {
    const project = projectWith({
      'scry.config.js': "console.log('mine');",
      'shared/scry.config.js': "console.log('planted');",
      'shared/work/a.json': '1',
    });
    const planted = join(project, 'shared/scry.config.js');
    chownSync(planted, STRANGER, STRANGER);
    const cwd = join(project, 'shared/work');
    const options = { cwd, env: cleanEnv(cwd), encoding: 'utf8', detached: true };
    const run = (...args) => spawnSync(process.execPath, args, options);
    const skipped = `skipped ${planted}: it or its folder belongs to another user, with id 54321`;

    const library = run('-e', "require('scry').sync(1)");
    expect([library.stdout, library.stderr]).toEqual(['mine\n', expect.stringContaining(skipped)]);
    expect(run(BIN, 'a.json').stderr).toContain(`${skipped} (--config loads it)`);
    expect(run(BIN, 'a.json', '--config', planted).stdout).toBe('planted\n1\n');
  });

  test('the link, its target and the folder all count, but not the user who ran sudo', () => {
    const folder = folderWith({ 'mine.js': '', 'theirs.js': '', 'their-folder/mine.js': '' });
    const at = (name) => join(folder, name);
    symlinkSync('mine.js', at('their-link.js'));
    symlinkSync('theirs.js', at('my-link.js'));
    for (const name of ['theirs.js', 'their-folder', 'their-link.js']) {
      lchownSync(at(name), STRANGER, STRANGER);
    }
    const owners = () =>
      ['mine.js', 'their-link.js', 'my-link.js', 'their-folder/mine.js'].map(at).map(otherOwnerOf);
    expect(owners()).toEqual([undefined, STRANGER, STRANGER, STRANGER]);
    vi.stubEnv('SUDO_UID', String(STRANGER));
    expect(owners()).toEqual([undefined, undefined, undefined, undefined]);
  });

  test("that user's cache is not used", () => {
    const home = folderWith({ 'scry/typescript/planted.cjs': '' });
    chownSync(join(home, 'scry/typescript'), STRANGER, STRANGER);
    vi.stubEnv('XDG_CACHE_HOME', home);
    expect(compileCache('typescript')).toBe(false);
  });
});
