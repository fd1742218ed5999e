// Source files on disk, and the source maps that lead to them.
import { readFileSync, statSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { library } from '#core/runtime/libraries.js';
import { orUndefined } from '#core/errors.js';
import { cached } from '#core/cached.js';
import { foldersUpward, pathExists } from '#core/runtime/paths.js';

/** Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const MAX_SOURCE_FILE_BYTES = 32 * 2 ** 20;

export function splitLines(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/);
}

/** A file URL as a path. Anything else, such as `node:fs`, stays as it is. */
export function pathOf(url: string): string {
  return url.startsWith('file:') ? (orUndefined(() => fileURLToPath(url)) ?? url) : url;
}

/** What bundlers put before a path from the project's root, such as `webpack://app/./`. */
const BUNDLER_PREFIX =
  /^(?:webpack|rspack|turbopack)(?:-internal)?:\/\/[^/]*\/(?:\([\w-]+\)\/|\[project\]\/|\.\/)*/;

const sourcePaths = new Map<string, string>();

/** The project's root is the working folder, or one above it in a monorepo. */
function projectPath(fromRoot: string): string {
  const candidates = foldersUpward().map((folder) => resolve(folder, fromRoot));
  return candidates.find(pathExists) ?? candidates[0] ?? fromRoot;
}

/** The file that a source map's source, or a script's name, stands for. */
export function sourcePath(url: string): string {
  if (!BUNDLER_PREFIX.test(url)) return pathOf(url);
  return cached(sourcePaths, url, () => {
    const fromRoot = url.replace(BUNDLER_PREFIX, '').replace(/\?.*/, '');
    return projectPath(orUndefined(() => decodeURIComponent(fromRoot)) ?? fromRoot);
  });
}

const pathsOfMaps = new WeakMap<TraceMap, string[]>();

/** The files of a map's sources, in order. */
export function sourcePathsOf(map: TraceMap): readonly string[] {
  // Resolving a bundler's URL would drop a leading `..`.
  const pathAt = (source: string | null, index: number) =>
    sourcePath(source && BUNDLER_PREFIX.test(source) ? source : map.resolvedSources[index]!);
  return cached(pathsOfMaps, map, () => map.sources.map(pathAt));
}

/** Reads only ordinary files: the name may come from data, and a FIFO would block. */
export function readSourceFile(file: string): string | undefined {
  const stats = isAbsolute(file) && orUndefined(() => statSync(file));
  const isReadable = stats && stats.isFile() && stats.size <= MAX_SOURCE_FILE_BYTES;
  return isReadable ? orUndefined(() => readFileSync(file, 'utf8')) : undefined;
}

function readSourceMap(file: string, reference: string): TraceMap | undefined {
  const { AnyMap } = library('@jridgewell/trace-mapping');
  const base = pathToFileURL(file).href;
  const inline = /^data:[^,]*?(;base64)?,/.exec(reference);
  if (inline) {
    const data = reference.slice(inline[0].length);
    const json = inline[1] ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data);
    return new AnyMap(json, base);
  }
  const { href } = new URL(reference, base);
  const json = readSourceFile(pathOf(href));
  return json === undefined ? undefined : new AnyMap(json, href);
}

/** The source map that a script's last comment names. */
export function sourceMapReference(source: string): string | undefined {
  const start = source.lastIndexOf('//# sourceMappingURL=');
  return start < 0 ? undefined : /^[^=]*=(\S+)\s*$/.exec(source.slice(start))?.[1];
}

/** Loads an inline or local source map, never a remote one. `undefined` if it is damaged. */
export function loadSourceMap(file: string, reference: string | undefined): TraceMap | undefined {
  return orUndefined(() => {
    const map = reference ? readSourceMap(file, reference) : undefined;
    // A map is decoded on first use, which is where a damaged one throws.
    originalLocation(map, { file, line: 1, column: 1 });
    return map;
  });
}

interface OriginalLocation extends Location {
  /** The text of the file, from the map or else from disk. */
  readonly read: () => string | undefined;
}

export function originalLocation(
  map: TraceMap | undefined,
  { line, column }: Location,
): OriginalLocation | undefined {
  if (!map || line < 1 || column < 1) return undefined;
  const mapping = library('@jridgewell/trace-mapping');
  const needle = { line, column: column - 1 };
  let found = mapping.originalPositionFor(map, needle);
  if (found.source === null) {
    found = mapping.originalPositionFor(map, { ...needle, bias: mapping.LEAST_UPPER_BOUND });
  }
  if (found.source === null) return undefined;
  const { source } = found;
  const file = sourcePathsOf(map)[map.resolvedSources.indexOf(source)]!;
  const read = () => mapping.sourceContentFor(map, source) ?? readSourceFile(file);
  return { file, line: found.line, column: found.column + 1, read };
}
