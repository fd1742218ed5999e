import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { shortPath } from '#core/runtime/paths.js';

/** `src/app.js:12`, from a stack that starts at the caller. Code typed at a REPL has none. */
export function callSite(stack: string): string | undefined {
  const frame = /^\s+at (?:.*? \()?(.+?):(\d+):\d+\)?$/m.exec(stack);
  if (!frame) return undefined;
  const [, location = '', line] = frame;
  const file = location.startsWith('file://') ? fileURLToPath(location) : location;
  return isAbsolute(file) ? `${shortPath(file)}:${line}` : undefined;
}
