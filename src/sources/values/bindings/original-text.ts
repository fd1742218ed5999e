// What the source says at a position in the compiled code.
import type { SourceMapSegment, TraceMap } from '@jridgewell/trace-mapping';
import { bisect } from '#core/bisect.js';
import { cached } from '#core/cached.js';
import { library } from '#core/runtime/libraries.js';
import { readSourceFile, sourcePathsOf, splitLines } from '../inspector/source-maps.js';

const MAX_TEXT_LENGTH = 200;
const IMPORT_CLAUSE = /\bimport\s+([^'"();]+?)\s*from\s*['"]/g;

export interface Original {
  readonly file: string;
  /** Counts from 1. */
  readonly line: number;
  /** Whether a mapping starts at this very position. If not, only the place is known. */
  readonly isExact: boolean;
  /** The name that the map gives. Some bundlers give none, and some give wrong ones. */
  readonly name?: string;
  /** The source from this position on, if the source can be read. */
  readonly text?: string;
  readonly isAfterDot?: boolean;
}

export class OriginalText {
  readonly #map: TraceMap;
  readonly #files: readonly string[];
  readonly #lines = new Map<number, string[]>();
  readonly #words = new Map<string, Set<string>>();
  readonly #imports = new Map<string, Set<string>>();

  constructor(map: TraceMap) {
    this.#map = map;
    this.#files = sourcePathsOf(map);
  }

  /** A position as V8 gives it, counted from 0. */
  at(line: number, column: number): Original | undefined {
    const segment = this.#segmentAt(line, column);
    if (!segment || segment.length === 1) return undefined;
    const [start, source, sourceLine, sourceColumn, nameIndex] = segment;
    const file = this.#files[source]!;
    if (start !== column) return { file, line: sourceLine + 1, isExact: false };
    const whole = cached(this.#lines, source, () => this.#readLines(source))[sourceLine];
    return {
      file,
      line: sourceLine + 1,
      isExact: true,
      name: nameIndex === undefined ? undefined : this.#map.names[nameIndex],
      text: whole?.slice(sourceColumn, sourceColumn + MAX_TEXT_LENGTH),
      isAfterDot: /(?<!\.)\.$/.test(
        whole?.slice(Math.max(0, sourceColumn - 2), sourceColumn) ?? '',
      ),
    };
  }

  read(file: string): string | undefined {
    const source = this.#files.indexOf(file);
    return this.#map.sourcesContent?.[source] ?? readSourceFile(file);
  }

  /** Whether the file has this word, other than as a member. */
  mentions(file: string, word: string): boolean {
    const findWords = () => new Set(this.read(file)?.match(/(?<![.\w$])[\w$]+/g));
    return cached(this.#words, file, findWords).has(word);
  }

  /** Whether the file imports this name, other than as `* as name`. */
  isImported(file: string, name: string): boolean {
    const findImports = () => {
      const clauses = Array.from(
        this.read(file)?.matchAll(IMPORT_CLAUSE) ?? [],
        ([, each]) => each,
      );
      const named = clauses.join().replace(/\*\s*as\s+[\w$]+|[\w$]+\s+as\s/g, '');
      return new Set(named.match(/[\w$]+/g));
    };
    return cached(this.#imports, file, findImports).has(name);
  }

  #readLines(source: number): string[] {
    const text = this.read(this.#files[source]!);
    return text === undefined ? [] : splitLines(text);
  }

  /** Of several mappings at one column, the last is that of the token which is there. */
  #segmentAt(line: number, column: number): SourceMapSegment | undefined {
    const segments = library('@jridgewell/trace-mapping').decodedMappings(this.#map)[line];
    return segments?.[bisect(0, segments.length, (index) => segments[index]![0] <= column) - 1];
  }
}
