// The script that compares the current package with the releases.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/terminal.js';

/** A build that runs some code, and then the checkout's command. */
function buildThat(code: string): string {
  const command = JSON.stringify(join(ROOT, 'bin/scry.cjs'));
  return folderWith({ 'bin/scry.cjs': `${code};\nrequire(${command});`, 'dist/empty.cjs': '' });
}

test('finds a changed answer, a changed status, a crash and a new warning, and nothing else', () => {
  const folder = folderWith({ 'files/a.json': '{"port":80}' });
  function compareWith(current: string) {
    const script = join(ROOT, 'scripts/compare/index.js');
    const args = ['--against', ROOT, '--current', current, '--cache', 'cache', 'files'];
    return spawnSync(process.execPath, [script, ...args], { cwd: folder, encoding: 'utf8' });
  }

  const same = compareWith(buildThat('console.error("a warning")'));
  expect(same.stdout).toMatch(/0 of 1 files differ. Of [1-9]\d* answers, 0 differ and 0 crashed/);
  expect(same.stdout).toMatch(/New on stderr.*\n\n.*a\.json\n {2}a warning\n/);
  expect(same.status).toBe(0);

  const changed = compareWith(
    buildThat(`
      const has = (arg) => process.argv.includes(arg);
      if (has('--eval')) throw new Error('broken');
      if (has('--lens')) process.exit(2);
      console.log('extra')`),
  );
  expect(changed.stdout).toMatch(/cat FILE \| scry --print\n.*\n +line 1\n +- \{\n +\+ extra\n/);
  expect(changed.stdout).toMatch(/- status 0: .*\n +\+ status 2/);
  expect(changed.stdout).toContain('+ crashed with status 1');
  expect(changed.stdout).toMatch(/1 of 1 files differ.* and 1 crashed or timed out/);
  expect(changed.status).toBe(1);
});

test('tells invalid bytes apart, and says what it could not ask', () => {
  const buildWriting = (byte: number) =>
    folderWith({
      'bin/scry.cjs': `process.stdout.write(Buffer.from([...Buffer.from('--print '), ${byte}]))`,
      'dist/empty.cjs': '',
    });
  const args = ['--against', buildWriting(0xfe), '--current', buildWriting(0xff), '--cache', 'c'];
  const { stdout } = spawnSync(
    process.execPath,
    [join(ROOT, 'scripts/compare/index.js'), ...args, 'a.json'],
    { cwd: folderWith({ 'a.json': '1' }), encoding: 'utf8' },
  );
  expect(stdout).toContain('bytes that are not valid UTF-8 differ');
  expect(stdout).toMatch(/no build gave JSON for them:\n.*a\.json/);
  expect(stdout).toMatch(/[1-9] more were not asked/);
});
