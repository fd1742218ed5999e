// Finds the wanted members in a log's lines: JSON behind a prefix, logfmt and access lines. It reads
// only the regular ones. sources/files/log defines what a line means, and reads all the others.

import {
  BACKSLASH,
  CLOSE_ARRAY,
  COLON,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  TAB,
  MINUS,
  DOT,
  SLASH,
} from '../../../sources/files/json/ascii';
import { Entry, Found } from '../../scan/protocol';
import { byteAt, clearEntries, entries, recordBytes, setEntry, stopAt } from '../memory';
import { accessStart, readAccessLine } from './access';
import { DECLINED, findStop, isDigit, isLetter, isLineEnd } from './bytes';
import { readObject } from './json';
import { pairCount, readPairs } from './logfmt';
import {
  OPEN_PARENTHESIS,
  CLOSE_PARENTHESIS,
  EQUALS,
  GREATER,
  AT_SIGN,
  UNDERSCORE,
  BAR,
} from './ascii';

/** Below the lengths at which the parser gives up on a line. */
const MAX_LINE_BYTES: usize = 100_000;
const ESCAPE: u32 = 0x1b;
/** `\x1b[0m` as a little-endian number. */
const COLOR_RESET: u32 = 0x6d305b1b;

/** Where the last line's record begins. */
let recordStart: usize = 0;

function mayPrecedeJson(lineStart: usize, brace: usize): bool {
  const end = brace - lineStart >= 4 && load<u32>(brace - 4) === COLOR_RESET ? brace - 4 : brace;
  if (end === lineStart) return true;
  const byte = byteAt(end - 1);
  if (byte === SPACE) return byteAt(end - 2) !== OPEN_ARRAY;
  return byte === TAB || byte === COLON || byte === CLOSE_ARRAY || byte === BAR || byte === GREATER;
}

function startsKey(byte: u32): bool {
  return isLetter(byte) || byte === UNDERSCORE || byte === AT_SIGN;
}

function continuesKey(byte: u32): bool {
  return startsKey(byte) || isDigit(byte) || byte === MINUS || byte === DOT || byte === SLASH;
}

function isInsideBrackets(lineStart: usize, position: usize): bool {
  let depth = 0;
  for (let at = lineStart; at < position; at++) {
    const byte = byteAt(at);
    if (byte === BACKSLASH) return true;
    if (byte === OPEN_ARRAY || byte === OPEN_PARENTHESIS) depth++;
    else if (depth > 0 && (byte === CLOSE_ARRAY || byte === CLOSE_PARENTHESIS)) depth--;
  }
  return depth > 0;
}

function readLogfmt(lineStart: usize, equalsSign: usize, record: usize): usize {
  let key = equalsSign;
  while (key > lineStart && continuesKey(byteAt(key - 1))) key--;
  const startsWord = key === lineStart || byteAt(key - 1) === SPACE;
  if (!startsWord || !startsKey(byteAt(key)) || isInsideBrackets(lineStart, key)) return DECLINED;
  recordStart = key;
  const end = readPairs(key, record, false);
  return pairCount < 2 ? DECLINED : end;
}

/** The first brace, equals sign or quote tells the kind of line. Gives where it stopped. */
function readLine(start: usize, record: usize, accessMembers: usize): usize {
  let mark = inline.always(findStop(start, OPEN_OBJECT, EQUALS));
  let hasColors = false;
  while (byteAt(mark) === TAB || byteAt(mark) === ESCAPE) {
    if (byteAt(mark) === ESCAPE) hasColors = true;
    mark = findStop(mark + 1, OPEN_OBJECT, EQUALS);
  }
  if (byteAt(mark) === OPEN_OBJECT) {
    recordStart = mark;
    const isJson = byteAt(mark + 1) === QUOTE && mayPrecedeJson(start, mark);
    return isJson ? readObject(mark, record, 0, 0) : DECLINED;
  }
  if (hasColors) return DECLINED;
  if (byteAt(mark) === EQUALS) return readLogfmt(start, mark, record);
  if (byteAt(mark) !== QUOTE) return DECLINED;
  const end = readAccessLine(start, mark, record, accessMembers);
  recordStart = accessStart;
  return end;
}

/**
 * Scans up to `most` lines, and gives their number. It stops at the first that it cannot read.
 * The driver has put a line feed after the input.
 */
export function scanLog(at: usize, end: usize, most: i32, accessMembers: usize): i32 {
  let count = 0;
  for (let record = entries; count < most; record += recordBytes) {
    while (at < end && isLineEnd(at)) at++;
    if (at >= end) break;
    clearEntries(record, record + recordBytes);
    const lineEnd = readLine(at, record, accessMembers);
    if (lineEnd === DECLINED || !isLineEnd(lineEnd) || lineEnd - at >= MAX_LINE_BYTES) break;
    setEntry(record, Found.Members, at, lineEnd);
    store<u32>(record, recordStart, Entry.PrefixEnd * 4);
    at = lineEnd;
    count++;
  }
  stopAt(at);
  return count;
}
