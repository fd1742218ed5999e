import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { IS_FULL_RUN } from './seed.js';
import { PACKAGES } from './terminal.js';

const OTHER_MAJORS = IS_FULL_RUN ? ['22', '24', '26'] : ['26'];

/** The Node that runs the tests, and the others that npm could install for this machine. */
export const NODES = [
  [process.version, process.execPath],
  ...OTHER_MAJORS.map((major) => [`v${major}`, join(PACKAGES, `node${major}/bin/node`)]).filter(
    ([, path]) => existsSync(path),
  ),
];

/** Bun and Deno, where their binaries are installed, with the arguments that run a file. */
export const OTHER_RUNTIMES = [
  { name: 'Bun', binary: join(PACKAGES, '@oven/bun-linux-x64/bin/bun'), run: [] },
  { name: 'Deno', binary: join(PACKAGES, '@deno/linux-x64-glibc/deno'), run: ['run', '-A'] },
].filter(({ binary }) => existsSync(binary));
