import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGES } from './terminal.js';

/** The Node that runs the tests, and the others that npm could install for this machine. */
export const NODES = [
  [process.version, process.execPath],
  ...['22', '24']
    .map((major) => [`v${major}`, join(PACKAGES, `node${major}/bin/node`)])
    .filter(([, path]) => existsSync(path)),
];
