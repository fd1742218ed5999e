// The builds that are compared: a git revision, a folder that is built, or the packed checkout.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashOf } from './hash.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const COMMAND = 'bin/scry.cjs';
const NPM_OPTIONS = '--ignore-scripts --prefer-offline --no-audit --no-fund';

// Its output goes to stderr, so that stdout holds only the report.
const shell = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });
const git = (...args) => execFileSync('git', args, { cwd: ROOT, maxBuffer: Infinity });

function emptyFolder(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** The `id` is a hash of the built code, so a cached answer is never taken for another build's. */
export function builtFolder(folder, name = folder) {
  const command = resolve(folder, COMMAND);
  const dist = resolve(folder, 'dist');
  if (!existsSync(command) || !existsSync(dist)) throw new Error(`${folder} is not a built scry`);
  const code = readdirSync(dist)
    .filter((file) => /\.(c?js|wasm)$/.test(file))
    .map((file) => join(dist, file));
  return { name, command, id: hashOf(...[command, ...code].map((file) => readFileSync(file))) };
}

export function builtRevision(revision, cache) {
  const commit = String(git('rev-parse', '--verify', `${revision}^{commit}`)).trim();
  const folder = join(cache, 'builds', commit);
  const finished = join(folder, '.built');
  if (!existsSync(finished)) {
    console.error(`Building ${revision} in ${folder}`);
    execFileSync('tar', ['-xf', '-'], { cwd: emptyFolder(folder), input: git('archive', commit) });
    shell(`npm ci --include=dev ${NPM_OPTIONS}`, folder);
    shell('node scripts/build.js --no-types', folder);
    writeFileSync(finished, '');
  }
  return builtFolder(folder, revision);
}

/** The checkout as users get it: packed, and installed in a project of its own. */
export function packedCheckout(cache) {
  const project = emptyFolder(join(cache, 'packed'));
  console.error(`Packing the checkout, and installing it in ${project}`);
  shell(`npm pack --silent --pack-destination "${project}"`, ROOT);
  const [tarball] = readdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  shell(`npm install ${NPM_OPTIONS} ./${tarball}`, project);
  return builtFolder(join(project, 'node_modules/scry'), 'the packed checkout');
}
