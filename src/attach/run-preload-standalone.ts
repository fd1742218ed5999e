// The file that `--run` makes Node load before the program.
import { loadBundle, packageFile } from '#core/runtime/package-files.js';
import { RUN_VARIABLE, type RunRequest } from './request.js';

const request = process.env[RUN_VARIABLE];

// Keep the program's child processes and workers from loading scry.
delete process.env[RUN_VARIABLE];
const position = process.execArgv.indexOf(`--require=${packageFile('dist/run-preload.cjs')}`);
if (position >= 0) process.execArgv.splice(position, 1);

if (request !== undefined) {
  const agent = loadBundle<typeof import('./agent-bundle.js')>('agent');
  agent.supervise(JSON.parse(request) as RunRequest);
}
