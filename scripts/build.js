// node scripts/build.js [--no-types] [--no-minify] [--clean]
import { isAscii } from 'node:buffer';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundle, MINIFIED } from './build/bundles.js';
import { ENTRY_FILES, INDEX_OPTIONS } from './build/entries.js';
import { buildBundles } from './build/features.js';
import { yogaBinary } from './build/ink-swaps.js';
import { licencesOf } from './build/licences.js';
import { sourcesLike } from './build/sources.js';
import { buildWasm } from './build/wasm.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

mkdirSync('dist', { recursive: true });
// The bundle of a source that has since been removed must not be packed.
if (process.argv.includes('--clean')) {
  const bundleFiles = readdirSync('dist').filter((name) => name.endsWith('.cjs'));
  for (const name of bundleFiles) rmSync(`dist/${name}`);
}
const workers = sourcesLike(/([^/]+-worker)\.ts$/);
const standalone = sourcesLike(/([^/]+)-standalone\.ts$/);
const [bundles] = await Promise.all([
  buildBundles(),
  bundle('src/entry/index.ts', 'dist/index.cjs', INDEX_OPTIONS),
  bundle('src/entry/command.ts', 'dist/command.cjs'),
  bundle('src/entry/cli/native-import.ts', 'dist/native-import.cjs'),
  // A separate bundle, so that the source that the demo shows is not minified.
  bundle('src/entry/cli/demo.ts', 'dist/demo.cjs'),
  ...workers.map(({ file, name }) => bundle(file, `dist/${name}.cjs`, MINIFIED)),
  ...standalone.map(({ file, name }) => bundle(file, `dist/${name}.cjs`)),
  buildWasm(),
]);
if (!['app', 'ink'].every((name) => isAscii(readFileSync(`dist/${name}.cjs`)))) {
  throw new Error('A regular expression has a character beyond ASCII: write it as an escape');
}
writeFileSync('dist/yoga.wasm', yogaBinary());
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(bundles.map(({ metafile }) => metafile)));

if (!process.argv.includes('--no-types')) (await import('./build/types.js')).buildTypes();
mkdirSync('dist/types', { recursive: true });
for (const [name, text] of Object.entries(ENTRY_FILES)) writeFileSync(`dist/${name}`, text);
