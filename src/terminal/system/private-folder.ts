// The folder for sockets and locks, which only this user can enter.
import { lstatSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errorCode, InputError, messageOf } from '#core/errors.js';

/** Launchers change TMPDIR and XDG_RUNTIME_DIR, and both sides must find the same folder. */
export function privateFolderPath(): string {
  return process.getuid ? `/tmp/scry-${process.getuid()}` : join(tmpdir(), 'scry');
}

/** Throws unless this is a real folder of this user's, closed to all others. */
export function checkPrivate(folder: string): void {
  const stats = lstatSync(folder);
  if (!stats.isDirectory()) throw new InputError(`${folder} is not a folder`);
  // Windows has no such modes, and keeps each user's temporary folder to that user.
  if (!process.getuid) return;
  if (stats.uid !== process.getuid()) throw new InputError(`${folder} belongs to another user`);
  if (stats.mode & 0o077) throw new InputError(`${folder} is open to other users: chmod 700 it`);
}

export function makePrivateFolder(folder = privateFolderPath()): string {
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') {
      throw new InputError(`cannot make ${folder}: ${messageOf(error)}`);
    }
  }
  checkPrivate(folder);
  return folder;
}
