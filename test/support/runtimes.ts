import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { IS_FULL_RUN } from './seed.js';
import { PACKAGES } from './terminal.js';

/** The Node that runs the tests, and the others that npm could install for this machine. */
const INSTALLED_NODES = [
  [process.version, process.execPath],
  ...['22', '24', '26']
    .map((major) => [`v${major}`, join(PACKAGES, `node${major}/bin/node`)])
    .filter(([, path]) => existsSync(path)),
];

/** For a test of something that only a new Node has. */
export const NEWEST_NODE = INSTALLED_NODES.at(-1);

/** For tests that are repeated on other versions, which only a full run does. */
export const NODES = IS_FULL_RUN ? INSTALLED_NODES : INSTALLED_NODES.slice(0, 1);
export const OLDEST_AND_NEWEST = [...new Set([NODES[0], NODES.at(-1)])];

/** Bun and Deno, where their binaries are installed, with the arguments that run a file. */
export const OTHER_RUNTIMES = [
  { name: 'Bun', binary: join(PACKAGES, '@oven/bun-linux-x64/bin/bun'), run: [] },
  { name: 'Deno', binary: join(PACKAGES, '@deno/linux-x64-glibc/deno'), run: ['run', '-A'] },
].filter(({ binary }) => existsSync(binary));
