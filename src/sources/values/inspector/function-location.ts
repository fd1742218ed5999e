// Where a function was written.
import type { Debugger } from 'node:inspector';
import { privateFields } from '../contents/private-fields.js';
import { functionSource, isNative } from '../reflect.js';
import { readInternals } from './inspector.js';
import { isSafeToList, isSafeToMirror } from './mirror-safety.js';
import { unwrapProxies } from './proxies.js';
import { readScript, type Script } from './scripts.js';
import { originalLocation, splitLines, type Location } from './source-maps.js';

/** Where the function's text begins. V8 points at its parameters, or at a class's constructor. */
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
