// What a process may lack: a working folder, a home, leave to look at a file.
import { existsSync } from 'node:fs';
import { devNull, homedir } from 'node:os';
import { isAbsolute, relative } from 'node:path';

/** `undefined` if it has been deleted. */
export function workingFolder(): string | undefined {
  try {
    return process.cwd();
  } catch {
    return undefined;
  }
}

/** For a user with no home, a path below which nothing can be found or stored. */
export function homeFolder(): string {
  try {
    const home = homedir();
    return isAbsolute(home) ? home : devNull;
  } catch {
    return devNull;
  }
}

/** As `existsSync`, which throws under Node's permission model. */
export function isPresent(path: string): boolean {
  try {
    return existsSync(path);
  } catch {
    return false;
  }
}

/** The path from the working folder, if the file is in or below that. */
export function shortPath(file: string): string {
  const folder = workingFolder();
  if (folder === undefined || !isAbsolute(file)) return file;
  const nearby = relative(folder, file);
  return nearby.startsWith('..') ? file : nearby;
}
