// Stored state: files of one JSON value a line. They are only ever appended to, which two
// processes can do at once. Errors are ignored, since scry works without this state.
import { appendFileSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { stateFolder } from './folders.js';
import { orUndefined } from '#core/errors.js';

function readLines(file: string): string[] {
  return orUndefined(() => readFileSync(file, 'utf8').split('\n')) ?? [];
}

/** Oldest first. A damaged line is skipped. */
export function readLog(name: string): unknown[] {
  const file = join(stateFolder(), name);
  const lines = [...readLines(`${file}.old`), ...readLines(file)];
  return lines.flatMap((line) => orUndefined(() => [JSON.parse(line) as unknown]) ?? []);
}

/** Past `maxBytes` the file is rotated to `.old`. Returns whether the entry was stored. */
export function appendToLog(name: string, entry: unknown, maxBytes = Infinity): boolean {
  const file = join(stateFolder(), name);
  try {
    mkdirSync(stateFolder(), { recursive: true, mode: 0o700 });
    // The line break comes first so that an entry cut short by a full disk spoils no other.
    appendFileSync(file, `\n${JSON.stringify(entry)}`, { mode: 0o600 });
    if (statSync(file).size > maxBytes) renameSync(file, `${file}.old`);
    return true;
  } catch {
    return false;
  }
}
