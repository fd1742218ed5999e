// The frames of a V8 stack trace, with the files that they point into.
import type { TraceMap } from '@jridgewell/trace-mapping';
import {
  loadSourceMap,
  originalLocation,
  pathOf,
  readSourceFile,
  splitLines,
  type Location,
} from './function-location.js';

export interface StackFrame {
  /** The function, or all of the frame's text if it names no place. */
  readonly name: string;
  readonly location?: Location;
  /** All lines of the location's file, if it can be read. */
  readonly lines?: readonly string[];
}

const MAX_FRAME_LENGTH = 2000;

function parseFrame(text: string): StackFrame {
  const open = text.endsWith(')') ? text.indexOf(' (') : -1;
  const place = open < 0 ? text.replace(/^async /, '') : text.slice(open + 2, -1);
  const parts = /^(.+):(\d+):(\d+)$/.exec(place);
  if (!parts || place.startsWith('eval at ')) return { name: text };
  const location = { file: pathOf(parts[1]!), line: Number(parts[2]), column: Number(parts[3]) };
  return { name: open < 0 ? '' : text.slice(0, open), location };
}

interface SourceFile {
  readonly lines?: readonly string[];
  readonly map?: TraceMap;
}

function openSourceFile(file: string): SourceFile {
  const text = readSourceFile(file);
  if (text === undefined) return {};
  const lines = splitLines(text);
  const comment = lines.slice(-5).findLast((line) => line.startsWith('//# sourceMappingURL='));
  return { lines, map: loadSourceMap(file, comment?.slice(comment.indexOf('=') + 1).trim()) };
}

/** A frame that still points into compiled code is taken to the original. */
export function* stackFrames(stack: string): Generator<StackFrame> {
  const files = new Map<string, SourceFile>();
  for (const line of stack.split('\n')) {
    const text = line.length <= MAX_FRAME_LENGTH && /^\s+at (.+)/.exec(line)?.[1];
    if (!text) continue;
    const { name, location } = parseFrame(text);
    if (!location) {
      yield { name };
      continue;
    }
    const file = files.get(location.file) ?? openSourceFile(location.file);
    files.set(location.file, file);
    const original = originalLocation(file.map, location);
    const source = original?.read();
    if (source === undefined) yield { name, location, lines: file.lines };
    else yield { name, location: original, lines: splitLines(source) };
  }
}
