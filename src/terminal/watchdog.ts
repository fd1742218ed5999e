// No handler runs for SIGKILL, for a crash, or for any signal while the event loop is blocked: the
// process ends at once. The watchdog, a shell that waits on a pipe from it, then restores the
// terminal.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { library } from '#core/runtime/libraries.js';
import type { Tty } from './tty.js';
import { orUndefined } from '#core/errors.js';

// Launchers such as nodemon signal every descendant. A shell's line editor leaves `isig` on, so
// if it is off, the terminal is still in the dead viewer's raw mode.
const SCRIPT = `trap '' HUP INT QUIT TERM USR1 USR2
while IFS= read -r line; do last=$line; done
[ -n "$last" ] || exit 0
printf %s "$last"
exec <&1
case $(stty -a) in *-isig*) stty icrnl ixon echo icanon iexten isig;; esac`;

let watchdog: ChildProcess | null | undefined;

function start(tty: Tty): ChildProcess | undefined {
  if (process.platform === 'win32') return undefined;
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
}

/** If this process dies, the watchdog writes `reset` and leaves raw mode. `''` cancels that. */
export function setWatchdogReset(tty: Tty, reset: string): void {
  if (watchdog === undefined && reset !== '') watchdog = orUndefined(() => start(tty)) ?? null;
  watchdog?.stdin?.write(`${reset}\n`);
}
