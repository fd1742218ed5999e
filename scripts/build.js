// node scripts/build.js [--no-types] [--no-minify]
import { isAscii } from 'node:buffer';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { bundle, bundleWithInk } from './build/bundles.js';
import { CALLABLE_EXPORTS, ENTRY_FILES } from './build/entries.js';
import { yogaBinary } from './build/ink-swaps.js';
import { licencesOf } from './build/licences.js';
import { buildScanner } from './build/scanner.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const [app] = await Promise.all([
  bundleWithInk('src/app.ts', 'dist/app.cjs', { tuned: true }),
  bundle('src/index.ts', 'dist/index.cjs', { footer: { js: CALLABLE_EXPORTS } }),
  bundle('src/command.ts', 'dist/command.cjs'),
  bundle('src/cli/native-import.ts', 'dist/native-import.cjs'),
  // Apart, so that the source that it shows off is not minified.
  bundle('src/cli/demo.ts', 'dist/demo.cjs'),
  bundle('src/terminal/interrupt-worker.ts', 'dist/interrupt-worker.cjs'),
  buildScanner(),
]);
if (!isAscii(readFileSync('dist/app.cjs'))) {
  throw new Error('A regular expression has a character beyond ASCII: write it as an escape');
}
writeFileSync('dist/yoga.wasm', yogaBinary());
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', licencesOf(app.metafile));

if (!process.argv.includes('--no-types')) (await import('./build/types.js')).buildTypes();
mkdirSync('dist/types', { recursive: true });
for (const [name, text] of Object.entries(ENTRY_FILES)) writeFileSync(`dist/${name}`, text);
