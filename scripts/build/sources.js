import { existsSync, readdirSync } from 'node:fs';
import { posix, sep } from 'node:path';

/** The files under src/ whose paths match, each with the name that the pattern's group gives it. */
export function sourcesLike(pattern) {
  return readdirSync('src', { recursive: true })
    .map((file) => `src/${file.replaceAll(sep, '/')}`)
    .filter((file) => pattern.test(file))
    .sort()
    .map((file) => ({ file, name: pattern.exec(file)[1] }));
}

/** The source file that an import such as `./row.js` or `#core/task.js` names, or `undefined`. */
export function importedSource(specifier, importer) {
  if (!/^[.#]/.test(specifier)) return undefined;
  const path = specifier.startsWith('#')
    ? `src/${specifier.slice(1)}`
    : posix.join(posix.dirname(importer), specifier);
  const stem = path.replace(/\.js$/, '');
  return [`${stem}.ts`, `${stem}.tsx`].find((file) => existsSync(file));
}
