// A script that V8 has loaded, and the source that it was made from.
import type { Debugger } from 'node:inspector';
import { isAbsolute, relative, sep } from 'node:path';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { packageFile } from '#core/runtime/package-files.js';
import {
  loadSourceMap,
  originalLocation,
  pathOf,
  splitLines,
} from '#sources/values/inspector/function-location.js';

/** A line of source as its author sees it. Lines count from 1. */
export interface SourceLine {
  readonly file: string;
  readonly line: number;
  /** All lines of the file. That of a script without a map is read while the debugger is on. */
  readLines(): readonly string[] | undefined;
}

export function isLibraryFile(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`);
}

export function isScryFile(file: string): boolean {
  return file.startsWith(packageFile('dist/'));
}

/** Relative to the current folder, if it lies in there. */
export function shortPath(file: string): string {
  if (!isAbsolute(file)) return file;
  try {
    const nearby = relative(process.cwd(), file);
    return nearby.startsWith('..') ? file : nearby;
  } catch {
    // The current folder has been deleted.
    return file;
  }
}

/** A library's file goes by its package. */
export function placeText({ file, line }: Pick<SourceLine, 'file' | 'line'>): string {
  const inPackage = file.split(`${sep}node_modules${sep}`).at(-1)!;
  return `${shortPath(inPackage)}:${line}`;
}

/** A map is decoded on first use, which is where a damaged one would throw. */
function usableMap(file: string, reference: string | undefined): TraceMap | undefined {
  const map = loadSourceMap(file, reference);
  try {
    originalLocation(map, { file, line: 1, column: 1 });
    return map;
  } catch {
    return undefined;
  }
}

export class Script {
  readonly id: string;
  /** A path, or a name such as `node:fs`. */
  readonly file: string;
  readonly #event: Debugger.ScriptParsedEventDataType;
  readonly #readSource: () => string | undefined;
  #map: { loaded: TraceMap | undefined } | undefined;
  #source: string | undefined;

  constructor(event: Debugger.ScriptParsedEventDataType, readSource: () => string | undefined) {
    this.id = event.scriptId;
    this.file = pathOf(event.url);
    this.#event = event;
    this.#readSource = readSource;
  }

  get isBuiltIn(): boolean {
    return this.file.startsWith('node:');
  }

  get source(): string | undefined {
    return (this.#source ??= this.#readSource());
  }

  get map(): TraceMap | undefined {
    this.#map ??= { loaded: usableMap(this.file, this.#event.sourceMapURL) };
    return this.#map.loaded;
  }

  /** Where a position was written, through the source map. */
  sourceLineAt({ lineNumber, columnNumber = 0 }: Debugger.Location): SourceLine {
    const generated = { file: this.file, line: lineNumber + 1, column: columnNumber + 1 };
    const original = originalLocation(this.map, generated);
    const readLines = () => {
      const text = original ? original.read() : this.source;
      return text === undefined ? undefined : splitLines(text);
    };
    const { file, line } = original ?? generated;
    return { file, line, readLines };
  }
}
