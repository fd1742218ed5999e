// The injector: opens a program's inspector, loads the agent through it, and closes the port again.
// It is a separate process so that it finishes even if the command is killed. On failure it prints
// the reason to stdout. If its stdin closes, the user has given up.
import { messageOf } from '#core/errors.js';
import { inject } from './injector/inject.js';
import { Disconnected } from './injector/inspector-client.js';
import { usePlatform, type PlatformName } from './processes/index.js';
import type { AttachRequest } from './request.js';

const MAX_LIFE_MS = 10 * 60 * 1000;

const [pid = '', request = '', platform] = process.argv.slice(2);
usePlatform(platform as PlatformName);
let isWanted = true;

process.stdin.on('close', () => (isWanted = false)).resume();
process.stdout.on('error', () => {});
setTimeout(() => process.exit(), MAX_LIFE_MS);

inject(Number(pid), JSON.parse(request) as AttachRequest, () => isWanted).then(
  () => process.exit(),
  (error: unknown) => {
    // Closing the port also disconnects, so that is no error: the command knows if the agent
    // loaded.
    const reason = error instanceof Disconnected ? '' : messageOf(error);
    process.stdout.write(reason, () => process.exit());
  },
);
