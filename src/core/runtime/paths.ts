// Paths, for a process that may have no working folder, no home, or no permission to read a file.
import { existsSync } from 'node:fs';
import { devNull, homedir } from 'node:os';
import { dirname, isAbsolute, relative } from 'node:path';
import { orUndefined } from '../errors.js';

/** `undefined` if it has been deleted. */
export function workingFolder(): string | undefined {
  return orUndefined(() => process.cwd());
}

/** The working folder and the folders above it, nearest first. */
export function foldersUpward(folder = workingFolder()): string[] {
  if (folder === undefined) return [];
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpward(dirname(folder))];
}

/** For a user with no home, a path below which nothing can be found or stored. */
export function homeFolder(): string {
  const home = orUndefined(homedir) ?? '';
  return isAbsolute(home) ? home : devNull;
}

/** Like `existsSync`, but does not throw under Node's permission model. */
export function pathExists(path: string): boolean {
  return orUndefined(() => existsSync(path)) ?? false;
}

/** The path from the working folder, if the file is inside it. */
export function shortPath(file: string): string {
  const folder = workingFolder();
  if (folder === undefined || !isAbsolute(file)) return file;
  const nearby = relative(folder, file);
  return nearby.startsWith('..') ? file : nearby;
}
