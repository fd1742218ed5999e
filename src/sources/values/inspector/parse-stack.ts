// Parses the text of a V8 stack trace.
import { pathOf, type Location } from './source-maps.js';

export interface ParsedFrame {
  /** The function's name, or the frame's whole text if it has no location. */
  readonly name: string;
  readonly location?: Location;
}

const MAX_FRAME_LENGTH = 2000;

function parseFrame(text: string): ParsedFrame {
  const open = text.endsWith(')') ? text.indexOf(' (') : -1;
  const place = open < 0 ? text.replace(/^async /, '') : text.slice(open + 2, -1);
  const parts = /^(.+):(\d+):(\d+)$/.exec(place);
  if (!parts || place.startsWith('eval at ')) return { name: text };
  const location = { file: pathOf(parts[1]!), line: Number(parts[2]), column: Number(parts[3]) };
  return { name: open < 0 ? '' : text.slice(0, open), location };
}

export function parseStack(stack: string): ParsedFrame[] {
  return stack.split('\n').flatMap((line) => {
    const text = line.length <= MAX_FRAME_LENGTH && /^\s+at (.+)/.exec(line)?.[1];
    return text ? parseFrame(text) : [];
  });
}
