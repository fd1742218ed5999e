// Cluster workers, threads and test files share one terminal, so a viewer takes a lock file first.
import {
  appendFileSync,
  fstatSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { errorCode, orUndefined } from '#core/errors.js';
import { makePrivateFolder } from '../system/private-folder.js';
import { launchers, terminalNumber } from './launchers.js';

/** How long a lock file stays valid if it is still empty, or its holder has left the viewer. */
const GRACE_MS = 1000;
const HAS_LEFT = 'left';

const isAlive = (pid: number) => orUndefined(() => process.kill(pid, 0)) ?? false;

/** Linux has a number for each thread, so a worker that was terminated is seen to be gone. */
function ownId(): string {
  return basename(orUndefined(() => readlinkSync('/proc/thread-self')) ?? String(process.pid));
}

function mustWaitFor(file: string): boolean {
  const [id, state] = readFileSync(file, 'utf8').split(' ');
  const holder = Number(id);
  // A launcher may be waiting for this process with its own viewer open.
  if (launchers().includes(holder)) return false;
  const isDead = holder > 0 && !isAlive(holder);
  const isViewing = holder > 0 && state !== HAS_LEFT;
  const isStale = !isViewing && Date.now() - statSync(file).mtimeMs > GRACE_MS;
  if (isDead || isStale) rmSync(file, { force: true });
  return true;
}

function removeIfLeft(file: string): void {
  try {
    if (readFileSync(file, 'utf8') === `${ownId()} ${HAS_LEFT}`) rmSync(file);
  } catch {
    // Another process has removed it as stale.
  }
}

/** The lock stays for the rest of this tick, or the next viewer would hide what the caller prints. */
function unlock(file: string): void {
  try {
    appendFileSync(file, ` ${HAS_LEFT}`);
  } catch {
    rmSync(file, { force: true });
  }
  setImmediate(removeIfLeft, file);
}

/** Returns the function that unlocks, or `undefined` if another viewer has the lock. */
export function tryLockTerminal(): (() => void) | undefined {
  const withoutLock = () => {};
  try {
    const file = join(makePrivateFolder(), `terminal-${terminalNumber() || fstatSync(2).rdev}`);
    removeIfLeft(file);
    try {
      writeFileSync(file, ownId(), { flag: 'wx' });
      return () => unlock(file);
    } catch (error) {
      return errorCode(error) === 'EEXIST' && mustWaitFor(file) ? undefined : withoutLock;
    }
  } catch (error) {
    // The holder may just have left. Where no lock can be made, the viewer opens all the same.
    return errorCode(error) === 'ENOENT' ? undefined : withoutLock;
  }
}
