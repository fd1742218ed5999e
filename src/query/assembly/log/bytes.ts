// Searching the bytes of one line of a log. Its line feed stops each search.

import { QUOTE, SPACE, ZERO, LINE_FEED, RETURN } from '../../../sources/files/json/ascii';
import { Found } from '../../scan/protocol';
import { byteAt, setEntry } from '../memory';
import { LOWER_A } from './ascii';

/** What a reader gives for a line that it leaves to the parser in sources/files/log. */
export const DECLINED: usize = 0;

export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

export function isLetter(byte: u32): bool {
  return (byte | 0x20) - LOWER_A < 26;
}

export function equalTo(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

/** The address of the first control character, quote, `first` or `second`. */
export function findStop(at: usize, first: u32, second: u32): usize {
  while (true) {
    const bytes = v128.load(at);
    const controls = i8x16.lt_u(bytes, i8x16.splat(i8(SPACE)));
    const quotes = inline.always(equalTo(bytes, QUOTE));
    const others = v128.or(
      inline.always(equalTo(bytes, first)),
      inline.always(equalTo(bytes, second)),
    );
    const stops = i8x16.bitmask(v128.or(v128.or(controls, quotes), others));
    if (stops !== 0) return at + ctz(stops);
    at += 16;
  }
}

export function isLineEnd(at: usize): bool {
  const byte = byteAt(at);
  return byte === LINE_FEED || (byte === RETURN && byteAt(at + 1) === LINE_FEED);
}

/** Notes text that has no escapes. */
export function noteText(entry: usize, start: usize, end: usize): void {
  let high = 0;
  for (let at = start; at < end; at += 16) {
    high |= i8x16.bitmask(v128.load(at)) & ((1 << i32(min(end - at, 16))) - 1);
  }
  setEntry(entry, high ? Found.Utf8 : Found.Ascii, start, end);
}
