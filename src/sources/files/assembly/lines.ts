// The top level: a sequence of values, in which a line that is not JSON may become a text row.

import { CLOSE_OBJECT, LINE_FEED, OPEN_OBJECT, RETURN, SPACE, TAB } from '../json/ascii';
import { Expect, Level, Slot } from '../json/scanner/protocol';
import { TOP_LEVEL, byteAt, emitTextRow, field, get, offsetOf, set, setField } from './memory';
import { addChild } from './values';

export function allowsTextRows(): bool {
  return get(Slot.LinesUntilText) === 0;
}

/** Whether the current line could still become a text row. */
export function isRetractable(position: f64): bool {
  return allowsTextRows() && position - get(Slot.LineStart) <= get(Slot.MaxRetracted);
}

function lineHasValue(): bool {
  return field(TOP_LEVEL, Level.Count) > get(Slot.CountAtLine);
}

function beginLine(at: usize): void {
  set(Slot.LineStart, offsetOf(at));
  set(Slot.CountAtLine, field(TOP_LEVEL, Level.Count));
  set(Slot.RowsAtLine, get(Slot.Rows));
  set(Slot.ValueSpansLines, 0);
}

export function endLine(next: usize): void {
  if (lineHasValue() && !allowsTextRows()) {
    set(Slot.LinesUntilText, get(Slot.ValueSpansLines) ? Infinity : get(Slot.LinesUntilText) - 1);
  }
  beginLine(next);
}

export function skipBlankLines(at: usize): usize {
  for (; ; at++) {
    const byte = byteAt(at);
    if (byte === LINE_FEED) endLine(at + 1);
    else if (byte !== SPACE && byte !== TAB && byte !== RETURN) break;
  }
  return at;
}

/** Whether a top-level value may begin here. In a log, `200 12` is text but `{}{}` is not. */
export function admitValue(at: usize): bool {
  if (get(Slot.Strict)) return field(TOP_LEVEL, Level.Count) === 0;
  if (!allowsTextRows() || !lineHasValue()) return true;
  if (byteAt(at) !== OPEN_OBJECT || get(Slot.LastCloser) !== CLOSE_OBJECT) return false;
  beginLine(at);
  return true;
}

/**
 * Backtracks to the start of the line, to read the line as a text row. Returns the position to
 * continue from, or -1 if the fault remains an error.
 */
export function retractLine(position: f64): f64 {
  if (!isRetractable(position)) return -1;
  const resume = get(Slot.ValueSpansLines) ? get(Slot.LineStart) : position;
  const rescanned = get(Slot.RescannedBytes) + position - resume;
  // Line after line of opening brackets would otherwise take quadratic time.
  if (rescanned > 4 * (position + get(Slot.MaxRetracted))) return -1;
  set(Slot.RescannedBytes, rescanned);
  setField(TOP_LEVEL, Level.Count, get(Slot.CountAtLine));
  set(Slot.Rows, get(Slot.RowsAtLine));
  set(Slot.Depth, 0);
  set(Slot.IndexedDepth, 0);
  set(Slot.InLongString, 0);
  set(Slot.Expect, Expect.RestOfTextRow);
  return resume;
}

export function endTextRow(at: usize): void {
  emitTextRow(field(TOP_LEVEL, Level.Count));
  addChild(TOP_LEVEL, get(Slot.LineStart));
  beginLine(at);
  set(Slot.Expect, Expect.TopValue);
}
