// Positions in scripts as lines of source, and whose file they are in.
import type { Debugger } from 'node:inspector';
import { extname, sep } from 'node:path';
import { shortPath, pathExists } from '#core/runtime/paths.js';
import type { Position, Script } from '#sources/values/inspector/scripts.js';
import { originalLocation, splitLines } from '#sources/values/inspector/source-maps.js';
import { linesWithTypes } from './stripped-source.js';
import { isOwnFile } from '#sources/values/inspector/file-kinds.js';

/** A line of source as its author sees it. Lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
  readonly script: Script;
  /** All lines of the file. For a script without a map, call it while the debugger is on. */
  readLines(): readonly string[] | undefined;
}

/** For each source of a script, whether it is the program's own. A map may mark a library's. */
export function ownSourcesOf({ sources, map }: Script, home: string | undefined): boolean[] {
  const ignored = new Set(home === undefined ? map?.ignoreList : []);
  // webpack copies the paths of a library's own map, which then lead nowhere.
  const isStray = (index: number) =>
    /^webpack:\/\/[^/]*\/\.\.\//.test(map!.sources[index] ?? '') && !pathExists(sources[index]!);
  return sources.map(
    (file, index) =>
      extname(file) !== '' && isOwnFile(file, home) && !ignored.has(index) && !isStray(index),
  );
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

/** The compiled code from `start` up to `end`. */
export function textBetween({ lines }: Script, start: Position, end: Position): string {
  const whole = lines.slice(start.lineNumber, end.lineNumber);
  const last = lines[end.lineNumber]?.slice(0, end.columnNumber) ?? '';
  return [...whole, last].join('\n').slice(start.columnNumber);
}
