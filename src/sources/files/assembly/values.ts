// The hot loop: the grammar of one top-level value. Rare cases are left to the caller.

import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from '../json/ascii';
import { Event, Expect, Level, Slot } from '../json/scanner/protocol';
import {
  LEVEL_BYTES,
  TOP_LEVEL,
  byteAt,
  emit,
  field,
  levelAt,
  get,
  offsetOf,
  set,
  setField,
} from './memory';
import { allowExtension, isWordByte, skipSpace, skipStringContent, skipWord } from './tokens';

export function addChild(level: usize, start: f64): void {
  const rows = get(Slot.Rows);
  setField(level, Level.Count, field(level, Level.Count) + 1);
  setField(level, Level.ChildStart, start);
  setField(level, Level.RowsAtChild, rows);
  set(Slot.Rows, rows + 1);
}

function openLevel(level: usize, start: f64, closer: i32): void {
  setField(level, Level.Start, start);
  setField(level, Level.Closer, closer);
  setField(level, Level.Count, 0);
  setField(level, Level.RowsAtStart, get(Slot.Rows));
  setField(level, Level.LastMark, start);
}

function closeIndexedLevel(level: usize, end: f64): void {
  const rows = get(Slot.Rows) - field(level, Level.RowsAtStart);
  emit(Event.Close, field(level, Level.Start), end, field(level, Level.Count), rows);
  set(Slot.IndexedDepth, get(Slot.IndexedDepth) - 1);
}

/**
 * Scans until the top-level value ends or a byte does not fit, and returns that address.
 * A word that ends at `openEnd` is left unread, because the next input may continue it.
 */
export function scanValue(at: usize, openEnd: usize): usize {
  const deepestLevel = levelAt(get(Slot.MaxDepth));
  const maxNumberLength = usize(get(Slot.MaxNumberLength));
  let indexedLevel = levelAt(get(Slot.IndexedDepth));
  let level = levelAt(get(Slot.Depth));
  let closer = u32(field(level, Level.Closer));
  let expect = i32(get(Slot.Expect));

  // The steps are in the order of an object's member, so one iteration reads a whole member.
  while (true) {
    if (expect <= Expect.Colon) {
      if (expect <= Expect.Key) {
        at = inline.always(skipSpace(at));
        if (byteAt(at) !== QUOTE) {
          if (byteAt(at) !== CLOSE_OBJECT || (expect === Expect.Key && !allowExtension())) break;
          expect = Expect.Separator;
          continue;
        }
        set(Slot.MemberStart, offsetOf(at++));
        expect = Expect.RestOfKey;
      }
      if (expect === Expect.RestOfKey) {
        at = inline.always(skipStringContent(at));
        if (byteAt(at) !== QUOTE) break;
        at++;
        expect = Expect.Colon;
      }
      at = inline.always(skipSpace(at));
      if (byteAt(at) !== COLON) break;
      at++;
      expect = Expect.Value;
    }

    if (expect <= Expect.Value) {
      at = inline.always(skipSpace(at));
      const byte = byteAt(at);
      const start = offsetOf(at);
      const childStart = closer === CLOSE_OBJECT ? get(Slot.MemberStart) : start;
      if (byte === QUOTE) {
        inline.always(addChild(level, childStart));
        set(Slot.StringStart, start);
        at++;
        expect = Expect.RestOfString;
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (level === deepestLevel) break;
        inline.always(addChild(level, childStart));
        level += LEVEL_BYTES;
        closer = byte === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
        inline.always(openLevel(level, start, closer));
        at++;
        expect = byte === OPEN_OBJECT ? Expect.FirstKey : Expect.FirstItem;
        continue;
      } else if (byte === CLOSE_ARRAY) {
        if (expect === Expect.Value || (expect === Expect.Item && !allowExtension())) break;
        expect = Expect.Separator;
      } else {
        const next = inline.always(skipWord(at));
        if (next === 0 || next === openEnd || next - at > maxNumberLength) break;
        if (byteAt(next) !== COMMA && isWordByte(byteAt(next))) break;
        inline.always(addChild(level, childStart));
        at = next;
        expect = Expect.Separator;
      }
    }

    if (expect === Expect.RestOfString) {
      at = inline.always(skipStringContent(at));
      if (byteAt(at) !== QUOTE) break;
      at++;
      expect = Expect.Separator;
    }

    if (level === TOP_LEVEL) {
      expect = Expect.TopValue;
      break;
    }
    at = inline.always(skipSpace(at));
    if (byteAt(at) === COMMA) {
      at++;
      expect = closer === CLOSE_OBJECT ? Expect.Key : Expect.Item;
      continue;
    }
    if (byteAt(at) !== closer) break;
    at++;
    if (level === indexedLevel) {
      closeIndexedLevel(level, offsetOf(at));
      indexedLevel -= LEVEL_BYTES;
    }
    level -= LEVEL_BYTES;
    closer = u32(i32(field(level, Level.Closer)));
  }

  set(Slot.Expect, expect);
  set(Slot.Depth, f64((level - TOP_LEVEL) / LEVEL_BYTES));
  return at;
}
