// No handler runs for SIGKILL, for a crash, or for any signal while the event loop is blocked: the
// process ends on the spot. A shell that waits on a pipe from it then hands the terminal back.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { library } from '#core/runtime/libraries.js';
import type { Tty } from './tty.js';

// Launchers such as nodemon signal every descendant. A shell's line editor leaves `isig` on, so
// without it the modes are still the dead viewer's.
const SCRIPT = `trap '' HUP INT QUIT TERM USR1 USR2
while IFS= read -r line; do last=$line; done
[ -n "$last" ] || exit 0
printf %s "$last"
exec <&1
case $(stty -a) in *-isig*) stty icrnl ixon echo icanon iexten isig;; esac`;

let guardian: ChildProcess | null | undefined;

function start(tty: Tty): ChildProcess | null {
  if (process.platform === 'win32') return null;
  try {
    const { spawn } = library('node:child_process');
    const child = tty.withStdio(([, output]) =>
      spawn('/bin/sh', ['-c', SCRIPT], {
        stdio: ['pipe', output, 'ignore'],
        cwd: '/',
        detached: true,
      }),
    );
    child.on('error', () => {}).unref();
    (child.stdin as Socket).on('error', () => {}).unref();
    return child;
  } catch {
    return null;
  }
}

/** Should this process end, `reset` is written and raw mode is left. `''` calls that off. */
export function resetAfterDeath(tty: Tty, reset: string): void {
  if (guardian === undefined && reset !== '') guardian = start(tty);
  guardian?.stdin?.write(`${reset}\n`);
}
