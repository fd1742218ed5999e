// Where the user's own code, such as a lens in a config, has thrown.
import { isAbsolute } from 'node:path';
import { types } from 'node:util';
import { orUndefined } from '#core/errors.js';
import { shortPath } from '#core/runtime/paths.js';
import { isLibraryFile, isScryFile } from './inspector/file-kinds.js';
import { parseStack } from './inspector/parse-stack.js';

/** ` (scry.config.ts:8)`, or `''` if the stack has none of the user's code above scry's. */
export function failurePlace(thrown: unknown): string {
  const stack: unknown = types.isNativeError(thrown) && orUndefined(() => thrown.stack);
  if (typeof stack !== 'string') return '';
  const places = parseStack(stack).flatMap(({ location }) => location ?? []);
  const place = places.find(
    ({ file }) => isScryFile(file) || (isAbsolute(file) && !isLibraryFile(file)),
  );
  return place && !isScryFile(place.file) ? ` (${shortPath(place.file)}:${place.line})` : '';
}
