// Positions in scripts as lines of source, and whose file they are in.
import type { Debugger } from 'node:inspector';
import { extname, sep } from 'node:path';
import { packageFile } from '#core/runtime/package-files.js';
import { shortPath } from '#core/runtime/paths.js';
import type { Script } from '#sources/values/inspector/scripts.js';
import { originalLocation, splitLines } from '#sources/values/inspector/source-maps.js';
import { linesWithTypes } from './stripped-source.js';

const BUNDLER_RUNTIME =
  /[\\/](?:\[turbopack\]|\[externals\]|webpack-runtime\.js|external (?:node-)?(?:commonjs|module)|webpack[\\/](?:bootstrap|runtime|universalM))/;

/** A line of source as its author sees it. Lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
  readonly script: Script;
  /** All lines of the file. For a script without a map, call it while the debugger is on. */
  readLines(): readonly string[] | undefined;
}

/** Vite compiles the project's own config into `node_modules/.vite-temp`. */
export function isLibraryFile(file: string): boolean {
  return /[\\/]node_modules[\\/](?!\.vite-temp[\\/])/.test(file);
}

/** `…/node_modules/@scope/name/`, for a file in a package. */
export function packageFolder(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+[\\/]/.exec(file)?.[0];
}

/** The code that a bundler adds to load its modules, and its stubs for external ones. */
export function isBundlerRuntime(file: string): boolean {
  return BUNDLER_RUNTIME.test(file);
}

/** Whether it is the program's own. `home` is a package that counts as that. */
export function isOwnFile(file: string, home: string | undefined): boolean {
  return !isBundlerRuntime(file) && (!isLibraryFile(file) || packageFolder(file) === home);
}

/** For each source of a script, whether it is the program's own. A map may mark a library's. */
export function ownSourcesOf({ sources, map }: Script, home: string | undefined): boolean[] {
  const ignored = new Set(home === undefined ? map?.ignoreList : []);
  return sources.map(
    (file, index) => extname(file) !== '' && isOwnFile(file, home) && !ignored.has(index),
  );
}

export function isScryFile(file: string): boolean {
  return file.startsWith(packageFile('dist/'));
}

/** `src/app.js:3`, or for a library `express/index.js:3`. */
export function placeText({ file, line }: Pick<SourceLine, 'file' | 'line'>): string {
  const inPackage = file.split(`${sep}node_modules${sep}`).at(-1)!;
  return `${shortPath(inPackage)}:${line}`;
}

/** Where a position was written, through the script's source map. */
export function sourceLineAt(script: Script, location: Debugger.Location): SourceLine {
  const { lineNumber, columnNumber = 0 } = location;
  const generated = { file: script.file, line: lineNumber + 1, column: columnNumber + 1 };
  const original = originalLocation(script.map, generated);
  function readLines() {
    if (!original) return linesWithTypes(script);
    const text = original.read();
    return text === undefined ? undefined : splitLines(text);
  }
  const { file, line } = original ?? generated;
  return { file, line, script, readLines };
}
