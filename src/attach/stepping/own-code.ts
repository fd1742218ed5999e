// The code that a step may stop in: not Node's, scry's, a library's or a compiler's helpers.
import type { Debugger } from 'node:inspector';
import { pathToFileURL } from 'node:url';
import { library } from '#core/runtime/libraries.js';
import { packageFile } from '#core/runtime/package-files.js';
import { post } from '#sources/values/inspector/inspector.js';
import { scriptById, type Script, type Position } from '#sources/values/inspector/scripts.js';
import {
  isOwnFile,
  isLibraryFile,
  isScryFile,
  packageFolder,
} from '#sources/values/inspector/file-kinds.js';
import { ownSourcesOf } from '../debugger/source-lines.js';
import { cached } from '#core/cached.js';
import { escapeRegExp } from '#core/search/pattern.js';

/** A stretch of a script, as `Debugger.stepOver` takes them in its `skipList`. */
export interface CodeRange {
  readonly scriptId: string;
  readonly start: Position;
  readonly end: Position;
}

const END_OF_SCRIPT = { lineNumber: 2 ** 30, columnNumber: 0 };

/** Matches the start of a script's name, which may be a path or a URL. */
function folderPattern(folder: string): string {
  return `(?:${escapeRegExp(folder)}|${escapeRegExp(pathToFileURL(folder).href)})`;
}

export class OwnCode {
  /** The package that the stepping began in. It counts as the program's own. */
  readonly #startPackage: string | undefined;
  readonly #firstScriptId: string;
  readonly #foreignRanges = new Map<Script, CodeRange[]>();
  readonly #ownSourcesByScript = new Map<Script, boolean[]>();
  readonly #hiddenScripts = new Set<Script>();
  #areFilesHidden = false;

  constructor(firstScriptId: string, firstFile: string | undefined) {
    this.#firstScriptId = firstScriptId;
    this.#startPackage =
      firstFile && isLibraryFile(firstFile) ? packageFolder(firstFile) : undefined;
  }

  includes({ scriptId, lineNumber, columnNumber = 0 }: Debugger.Location): boolean {
    const script = scriptById(scriptId);
    if (!script) return scriptId === this.#firstScriptId;
    if (!this.#isOwnScript(script)) return false;
    if (!script.map) return true;
    const { traceSegment, decodedMappings } = library('@jridgewell/trace-mapping');
    const segment =
      traceSegment(script.map, lineNumber, columnNumber) ??
      decodedMappings(script.map)[lineNumber]?.[0];
    return this.#ownSources(script)[segment?.[1] ?? -1] === true;
  }

  /** Whether V8 is known to skip this code. */
  isHidden(location: Debugger.Location): boolean {
    const script = scriptById(location.scriptId);
    if (!script || script.isBuiltIn || this.includes(location)) return false;
    return !this.#isOwnScript(script) || this.#hiddenScripts.has(script);
  }

  /** The parts of a bundle that are not the program's own. */
  foreignRangesIn(scriptId: string): readonly CodeRange[] {
    const script = scriptById(scriptId);
    if (!script || !this.#isOwnScript(script) || !script.map) return [];
    return cached(this.#foreignRanges, script, () => this.#findForeign(script));
  }

  /** Has V8 run the other code at full speed ("blackboxing"), in the bundles seen so far too. */
  blackboxOtherCode(): void {
    if (!this.#areFilesHidden) {
      const notHome = this.#startPackage
        ? `(?!${folderPattern(this.#startPackage)}(?!.*node_modules))`
        : '';
      const libraries = String.raw`^${notHome}.*[\\/]node_modules[\\/](?!\.vite-temp)`;
      const patterns = ['^(?:node|wasm):', `^${folderPattern(packageFile('dist/'))}`, libraries];
      post('Debugger.setBlackboxPatterns', { patterns });
    }
    this.#areFilesHidden = true;
    for (const [script, ranges] of this.#foreignRanges) {
      if (this.#hiddenScripts.has(script) || ranges.length === 0) continue;
      const positions = ranges.flatMap(({ start, end }) => [start, end]);
      post('Debugger.setBlackboxedRanges', { scriptId: script.id, positions });
      this.#hiddenScripts.add(script);
    }
  }

  /** V8 ignores a `debugger` statement in hidden code, and `scry.here()` needs one. */
  clearBlackboxing(): void {
    if (this.#areFilesHidden) post('Debugger.setBlackboxPatterns', { patterns: [] });
    this.#areFilesHidden = false;
    for (const { id } of this.#hiddenScripts) {
      post('Debugger.setBlackboxedRanges', { scriptId: id, positions: [] });
    }
    this.#hiddenScripts.clear();
  }

  #isOwnScript({ isBuiltIn, file }: Script): boolean {
    return (
      !isBuiltIn &&
      !file.startsWith('wasm:') &&
      !isScryFile(file) &&
      isOwnFile(file, this.#startPackage)
    );
  }

  #ownSources(script: Script): boolean[] {
    return cached(this.#ownSourcesByScript, script, () => ownSourcesOf(script, this.#startPackage));
  }

  #findForeign(script: Script): CodeRange[] {
    const isOwn = this.#ownSources(script);
    if (!isOwn.includes(false)) return [];
    const generatedLines = library('@jridgewell/trace-mapping').decodedMappings(script.map!);
    const ranges: CodeRange[] = [];
    let start: Position | undefined;
    for (const [lineNumber, segments] of generatedLines.entries()) {
      for (const [index, [column, source]] of segments.entries()) {
        if (source === undefined || isOwn[source] === (start === undefined)) continue;
        const position = { lineNumber, columnNumber: index === 0 ? 0 : column };
        if (start) ranges.push({ scriptId: script.id, start, end: position });
        start = start ? undefined : position;
      }
    }
    return start ? [...ranges, { scriptId: script.id, start, end: END_OF_SCRIPT }] : ranges;
  }
}
