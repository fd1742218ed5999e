// An earlier commit of scry, built, to measure beside this one.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Gives the path of that commit's command. It is built with today's node_modules. */
export function commandAt(commit) {
  const hash = execFileSync('git', ['rev-parse', commit], { encoding: 'utf8' }).trim();
  const folder = join(tmpdir(), 'scry-bench', hash);
  if (!existsSync(join(folder, 'dist/index.js'))) {
    mkdirSync(folder, { recursive: true });
    const archive = execFileSync('git', ['archive', hash], { maxBuffer: 2 ** 28 });
    execFileSync('tar', ['-x', '-C', folder], { input: archive });
    const modules = join(folder, 'node_modules');
    if (!existsSync(modules)) symlinkSync(resolve('node_modules'), modules);
    execFileSync(process.execPath, ['scripts/build.js', '--no-types'], { cwd: folder });
  }
  return join(folder, 'bin/scry.cjs');
}
