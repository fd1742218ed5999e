// Where `scry --listen` waits: at a socket that is named after its working folder.
import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isPresent } from '#core/runtime/surroundings.js';
import { privateFolderPath } from './private-folder.js';

/** A socket's path must be short, so the name has the folder's device and inode numbers. */
export function listenerAddress(folder: string): string {
  const { dev, ino } = statSync(folder, { bigint: true });
  return join(privateFolderPath(), `listen-${dev}-${ino}`);
}

/** The sockets for this working folder and those above it, nearest first. Some may be dead. */
export function listenerAddresses(): string[] {
  const addresses: string[] = [];
  try {
    for (let folder = process.cwd(); ; folder = dirname(folder)) {
      addresses.push(listenerAddress(folder));
      if (dirname(folder) === folder) break;
    }
  } catch {
    // A folder that is gone or unreadable ends the search.
  }
  return addresses.filter(isPresent);
}
