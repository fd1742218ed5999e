import { isatty } from 'node:tty';
import { isMainThread, realProcess } from '../real-process.js';
import { handleOf } from '../tty.js';

function pauseInput(stdin: NodeJS.ReadStream): () => void {
  const { readableFlowing, isRaw } = stdin;
  const handle = process.platform === 'win32' ? handleOf(stdin) : undefined;
  if (readableFlowing) stdin.pause();
  // On Windows a read that has begun takes keys, and `pause` ends it only a tick later.
  if (handle?.reading) handle.readStop?.();
  return () => {
    // On Windows, leaving raw mode means cooked mode, whatever came before.
    if (isRaw && process.platform === 'win32') stdin.setRawMode(false).setRawMode(true);
    if (handle?.reading) handle.readStart?.();
    if (readableFlowing) stdin.resume();
  };
}

function ignoreResizes(stdout: NodeJS.WriteStream): () => void {
  const listeners = stdout.rawListeners('resize') as (() => void)[];
  stdout.removeAllListeners('resize');
  return () => listeners.forEach((listener) => stdout.on('resize', listener));
}

/** If the program reads stdin, as a REPL does, no old keys can be waiting. */
export function isProgramReadingKeys(): boolean {
  return isMainThread() && isatty(0) && realProcess().stdin.readableFlowing === true;
}

/**
 * Stops a REPL or readline from taking keys, and from redrawing its prompt on a resize.
 * Returns the functions that undo this.
 */
export function pauseProgramInput(): (() => void)[] {
  if (!isMainThread()) return [];
  const host = realProcess();
  return [
    ...(isatty(0) ? [pauseInput(host.stdin)] : []),
    ...(isatty(1) ? [ignoreResizes(host.stdout)] : []),
  ];
}
