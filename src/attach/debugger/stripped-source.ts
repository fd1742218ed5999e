// Node runs TypeScript with spaces in place of its types, and with no source map.
import { readFileSync } from 'node:fs';
import { orUndefined } from '#core/errors.js';
import type { Script } from '#sources/values/inspector/scripts.js';
import { splitLines } from '#sources/values/inspector/source-maps.js';

/** The script's lines, with their types if the file still fits what was compiled. */
export function linesWithTypes({ file, lines }: Script): readonly string[] {
  if (!/\.[cm]?ts$/.test(file)) return lines;
  const written = orUndefined(() => splitLines(readFileSync(file, 'utf8')));
  const fits = written?.every((line, index) => line.length === lines[index]?.length);
  return written && fits ? written : lines;
}
