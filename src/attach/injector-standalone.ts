// Opens a program's inspector, loads scry through it, and sees to it that the port is closed.
// It is a process of its own so that it finishes even if the command is killed half way.
// Its output is the reason why it failed. The end of its input means that nobody waits any more.
import { messageOf } from '#core/errors.js';
import { inject } from './injector/inject.js';
import { Disconnected } from './injector/inspector-client.js';
import type { AttachRequest } from './request.js';

const MAX_LIFE_MS = 10 * 60 * 1000;

const [pid = '', request = ''] = process.argv.slice(2);
let isWanted = true;

process.stdin.on('close', () => (isWanted = false)).resume();
process.stdout.on('error', () => {});
setTimeout(() => process.exit(), MAX_LIFE_MS);

inject(Number(pid), JSON.parse(request) as AttachRequest, () => isWanted).then(
  () => process.exit(),
  (error: unknown) => {
    // Closing the port ends the connection too: the command knows whether scry got through.
    const reason = error instanceof Disconnected ? '' : messageOf(error);
    process.stdout.write(reason, () => process.exit());
  },
);
