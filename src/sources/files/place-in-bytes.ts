import { isAscii } from 'node:buffer';
import { EXCERPT_REACH, type Place } from './faults.js';
import { readRange, type Bytes } from './input/bytes.js';
import { decodeText, isContinuationByte, wholeCharacters } from './input/utf8.js';
import { LINE_FEED } from './json/ascii.js';

const CHUNK_BYTES = 2 ** 18;
const EXCERPT_BYTES = 4 * (EXCERPT_REACH + 2);

function countCharacters(chunk: Buffer): number {
  if (isAscii(chunk)) return chunk.length;
  let count = 0;
  for (let index = 0; index < chunk.length; index++) {
    if (!isContinuationByte(chunk[index]!)) count++;
  }
  return count;
}

/** Finds the line and column. The index counts no lines, so only errors pay for that. */
export function placeInBytes(
  bytes: Bytes,
  start: number,
  position: number,
  lineEnd = LINE_FEED,
): Place {
  const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, position));
  let line = 1;
  let lineStart = start;
  let column = 1;
  for (let offset = start; offset < position; offset += buffer.length) {
    const chunk = buffer.subarray(0, position - offset);
    bytes.read(chunk, offset);
    for (let at = chunk.indexOf(lineEnd); at >= 0; at = chunk.indexOf(lineEnd, at + 1)) {
      line++;
      lineStart = offset + at + 1;
      column = 1;
    }
    column += countCharacters(chunk.subarray(Math.max(0, lineStart - offset)));
  }
  const before = readRange(bytes, Math.max(lineStart, position - EXCERPT_BYTES), position);
  const after = readRange(bytes, position, position + EXCERPT_BYTES);
  return {
    line,
    column,
    before: decodeText(wholeCharacters(before)),
    after: decodeText(after),
  };
}
