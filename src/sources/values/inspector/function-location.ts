// Where code comes from: V8's scripts, and the files behind their source maps.
import { readFileSync, statSync } from 'node:fs';
import type { Debugger } from 'node:inspector';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TraceMap } from '@jridgewell/trace-mapping';
import { library } from '#core/runtime/libraries.js';
import { onInspectorEvent, post, readInternals } from './inspector.js';
import { isSafeToList, isSafeToMirror } from './mirror-safety.js';
import { privateFields } from '../contents/private-fields.js';
import { unwrapProxies } from './proxies.js';
import { functionSource, isNative } from '../reflect.js';

/** Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Code as V8 ran it. */
export interface Script {
  readonly file: string;
  readonly lines: readonly string[];
  readonly map?: TraceMap;
}

type ScriptEvent = Debugger.ScriptParsedEventDataType;

const MAX_SOURCE_FILE_BYTES = 32 * 2 ** 20;

export function splitLines(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/);
}

/** A file URL as a path. Anything else, such as `node:fs`, stays as it is. */
export function pathOf(url: string): string {
  try {
    return url.startsWith('file:') ? fileURLToPath(url) : url;
  } catch {
    return url;
  }
}

/** Reads only ordinary files: the name may come from data, and a FIFO would block. */
export function readSourceFile(file: string): string | undefined {
  try {
    const stats = isAbsolute(file) && statSync(file);
    const isReadable = stats && stats.isFile() && stats.size <= MAX_SOURCE_FILE_BYTES;
    return isReadable ? readFileSync(file, 'utf8') : undefined;
  } catch {
    return undefined;
  }
}

/** Loads an inline or local source map. Nothing is fetched. */
export function loadSourceMap(file: string, reference: string | undefined): TraceMap | undefined {
  if (!reference) return undefined;
  try {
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
  } catch {
    return undefined;
  }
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
  const file = pathOf(source);
  const read = () => mapping.sourceContentFor(map, source) ?? readSourceFile(file);
  return { file, line: found.line, column: found.column + 1, read };
}

/** Calls `listener` for every script that V8 has compiled, and then `work`, which may read them. */
function withScripts<Result>(listener: (script: ScriptEvent) => void, work: () => Result): Result {
  const stop = onInspectorEvent('Debugger.scriptParsed', listener);
  try {
    // Enabling announces every script. None of the program's code runs before it is disabled.
    post('Debugger.enable');
    return work();
  } finally {
    post('Debugger.disable');
    stop();
  }
}

export function loadedScriptFiles(): ReadonlySet<string> {
  const files = new Set<string>();
  return withScripts(
    ({ url }) => files.add(pathOf(url)),
    () => files,
  );
}

/** The last script that was read: a class's methods are asked for one after the other. */
let recent: { readonly id: string; readonly script: Script } | undefined;

function readScript(scriptId: string): Script | undefined {
  if (recent?.id === scriptId) return recent.script;
  let parsed: ScriptEvent | undefined;
  const reply = withScripts(
    (script) => {
      if (script.scriptId === scriptId) parsed = script;
    },
    () => post<Debugger.GetScriptSourceReturnType>('Debugger.getScriptSource', { scriptId }),
  );
  if (!parsed || !reply) return undefined;
  const file = pathOf(parsed.url);
  // A script may be compiled with an offset, which V8's positions include.
  const [lineOffset, columnOffset] = [parsed.startLine, parsed.startColumn];
  const padding = '\n'.repeat(Math.max(0, lineOffset)) + ' '.repeat(Math.max(0, columnOffset));
  const lines = splitLines(padding + reply.scriptSource).slice(Math.max(0, -lineOffset));
  if (columnOffset < 0 && lineOffset === 0) lines[0] = lines[0]!.slice(-columnOffset);
  const script = { file, lines, map: loadSourceMap(file, parsed.sourceMapURL) };
  recent = { id: scriptId, script };
  return script;
}

/** V8 points at the parameters, or at a class's constructor. This finds where its text begins. */
function startOfText(source: string, lines: readonly string[], at: Debugger.Location) {
  const own = splitLines(source);
  const first = own[0]!;
  const { lineNumber, columnNumber = 0 } = at;
  for (let index = lineNumber; index >= 0 && index > lineNumber - own.length; index--) {
    const text = lines[index] ?? '';
    if (own.length === 1) {
      const column = text.lastIndexOf(first, columnNumber);
      if (column >= 0) return { line: index + 1, column: column + 1 };
    } else if (text.endsWith(first) && lines[index + own.length - 1]?.startsWith(own.at(-1)!)) {
      return { line: index + 1, column: text.length - first.length + 1 };
    }
  }
  return { line: lineNumber + 1, column: columnNumber + 1 };
}

/** The script that holds the function, and where in it the function's text begins. */
export function compiledFunction(fn: object): { script: Script; start: Location } | undefined {
  // A bound function looks native. Reading its slots could run getters of its `this`.
  if (typeof fn !== 'function' || isNative(fn) || !isSafeToList(fn)) return undefined;
  if (!privateFields(fn).every(({ value }) => isSafeToMirror(value))) return undefined;
  const at = readInternals(fn)?.slots.get('[[FunctionLocation]]') as Debugger.Location | undefined;
  const script = at && readScript(at.scriptId);
  if (!script) return undefined;
  const position = startOfText(functionSource(fn), script.lines, at);
  return { script, start: { file: script.file, ...position } };
}

/** Where the function was written, through source maps. `undefined` for native or evaluated code. */
export function functionLocation(fn: object): Location | undefined {
  const target = unwrapProxies(fn);
  const compiled = target && compiledFunction(target);
  if (!compiled) return undefined;
  const { file, line, column } =
    originalLocation(compiled.script.map, compiled.start) ?? compiled.start;
  return file === '' ? undefined : { file, line, column };
}
