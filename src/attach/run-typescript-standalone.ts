// Runs a TypeScript program for `--run`, where Node cannot and the project has no tsx.
import { resolve } from 'node:path';
import { compileCache } from '#config/compile-cache.js';
import { library } from '#core/runtime/libraries.js';

const file = resolve(process.argv[2]!);
process.argv.splice(1, 2, file);
process.setSourceMapsEnabled(true);

const options = { sourceMaps: true, jsx: true, fsCache: compileCache('programs') };
void library('jiti').createJiti(file, options).import(file);
