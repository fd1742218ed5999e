// Cluster workers, threads and test files share one terminal, so a viewer takes a lock file first.
// The file has its holder's id and open descriptor, and then `left` once the viewer has closed.
import { closeSync, fstatSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import { errorCode, orUndefined } from '#core/errors.js';
import { processTable } from '../processes/index.js';
import { realProcess } from '../real-process.js';
import { makePrivateFolder } from '../system/private-folder.js';

/** How long a lock file stays valid if it is still empty, or its holder has left the viewer. */
const GRACE_MS = 1000;
const HAS_LEFT = 'left';

/** The text of this thread's lock file, from when its viewer closes until the file is removed. */
let releasedLockText: string | undefined;

/** The same for all processes on this terminal, and different in another window. */
function terminalName(): string {
  const id = processTable().terminal()?.id ?? (isatty(0) ? fstatSync(0).rdev : 0);
  if (id && process.platform !== 'win32') return String(id);
  // Where a terminal has no number, a process takes turns with the workers that it forked.
  return `of-${realProcess().send ? process.ppid : process.pid}`;
}

const wordsIn = (file: string) => readFileSync(file, 'utf8').split(' ');
const isOld = (file: string) => Date.now() - statSync(file).mtimeMs > GRACE_MS;

/** Threads may share one id, but Node closes the descriptors of a worker that is terminated. */
function isOpenHere(descriptor: number, file: string): boolean {
  return orUndefined(() => fstatSync(descriptor).ino) === statSync(file).ino;
}

function isAbandoned(file: string, words: readonly string[]): boolean {
  const [holder = 0, descriptor] = words.map(Number);
  if (holder > 0 && !orUndefined(() => process.kill(holder, 0))) return true;
  const isViewing = holder > 0 && !words.includes(HAS_LEFT);
  if (!isViewing) return isOld(file);
  return holder === process.pid && descriptor !== undefined && !isOpenHere(descriptor, file);
}

/** One process at a time does this, or a second could remove the lock that the first then took. */
function removeIfAbandoned(file: string): void {
  const guard = `${file}.removing`;
  try {
    closeSync(openSync(guard, 'wx'));
  } catch {
    // Its process may have died here.
    if (isOld(guard)) rmSync(guard, { force: true });
    return;
  }
  try {
    if (isAbandoned(file, wordsIn(file))) rmSync(file, { force: true });
  } finally {
    rmSync(guard, { force: true });
  }
}

function mustWaitFor(file: string): boolean {
  const words = wordsIn(file);
  if (isAbandoned(file, words)) removeIfAbandoned(file);
  // A launcher may be waiting for this process with its own viewer open.
  else if (processTable().launchers().includes(Number(words[0]))) return false;
  return true;
}

function removeIfLeft(file: string): void {
  try {
    if (releasedLockText && readFileSync(file, 'utf8') === releasedLockText) rmSync(file);
  } catch {
    // Another process has removed it as stale.
  }
  releasedLockText = undefined;
}

/** Throws if the file exists. Returns the function that unlocks. */
function lock(file: string): () => void {
  const descriptor = openSync(file, 'wx');
  const content = `${processTable().threadId()} ${descriptor}`;
  orUndefined(() => writeSync(descriptor, content));
  // The lock stays for the rest of this tick, or the next viewer would hide what the caller prints.
  return () => {
    try {
      writeSync(descriptor, ` ${HAS_LEFT}`);
      releasedLockText = `${content} ${HAS_LEFT}`;
      setImmediate(removeIfLeft, file);
    } catch {
      rmSync(file, { force: true });
    }
    closeSync(descriptor);
  };
}

/** Returns the function that unlocks, or `undefined` if another viewer has the lock. */
export function tryLockTerminal(): (() => void) | undefined {
  const withoutLock = () => {};
  try {
    const file = join(makePrivateFolder(), `terminal-${terminalName()}`);
    removeIfLeft(file);
    try {
      return lock(file);
    } catch (error) {
      return errorCode(error) === 'EEXIST' && mustWaitFor(file) ? undefined : withoutLock;
    }
  } catch (error) {
    // The holder may just have left. Where no lock can be made, the viewer opens all the same.
    return errorCode(error) === 'ENOENT' ? undefined : withoutLock;
  }
}
