// The entry of the `scry` command.
import { createRequire } from 'node:module';
import { loadWithCodeCache } from './cli/code-cache.js';
import { hasWebAssembly, NO_WEBASSEMBLY, environmentProblem } from '#core/runtime/unsupported.js';
import { packageFile } from '#core/runtime/package-files.js';
import { needsRestart, restart } from './cli/restart.js';

const libraryEntry = () =>
  createRequire(import.meta.url)('./index.cjs') as typeof import('./index.js');

function refuse(problem: string): number {
  process.stderr.write(`scry: ${problem}\n`);
  return 1;
}

async function run(): Promise<number> {
  if (!hasWebAssembly()) return refuse(NO_WEBASSEMBLY);
  if (needsRestart()) return restart(refuse);
  try {
    const app = loadWithCodeCache(packageFile('dist/app.cjs'));
    const { main } = app.exports as typeof import('./main-entry.js');
    return await main(process.argv.slice(2), {
      install: (options) => libraryEntry().install(options),
      onShown() {
        const ink = loadWithCodeCache(packageFile('dist/ink.cjs'));
        // By then Ink has drawn a frame, and so has compiled what the next start needs.
        setImmediate(() => [app, ink].forEach((each) => each.saveCache()));
      },
    });
  } catch (error) {
    const problem = environmentProblem(error);
    if (problem === undefined) throw error;
    return refuse(problem);
  }
}

// A module that was viewed or preloaded may have left servers and timers running.
void run().then((status) => process.exit(status));
