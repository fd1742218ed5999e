// Installs what is missing, here and in the folders named, and builds. `--tests` names those
// of the tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const modifiedAt = (...path) => statSync(join(...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function run(command, cwd) {
  // Its output goes to stderr and it reads nothing, so that `npm start` can be used in a pipe.
  const child = spawn(command, { cwd, shell: true, stdio: ['ignore', 2, 2] });
  const [status] = await once(child, 'exit');
  if (status !== 0) process.exitCode = status ?? 1;
}

function foldersWithPackages(folder) {
  if (existsSync(join(root, folder, 'package-lock.json'))) return [folder];
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap((entry) => foldersWithPackages(join(folder, entry.name)));
}

const options = process.argv.slice(2).filter((each) => each.startsWith('--'));
const folders = process.argv.slice(2).filter((each) => !each.startsWith('--'));
if (options.includes('--tests')) {
  folders.push(...foldersWithPackages('test'));
}

async function install(folder) {
  const isCurrent =
    modifiedAt(folder, 'node_modules/.package-lock.json') >=
    modifiedAt(folder, 'package-lock.json');
  if (isCurrent) return;
  await run('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund', folder);
}

async function installAndBuild() {
  await install(root);
  if (!process.exitCode) await run(`node scripts/build.js ${options.join(' ')}`, root);
}

await Promise.all([installAndBuild(), ...folders.map((each) => install(join(root, each)))]);
