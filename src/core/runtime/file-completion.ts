import { readdirSync } from 'node:fs';
import { homeFolder } from './paths.js';
import { matchNames, type Completion } from '../text/completion.js';
import { orUndefined } from '../errors.js';

export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, homeFolder);
}

/** Completes the file path that `line` ends with, from `from` on. */
export function completeFile(line: string, from = 0): Completion {
  const path = line.slice(from);
  const folder = /^.*[/\\]/s.exec(path)?.[0] ?? '';
  const typed = path.slice(folder.length);
  const entries = orUndefined(() =>
    readdirSync(expandHome(folder) || '.', { withFileTypes: true }),
  );
  const names = (entries ?? [])
    .filter(({ name }) => typed.startsWith('.') || !name.startsWith('.'))
    .map((entry) => (entry.isDirectory() ? `${entry.name}/` : entry.name));
  return { start: from + folder.length, candidates: matchNames(names, typed) };
}
