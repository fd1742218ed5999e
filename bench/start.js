import { dirname, join } from 'node:path';
import { commandAt } from './baseline.js';
import { generate } from './documents/generate.js';
import { compared, firstScreen, medians, ms, Program } from './program.js';

export const SCRY = 'bin/scry.cjs';
const FX = 'test/packages/node_modules/fx/index.js';

// Nothing can be stored below a device.
const NO_CACHE = { XDG_CACHE_HOME: '/dev/null' };

/** The command stores its bytecode after its second frame, and before it handles a second key. */
export async function fillCache(command = SCRY, variables = {}) {
  const program = new Program([command, generate('records', 1e4)], variables);
  await program.until('email');
  await program.time('j', '$[0]');
  await program.time('j', '$[1]');
  await program.stop();
}

export async function wholeRun(args) {
  const program = new Program(args);
  return (await program.exited) - program.startedAt;
}

/** From the start until a key that was pressed at the first screen has been answered. */
async function firstKey(file) {
  const program = new Program([SCRY, file]);
  await program.until('email');
  await program.time('j', '$[0]');
  const time = performance.now() - program.startedAt;
  await program.stop();
  return time;
}

const preloading = (name) => wholeRun(['-r', name, '-e', '0']);

/** Finding a package by its name costs Node time of its own, which preloading package.json shows. */
async function registering() {
  const time = await medians(201, {
    node: () => wholeRun(['-e', '0']),
    byPath: () => preloading('./dist/register.cjs'),
    byName: () => preloading('scry/register'),
    manifest: () => preloading('scry/package.json'),
  });
  const added = (each) => ms(each - time.node);
  return [
    ['`-r dist/register.cjs` adds', added(time.byPath), `\`node -e 0\` ${ms(time.node)}`, ''],
    ['`-r scry/register` adds', added(time.byName), `its package.json ${added(time.manifest)}`, ''],
  ];
}

async function againstCommit(commit, file) {
  const earlier = commandAt(commit);
  // A cache of its own, or the two would keep replacing each other's bytecode.
  const variables = { XDG_CACHE_HOME: join(dirname(earlier), 'cache') };
  await fillCache(earlier, variables);
  const time = await medians(41, {
    now: () => firstScreen([SCRY, file], 'email'),
    earlier: () => firstScreen([earlier, file], 'email', { variables }),
  });
  const register = await medians(201, {
    now: () => preloading('./dist/register.cjs'),
    earlier: () => preloading(join(dirname(earlier), '../dist/register.cjs')),
  });
  return [
    compared('first screen, 10 kB', time.now, commit, time.earlier),
    compared('`node -r dist/register.cjs -e 0`', register.now, commit, register.earlier),
  ];
}

export async function measure(_size, commit) {
  const [small, large] = [generate('records', 1e4), generate('records', 1e9)];
  const time = await medians(41, {
    node: () => wholeRun(['-e', '0']),
    key: () => firstKey(small),
    small: () => firstScreen([SCRY, small], 'email'),
    uncached: () => firstScreen([SCRY, small], 'email', { variables: NO_CACHE }),
    large: () => firstScreen([SCRY, large], 'email'),
    fx: () => firstScreen([FX, small], '{', { ending: '' }),
  });
  return [
    compared('first screen, 10 kB', time.small, '`node -e 0`', time.node),
    compared('first screen, 10 kB', time.small, 'fx@20', time.fx),
    compared('first screen, 10 kB, no bytecode cached', time.uncached, 'fx@20', time.fx),
    ...(commit ? await againstCommit(commit, small) : []),
    compared('first screen, 1 GB', time.large, '10 kB', time.small),
    compared('a key at the first screen, from the start', time.key, 'the first screen', time.small),
    ...(await registering()),
  ];
}
