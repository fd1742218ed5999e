// Scans one piece of input, and handles all that stops the hot loop: the piece's end, comments,
// the gaps between top-level values, and faults.

import { BACKSLASH, LINE_FEED, OPEN_ARRAY, OPEN_OBJECT, SLASH, STAR } from '../json/ascii';
import { Expect, Fault, Slot } from '../json/scanner/protocol';
import {
  admitValue,
  allowsTextRows,
  endLine,
  endTextRow,
  retractLine,
  skipBlankLines,
} from './lines';
import { continueLongString, markPosition } from './marks';
import { INPUT, beginPiece, byteAt, eventCount, get, offsetOf, set } from './memory';
import { allowExtension, findStringStops, isWordByte, skipTo } from './tokens';
import { scanValue } from './values';

const MAX_ESCAPE_LENGTH: usize = 6;

let at: usize = 0;
let end: usize = 0;
let isLast = false;
let beginAgainAt: f64 = -1;

// Each step below returns whether there is more to do in this piece.

function fail(fault: Fault): bool {
  const resume = retractLine(offsetOf(at));
  if (resume < 0) {
    set(Slot.Fault, fault);
    return false;
  }
  const back = offsetOf(at) - resume;
  if (back > f64(at - INPUT)) {
    // The line began before this input, so the driver has to read it again.
    beginAgainAt = resume;
    return false;
  }
  at -= usize(back);
  return true;
}

function beginComment(): bool {
  if (at + 1 === end && !isLast) return false;
  const second = byteAt(at + 1);
  const isComment = second === SLASH || second === STAR;
  if (!isComment || allowsTextRows() || !allowExtension()) return fail(Fault.Unexpected);
  set(Slot.LinesUntilText, Infinity);
  set(Slot.AfterComment, get(Slot.Expect));
  set(Slot.Expect, second === SLASH ? Expect.RestOfLineComment : Expect.RestOfBlockComment);
  at += 2;
  return true;
}

function readRestOfLine(): bool {
  at = skipTo(LINE_FEED, at, end);
  if (at === end && !isLast) return false;
  if (get(Slot.Expect) === Expect.RestOfTextRow) endTextRow(at);
  else set(Slot.Expect, get(Slot.AfterComment));
  return true;
}

function readBlockComment(): bool {
  at = skipTo(STAR, at, end);
  if (at + 1 >= end) {
    if (!isLast) return false;
    at = end;
    return fail(Fault.Unexpected);
  }
  if (byteAt(++at) === SLASH) {
    at++;
    set(Slot.Expect, get(Slot.AfterComment));
  }
  return true;
}

function readTopLevel(): bool {
  at = skipBlankLines(at);
  if (at === end) {
    if (isLast) endLine(at);
    return false;
  }
  if (byteAt(at) === SLASH) return beginComment();
  if (!admitValue(at)) return fail(Fault.Unexpected);
  set(Slot.Expect, Expect.Value);
  return true;
}

function stoppedAtValue(): bool {
  const opens = byteAt(at) === OPEN_ARRAY || byteAt(at) === OPEN_OBJECT;
  if (opens) return fail(Fault.TooDeep);
  let wordEnd = at;
  while (isWordByte(byteAt(wordEnd))) wordEnd++;
  if (f64(wordEnd - at) > get(Slot.MaxNumberLength)) return fail(Fault.NumberTooLong);
  return wordEnd === end && !isLast ? false : fail(Fault.Unexpected);
}

function readValue(): bool {
  at = scanValue(at, isLast ? 0 : end);
  const expect = i32(get(Slot.Expect));
  if (expect === Expect.TopValue) {
    set(Slot.LastCloser, byteAt(at - 1));
    return true;
  }
  if (at === end) return isLast ? fail(Fault.Unexpected) : false;
  if (expect === Expect.RestOfKey || expect === Expect.RestOfString) {
    const isCutEscape = byteAt(at) === BACKSLASH && end - at < MAX_ESCAPE_LENGTH && !isLast;
    return isCutEscape ? false : fail(Fault.Unexpected);
  }
  if (byteAt(at) === SLASH) return beginComment();
  const wantsValue = expect >= Expect.FirstItem && expect <= Expect.Value;
  return wantsValue ? stoppedAtValue() : fail(Fault.Unexpected);
}

function step(): bool {
  switch (i32(get(Slot.Expect))) {
    case Expect.TopValue:
      return readTopLevel();
    case Expect.RestOfLineComment:
    case Expect.RestOfTextRow:
      return readRestOfLine();
    case Expect.RestOfBlockComment:
      return readBlockComment();
    default:
      return readValue();
  }
}

/**
 * Scans from the state's position up to `length` bytes into the input, which holds the document
 * from `inputOffset` on. A token that is cut off is left for the next call, unless this is the
 * `last`. Returns the number of events.
 */
export function scan(inputOffset: f64, length: usize, last: bool): i32 {
  beginPiece(inputOffset);
  at = INPUT + usize(get(Slot.Position) - inputOffset);
  end = INPUT + length;
  isLast = last;
  beginAgainAt = -1;

  const coveredByte = byteAt(end);
  store<u8>(end, 0);
  findStringStops(at, end);
  if (get(Slot.InLongString)) at = continueLongString(at);
  while (step());
  store<u8>(end, coveredByte);

  set(Slot.Position, beginAgainAt < 0 ? offsetOf(at) : beginAgainAt);
  if (!last) markPosition();
  return eventCount;
}
