// Runs a TypeScript program for `--run`, where Node cannot and the project has no tsx.
import { join, resolve } from 'node:path';
import { cacheFolder } from '#config/folders.js';
import { library } from '#core/runtime/libraries.js';

const file = resolve(process.argv[2]!);
process.argv.splice(1, 2, file);
process.setSourceMapsEnabled(true);

const options = { sourceMaps: true, jsx: true, fsCache: join(cacheFolder(), 'programs') };
void library('jiti').createJiti(file, options).import(file);
