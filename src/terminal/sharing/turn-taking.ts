// Cluster workers, threads and test files have one terminal between them, and take it in turn.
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
import { errorCode } from '#core/errors.js';
import { makePrivateFolder } from '../system/private-folder.js';
import { launchers, terminalNumber } from './rivals.js';

/** How long a lock counts that is still empty, or whose holder has left the viewer. */
const GRACE_MS = 1000;
const HAS_LEFT = 'left';

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function lockFile(): string {
  return join(makePrivateFolder(), `terminal-${terminalNumber() || fstatSync(2).rdev}`);
}

/** Linux has a number for each thread, so a worker that was terminated is seen to be gone. */
function ownId(): string {
  try {
    return basename(readlinkSync('/proc/thread-self'));
  } catch {
    return String(process.pid);
  }
}

function mustWaitFor(file: string): boolean {
  const [id, state] = readFileSync(file, 'utf8').split(' ');
  const holder = Number(id);
  // A launcher's viewer may be what waits for this process.
  if (launchers().includes(holder)) return false;
  const isDead = holder > 0 && !isAlive(holder);
  const isViewing = holder > 0 && state !== HAS_LEFT;
  const isOverdue = !isViewing && Date.now() - statSync(file).mtimeMs > GRACE_MS;
  if (isDead || isOverdue) rmSync(file, { force: true });
  return true;
}

function removeIfLeft(file: string): void {
  try {
    if (readFileSync(file, 'utf8') === `${ownId()} ${HAS_LEFT}`) rmSync(file);
  } catch {
    // Another has found it overdue.
  }
}

/** The lock stays for the rest of this tick, or the next viewer would hide what the caller prints. */
function endTurn(file: string): void {
  try {
    appendFileSync(file, ` ${HAS_LEFT}`);
  } catch {
    rmSync(file, { force: true });
  }
  setImmediate(removeIfLeft, file);
}

/** Gives the function that ends the turn, or `undefined` while it is another's. */
export function claimTurn(): (() => void) | undefined {
  const withoutLock = () => {};
  try {
    const file = lockFile();
    removeIfLeft(file);
    try {
      writeFileSync(file, ownId(), { flag: 'wx' });
      return () => endTurn(file);
    } catch (error) {
      return errorCode(error) === 'EEXIST' && mustWaitFor(file) ? undefined : withoutLock;
    }
  } catch (error) {
    // The holder may just have left. Where no lock can be made, the viewer opens all the same.
    return errorCode(error) === 'ENOENT' ? undefined : withoutLock;
  }
}
