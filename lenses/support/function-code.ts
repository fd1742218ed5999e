// The text of a function as its author wrote it.
import {
  compiledFunction,
  functionSource,
  originalLocation,
  splitLines,
  type Location,
  type Script,
} from '#lens/kit.js';
import type { Code } from './code.js';

/** What may stand before a function on its line and still be shown, like `export const f = `. */
const MAX_LEAD_LENGTH = 100;

interface FunctionCode extends Code {
  readonly location?: Location;
  /** The comment that ends on the line before it. */
  readonly comment: readonly string[];
}

function commentBefore(lines: readonly string[], lineNumber: number): string[] {
  const end = lineNumber - 1;
  let start = end;
  if (lines[end - 1]?.trimEnd().endsWith('*/')) {
    do start--;
    while (start > 0 && !lines[start]!.includes('/*'));
    return lines[start]!.trimStart().startsWith('/*') ? lines.slice(start, end) : [];
  }
  while (lines[start - 1]?.trimStart().startsWith('//')) start--;
  return lines.slice(start, end);
}

/** The lines of the original file that the function's first and last characters map to. */
function originalCode(own: string[], script: Script, start: Location): FunctionCode | undefined {
  const column = own.at(-1)!.length + (own.length === 1 ? start.column - 1 : 0);
  const first = originalLocation(script.map, start);
  const last = originalLocation(script.map, {
    ...start,
    line: start.line + own.length - 1,
    column,
  });
  if (!first || last?.file !== first.file || last.line < first.line) return undefined;
  const text = first.read();
  if (text === undefined) return undefined;
  const all = splitLines(text);
  const lines = all.slice(first.line - 1, last.line);
  if (lines.length === 0) return undefined;
  return { lines, firstLine: first.line, location: first, comment: commentBefore(all, first.line) };
}

export function functionCode(fn: object): FunctionCode {
  const own = splitLines(functionSource(fn));
  const compiled = compiledFunction(fn);
  if (!compiled) return { lines: own, firstLine: 1, comment: [] };
  const { script, start } = compiled;
  const original = originalCode(own, script, start);
  if (original) return original;

  const lead = script.lines[start.line - 1]?.slice(0, start.column - 1) ?? '';
  const hasOwnLine = lead.length <= MAX_LEAD_LENGTH;
  const location = originalLocation(script.map, start) ?? start;
  return {
    lines: hasOwnLine ? own.with(0, lead + own[0]) : own,
    firstLine: location.line,
    location: location.file === '' ? undefined : location,
    comment: hasOwnLine ? commentBefore(script.lines, start.line) : [],
  };
}
