// Where `scry --listen` waits: at a socket that is named after its working folder.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpward, pathExists } from '#core/runtime/paths.js';
import { privateFolderPath } from './private-folder.js';
import { orUndefined } from '#core/errors.js';

/** A socket's path must be short, so the name has the folder's device and inode numbers. */
export function listenerAddress(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return join(privateFolderPath(), `listen-${dev}-${ino}`);
}

/** The sockets for this working folder and those above it, nearest first. Some may be dead. */
export function listenerAddresses(): string[] {
  // A folder may be gone or unreadable.
  const addressOf = (folder: string) => orUndefined(() => listenerAddress(folder)) ?? [];
  return foldersUpward().flatMap(addressOf).filter(pathExists);
}
