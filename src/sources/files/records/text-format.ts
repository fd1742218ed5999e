import { LINE_FEED } from '../json/ascii.js';
import { stringNode } from '../nodes/string-node.js';
import type { RecordFormat } from './record-format.js';

export function linesOf(text: string): string[] {
  return text.replace(/\r?\n$/, '').split(/\r?\n/);
}

/** Every line as a string, blank ones too. */
export const TEXT_FORMAT: RecordFormat = {
  layout: { kind: 'text' },
  regularRows: 1,
  slicer: (chunk, isFinal) => (start) => {
    const lineBreak = chunk.indexOf(LINE_FEED, start);
    if (lineBreak >= 0) return { end: lineBreak + 1, rows: 1 };
    return isFinal && start < chunk.length ? { end: chunk.length, rows: 1 } : undefined;
  },
  parse(text) {
    const lines = linesOf(text);
    return (position, key) => stringNode(key, lines[position]!);
  },
  needleInBytes: (needle) => needle,
};
