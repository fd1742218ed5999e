// Cluster workers, threads and test files have one terminal between them, and take it in turn.
import { fstatSync, readFileSync, readlinkSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { errorCode } from '../support/errors.js';
import { makePrivateFolder } from '../system/private-folder.js';
import { launchers, terminalNumber } from './rivals.js';

/** A lock that is empty for longer than this will stay so. */
const WRITING_MS = 1000;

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
  const holder = Number(readFileSync(file, 'utf8'));
  // A launcher's viewer may be what waits for this process.
  if (launchers().includes(holder)) return false;
  const isStale = holder > 0 ? !isAlive(holder) : Date.now() - statSync(file).mtimeMs > WRITING_MS;
  if (isStale) rmSync(file, { force: true });
  return true;
}

/** Gives the function that ends the turn, or `undefined` while it is another's. */
export function claimTurn(): (() => void) | undefined {
  const withoutLock = () => {};
  try {
    const file = lockFile();
    try {
      writeFileSync(file, ownId(), { flag: 'wx' });
      return () => rmSync(file, { force: true });
    } catch (error) {
      return errorCode(error) === 'EEXIST' && mustWaitFor(file) ? undefined : withoutLock;
    }
  } catch (error) {
    // The holder may just have left. Where no lock can be made, the viewer opens all the same.
    return errorCode(error) === 'ENOENT' ? undefined : withoutLock;
  }
}
