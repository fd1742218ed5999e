// While the event loop is blocked, and in a worker, no signal handler runs: SIGTERM ends the
// process on the spot. A shell that waits on a pipe from this process then resets the screen.
import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import { library } from '../support/libraries.js';
import type { Device } from './device.js';

const SCRIPT = 'while IFS= read -r line; do last=$line; done; printf %s "$last"';

let guardian: ChildProcess | null | undefined;

function start(device: Device): ChildProcess | null {
  if (process.platform === 'win32') return null;
  try {
    const { spawn } = library('node:child_process');
    const child = device.withStdio(([, output]) =>
      spawn('/bin/sh', ['-c', SCRIPT], { stdio: ['pipe', output, 'ignore'], detached: true }),
    );
    child.on('error', () => {}).unref();
    (child.stdin as Socket).on('error', () => {}).unref();
    return child;
  } catch {
    return null;
  }
}

/** Sets what is written to the terminal should this process end. `''` is nothing. */
export function leaveLastWords(device: Device, text: string): void {
  if (guardian === undefined && text !== '') guardian = start(device);
  guardian?.stdin?.write(`${text}\n`);
}
