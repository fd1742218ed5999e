import { readdirSync } from 'node:fs';
import { sep } from 'node:path';

/** The files under src/ whose paths match, each with the name that the pattern's group gives it. */
export function sourcesLike(pattern) {
  return readdirSync('src', { recursive: true })
    .map((file) => `src/${file.replaceAll(sep, '/')}`)
    .filter((file) => pattern.test(file))
    .sort()
    .map((file) => ({ file, name: pattern.exec(file)[1] }));
}
