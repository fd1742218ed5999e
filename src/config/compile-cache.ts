// jiti keeps a compiled copy of each file that it loads, with a mode that lets everyone read it.
// The source may be private, as a config with a password is.
import { chmodSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { orUndefined } from '#core/errors.js';
import { cacheFolder } from './folders.js';

const OTHERS = 0o077;

/** For jiti's `fsCache`: a folder that only this user can enter, or else `false` for no cache. */
export function compileCache(name: string): string | false {
  const folder = join(cacheFolder(), name);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = statSync(folder);
    // Windows has no such modes, and keeps the cache folder to its user.
    if (!process.geteuid) return folder;
    // Under sudo, it may be in the home of a user who could change the code in it.
    if (uid !== process.geteuid()) return false;
    if (mode & OTHERS) chmodSync(folder, 0o700);
    return folder;
  } catch {
    return false;
  }
}

/** The folder is private already, but a backup of it may keep only the modes of the files. */
export function makeCopiesPrivate(name: string): void {
  const folder = compileCache(name);
  if (!folder) return;
  for (const file of orUndefined(() => readdirSync(folder)) ?? []) {
    const path = join(folder, file);
    // Another process may be replacing it.
    orUndefined(() => statSync(path).mode & OTHERS && chmodSync(path, 0o600));
  }
}
