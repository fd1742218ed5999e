// The places in a script at which V8 can pause.
import type { Debugger } from 'node:inspector';
import { library } from '#core/runtime/libraries.js';
import { post } from '#sources/values/inspector/inspector.js';
import type { Position, Script } from '#sources/values/inspector/scripts.js';
import { sourceLineAt } from './source-lines.js';

export function isSamePosition(a: Position, b: Position): boolean {
  return a.lineNumber === b.lineNumber && a.columnNumber === b.columnNumber;
}

/** From `start` up to `end`, or else to the end of the script. */
export function breakLocations(
  scriptId: string,
  start: Position,
  { end, isOneFunction = false }: { end?: Position; isOneFunction?: boolean },
): Debugger.BreakLocation[] {
  const reply = post<Debugger.GetPossibleBreakpointsReturnType>('Debugger.getPossibleBreakpoints', {
    start: { ...start, scriptId },
    end: end && { ...end, scriptId },
    restrictToFunction: isOneFunction,
  });
  return reply?.locations ?? [];
}

export const nextLine = ({ lineNumber }: Position) => ({
  lineNumber: lineNumber + 1,
  columnNumber: 0,
});

/** The stretches of generated code that a line of a source file was compiled to. */
function compiledRanges(script: Script, file: string, line: number) {
  const map = script.map!;
  const isFile = script.sources.map((source) => source === file);
  const generatedLines = library('@jridgewell/trace-mapping').decodedMappings(map);
  const ranges: { start: Position; end: Position }[] = [];
  for (const [lineNumber, segments] of generatedLines.entries()) {
    for (const [index, [columnNumber, source, sourceLine]] of segments.entries()) {
      if (source === undefined || !isFile[source] || sourceLine !== line - 1) continue;
      // What comes before the first mapping of a line counts as a part of it.
      const start = { lineNumber, columnNumber: index === 0 ? 0 : columnNumber };
      const next = segments[index + 1];
      const end = next ? { lineNumber, columnNumber: next[0] } : nextLine(start);
      const last = ranges.at(-1);
      if (last && isSamePosition(last.end, start)) last.end = end;
      else ranges.push({ start, end });
    }
  }
  return ranges;
}

/** The locations on a line of `file`, which is the script's own or one of its sources. */
export function locationsOnLine(script: Script, file: string, line: number) {
  if (!script.sources.includes(file)) {
    const start = { lineNumber: line - 1, columnNumber: 0 };
    const locations = breakLocations(script.id, start, { end: nextLine(start) });
    return locations.filter(({ lineNumber }) => lineNumber === start.lineNumber);
  }
  return compiledRanges(script, file, line)
    .flatMap(({ start, end }) => breakLocations(script.id, start, { end }))
    .filter((location) => sourceLineAt(script, location).line === line);
}

export function isDebuggerStatement({ scriptId, lineNumber, columnNumber = 0 }: Debugger.Location) {
  const end = { lineNumber, columnNumber: columnNumber + 1 };
  const [here] = breakLocations(scriptId, { lineNumber, columnNumber }, { end });
  return here?.type === 'debuggerStatement';
}
