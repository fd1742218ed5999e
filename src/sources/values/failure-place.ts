// Where the user's own code, such as a lens in a config, has thrown.
import { isAbsolute } from 'node:path';
import { types } from 'node:util';
import { orUndefined } from '#core/errors.js';
import { shortPath } from '#core/runtime/paths.js';
import { isLibraryFile, isScryFile } from './inspector/file-kinds.js';
import { parseStack } from './inspector/parse-stack.js';

/** The stack without the message, which may quote the stack of another error. */
function framesText(thrown: unknown): string {
  if (!types.isNativeError(thrown)) return '';
  return orUndefined(() => thrown.stack?.replace(thrown.message, '')) ?? '';
}

/** ` (scry.config.ts:8)`, or `''` if the error came from scry and not from the user's code. */
export function failurePlace(thrown: unknown): string {
  const places = parseStack(framesText(thrown)).flatMap(({ location }) => location ?? []);
  const place = places.find(
    ({ file }) => isScryFile(file) || (isAbsolute(file) && !isLibraryFile(file)),
  );
  return place && !isScryFile(place.file) ? ` (${shortPath(place.file)}:${place.line})` : '';
}
