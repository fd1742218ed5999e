// Emits the index's marks. This runs once per `GRAIN_BYTES` of input, not once per value.

import { QUOTE } from '../json/ascii';
import { Event, Expect, Level, GRAIN_BYTES, Slot } from '../json/scanner/protocol';
import { isRetractable } from './lines';
import { TOP_LEVEL, byteAt, emit, field, levelAt, get, offsetOf, set, setField } from './memory';
import { skipStringContent } from './tokens';

function mark(level: usize, index: f64, start: f64, rows: f64): void {
  const lastMark = field(level, Level.LastMark);
  if (index < 1 || start <= lastMark || get(Slot.Position) - lastMark < GRAIN_BYTES) return;
  emit(Event.Mark, field(level, Level.Start), index, start, rows - field(level, Level.RowsAtStart));
  setField(level, Level.LastMark, start);
}

function markCurrentChild(level: usize): void {
  const index = field(level, Level.Count) - 1;
  mark(level, index, field(level, Level.ChildStart), field(level, Level.RowsAtChild));
}

function stringStart(): f64 {
  return get(get(Slot.Expect) === Expect.RestOfKey ? Slot.MemberStart : Slot.StringStart);
}

/** Adds open containers that have grown large to the index, and marks each one's current child. */
export function markPosition(): void {
  const position = get(Slot.Position);
  let indexed = get(Slot.IndexedDepth);
  while (indexed < get(Slot.Depth)) {
    if (position - field(levelAt(indexed + 1), Level.Start) < GRAIN_BYTES) break;
    indexed++;
  }
  set(Slot.IndexedDepth, indexed);

  if (isRetractable(position) || get(Slot.Expect) === Expect.RestOfTextRow) {
    mark(TOP_LEVEL, get(Slot.CountAtLine), get(Slot.LineStart), get(Slot.RowsAtLine));
  } else {
    markCurrentChild(TOP_LEVEL);
  }
  for (let depth: f64 = 1; depth <= indexed; depth++) markCurrentChild(levelAt(depth));

  const expect = get(Slot.Expect);
  const inString = expect === Expect.RestOfKey || expect === Expect.RestOfString;
  if (inString && position - stringStart() >= GRAIN_BYTES) set(Slot.InLongString, 1);
}

/** Continues in a long string, and reports its end so that readers need not search for it. */
export function continueLongString(at: usize): usize {
  at = skipStringContent(at);
  if (byteAt(at) === QUOTE) {
    emit(Event.Close, stringStart(), offsetOf(at + 1), 0, 0);
    set(Slot.InLongString, 0);
  }
  return at;
}
