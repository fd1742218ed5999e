// The frames of a V8 stack trace, with the files that they point into.
import type { TraceMap } from '@jridgewell/trace-mapping';
import { parseStack, type ParsedFrame } from './parse-stack.js';
import { loadSourceMap, originalLocation, readSourceFile, splitLines } from './source-maps.js';
import { cached } from '#core/cached.js';

export interface StackFrame extends ParsedFrame {
  /** All lines of the location's file, if it can be read. */
  readonly lines?: readonly string[];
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

/** Locations in compiled code are mapped to the original source. */
export function* stackFrames(stack: string): Generator<StackFrame> {
  const files = new Map<string, SourceFile>();
  for (const { name, location } of parseStack(stack)) {
    if (!location) {
      yield { name };
      continue;
    }
    const file = cached(files, location.file, () => openSourceFile(location.file));
    const original = originalLocation(file.map, location);
    const source = original?.read();
    if (source === undefined) yield { name, location, lines: file.lines };
    else yield { name, location: original, lines: splitLines(source) };
  }
}
