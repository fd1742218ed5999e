import { isAbsolute } from 'node:path';
import { shortPath } from '#core/runtime/paths.js';
import { parseStack } from '#sources/values/inspector/parse-stack.js';

/** `src/app.js:12`, from a stack that starts at the caller. Code typed at a REPL has none. */
export function callSite(stack: string): string | undefined {
  const caller = parseStack(stack).find(
    ({ name, location }) => location ?? name.includes('eval at '),
  );
  const place = caller?.location;
  return place && isAbsolute(place.file) ? `${shortPath(place.file)}:${place.line}` : undefined;
}
