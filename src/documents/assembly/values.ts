// The hot loop: the grammar of one top-level value. All that is rare is left to the caller.

import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
} from '../json/ascii';
import { Event, Expect, Frame, Slot } from '../json/protocol';
import {
  FRAME_BYTES,
  TOP_FRAME,
  byteAt,
  emit,
  field,
  frameAt,
  get,
  offsetOf,
  set,
  setField,
} from './memory';
import { allowExtension, isWordByte, skipSpace, skipStringContent, skipWord } from './tokens';

export function addChild(frame: usize, start: f64): void {
  const rows = get(Slot.Rows);
  setField(frame, Frame.Count, field(frame, Frame.Count) + 1);
  setField(frame, Frame.ChildStart, start);
  setField(frame, Frame.RowsAtChild, rows);
  set(Slot.Rows, rows + 1);
}

function openFrame(frame: usize, start: f64, closer: i32): void {
  setField(frame, Frame.Start, start);
  setField(frame, Frame.Closer, closer);
  setField(frame, Frame.Count, 0);
  setField(frame, Frame.RowsAtStart, get(Slot.Rows));
  setField(frame, Frame.LastMark, start);
}

function closeIndexedFrame(frame: usize, end: f64): void {
  const rows = get(Slot.Rows) - field(frame, Frame.RowsAtStart);
  emit(Event.Close, field(frame, Frame.Start), end, field(frame, Frame.Count), rows);
  set(Slot.IndexedDepth, get(Slot.IndexedDepth) - 1);
}

/**
 * Scans until the top-level value ends or a byte does not fit, and gives that address.
 * A word that ends at `openEnd` is left unread, because the next input may continue it.
 */
export function scanValue(at: usize, openEnd: usize): usize {
  const deepestFrame = frameAt(get(Slot.MaxDepth));
  const maxNumberLength = usize(get(Slot.MaxNumberLength));
  let indexedFrame = frameAt(get(Slot.IndexedDepth));
  let frame = frameAt(get(Slot.Depth));
  let closer = u32(field(frame, Frame.Closer));
  let expect = i32(get(Slot.Expect));

  // The steps stand in the order of an object's member, so that one turn reads a whole member.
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
        inline.always(addChild(frame, childStart));
        set(Slot.StringStart, start);
        at++;
        expect = Expect.RestOfString;
      } else if (byte === OPEN_OBJECT || byte === OPEN_ARRAY) {
        if (frame === deepestFrame) break;
        inline.always(addChild(frame, childStart));
        frame += FRAME_BYTES;
        closer = byte === OPEN_OBJECT ? CLOSE_OBJECT : CLOSE_ARRAY;
        inline.always(openFrame(frame, start, closer));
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
        inline.always(addChild(frame, childStart));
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

    if (frame === TOP_FRAME) {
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
    if (frame === indexedFrame) {
      closeIndexedFrame(frame, offsetOf(at));
      indexedFrame -= FRAME_BYTES;
    }
    frame -= FRAME_BYTES;
    closer = u32(i32(field(frame, Frame.Closer)));
  }

  set(Slot.Expect, expect);
  set(Slot.Depth, f64((frame - TOP_FRAME) / FRAME_BYTES));
  return at;
}
