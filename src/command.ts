// The entry of the `scry` command.
import { loadWithCodeCache } from './cli/code-cache.js';
import { loadBundle, packageFile } from './support/package-files.js';

const { exports, keepCompiled } = loadWithCodeCache(packageFile('dist/app.cjs'));
const { main } = exports as typeof import('./main-entry.js');

const running = main(process.argv.slice(2), {
  install: (options) => loadBundle<typeof import('./index.js')>('index').install(options),
  onShown: keepCompiled,
});

// A module that was viewed or preloaded may have left servers and timers running.
void running.then((status) => process.exit(status));
