// Installs what is missing, here and in the folders named, and builds. `--tests` names those
// of the tests.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const modifiedAt = (...path) => statSync(join(...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, cwd) {
  // Its output goes to stderr and it reads nothing, so that `npm start` can be used in a pipe.
  const { status } = spawnSync(command, { cwd, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const options = process.argv.slice(2).filter((each) => each.startsWith('--'));
const folders = process.argv.slice(2).filter((each) => !each.startsWith('--'));
if (options.includes('--tests')) {
  const all = readdirSync(join(root, 'test')).map((name) => join('test', name));
  folders.push(...all.filter((folder) => existsSync(join(root, folder, 'package-lock.json'))));
}

for (const folder of ['.', ...folders].map((each) => join(root, each))) {
  const isCurrent =
    modifiedAt(folder, 'node_modules/.package-lock.json') >=
    modifiedAt(folder, 'package-lock.json');
  if (!isCurrent) run('npm ci --include=dev --ignore-scripts --no-audit --no-fund', folder);
}
run(`node scripts/build.js ${options.join(' ')}`, root);
