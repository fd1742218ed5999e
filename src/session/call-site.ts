import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** `src/app.js:12`, from a stack that starts at the caller. Code typed at a REPL has none. */
export function callSite(stack: string): string | undefined {
  const frame = /^\s+at (?:.*? \()?(.+?):(\d+):\d+\)?$/m.exec(stack);
  if (!frame) return undefined;
  const [, location = '', line] = frame;
  const file = location.startsWith('file://') ? fileURLToPath(location) : location;
  if (!isAbsolute(file)) return undefined;
  const nearby = relative(process.cwd(), file);
  return `${nearby.startsWith('..') ? file : nearby}:${line}`;
}
