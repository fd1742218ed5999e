// What a step needs to know of a location: its line, its function, and whether to stop there.
import type { Debugger } from 'node:inspector';
import { library } from '#core/runtime/libraries.js';
import { OriginalText } from '#sources/values/bindings/original-text.js';
import { scriptById, type Position } from '#sources/values/inspector/scripts.js';
import { breakLocations, isSamePosition, nextLine } from '../debugger/break-locations.js';
import { hasBreakpoint } from '../debugger/shared-breakpoints.js';
import { sourceLineAt, textBetween } from '../debugger/source-lines.js';
import type { CodeRange, OwnCode } from './own-code.js';

export function lineKeyOf(location: Debugger.Location): string {
  const script = scriptById(location.scriptId);
  if (!script) return `${location.scriptId}:${location.lineNumber}`;
  const { file, line } = sourceLineAt(script, location);
  return `${file}:${line}`;
}

/** The code around a location that comes from the same line of source. */
export function rangeOfLine({
  scriptId,
  lineNumber,
  columnNumber = 0,
}: Debugger.Location): CodeRange {
  const map = scriptById(scriptId)?.map;
  const segments = map && library('@jridgewell/trace-mapping').decodedMappings(map)[lineNumber];
  const current = segments?.findLast(([column]) => column <= columnNumber);
  const others = segments?.filter((each) => each[1] !== current?.[1] || each[2] !== current?.[2]);
  const after = others?.find(([column]) => column > columnNumber);
  const before = others?.findLast(([column]) => column <= columnNumber);
  const first = before && segments!.find(([column]) => column > before[0]);
  return {
    scriptId,
    start: { lineNumber, columnNumber: first?.[0] ?? 0 },
    end: after ? { lineNumber, columnNumber: after[0] } : nextLine({ lineNumber }),
  };
}

/** The locations of the frame's function, without those of the functions inside it. */
export function locationsOfFunction({ location, functionLocation = location }: Debugger.CallFrame) {
  const from = (start: Position) =>
    breakLocations(location.scriptId, start, { isOneFunction: true });
  const all = from(functionLocation);
  // A script's top level has the same location as a function that starts the script.
  return all.some((each) => isSamePosition(each, location)) ? all : from(location);
}

export function rangeOf({ scriptId, lineNumber, columnNumber = 0 }: Debugger.Location): CodeRange {
  return {
    scriptId,
    start: { lineNumber, columnNumber },
    end: { lineNumber, columnNumber: columnNumber + 1 },
  };
}

/** V8 ignores a breakpoint or a `debugger` statement in a range that it skips. */
export const canBeSkipped = (location: Debugger.BreakLocation) =>
  location.type !== 'debuggerStatement' && !hasBreakpoint(location);

export function maySuspend({ scriptId, start, end }: CodeRange): boolean {
  const script = scriptById(scriptId);
  return script !== undefined && /\b(?:await|yield)\b/.test(textBetween(script, start, end));
}

/** `() => name`, `() => from[key]`, `() { return name; }`, or the same inside a `try`. */
const GETTER =
  /^\(\)\s*(?:=>\s*)?(?:\{\s*(?:try\s*\{\s*)?return\s+)?[\w$.]+(?:\[\w+\])?\s*(?:[;,}]|$)/;
const MAX_GETTER_LENGTH = 200;

/** A compiler writes a getter for each export, and maps it to the start of the file, if anywhere. */
function isExportGetter({ location, functionLocation = location }: Debugger.CallFrame): boolean {
  const script = scriptById(location.scriptId);
  const { lineNumber, columnNumber = 0 } = functionLocation;
  const text = script?.lines[lineNumber]?.slice(columnNumber, columnNumber + MAX_GETTER_LENGTH);
  if (!script?.map || !GETTER.test(text ?? '')) return false;
  return !new OriginalText(script.map).at(lineNumber, columnNumber)?.isExact;
}

/** V8 stops once more at the end of a file, which may be an empty line. */
export function isAtOwnLine(frame: Debugger.CallFrame, ownCode: OwnCode): boolean {
  const { location } = frame;
  if (!ownCode.includes(location) || isExportGetter(frame)) return false;
  return scriptById(location.scriptId)?.lines[location.lineNumber] !== '';
}
