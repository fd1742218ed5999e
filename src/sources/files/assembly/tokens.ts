// Each function here takes an address and gives the address after what it skipped.
// The input ends in a zero byte, which stops them all, so none of them checks for the end.

import {
  BACKSLASH,
  DOT,
  LINE_FEED,
  MINUS,
  PLUS,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  TAB,
  ZERO,
} from '../json/ascii';
import { Slot } from '../json/scanner/protocol';
import { STOP_BITS, byteAt, get, set } from './memory';

const LOWER_CASE = 0x20;

// Words as little-endian numbers.
const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const FALS: u32 = 0x736c6166;
const NAN: u32 = 0x4e614e;
const INFI: u32 = 0x69666e49;
const NITY: u32 = 0x7974696e;

function code(character: string): u32 {
  return load<u16>(changetype<usize>(character));
}

function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

function isHexDigit(byte: u32): bool {
  return isDigit(byte) || (byte | LOWER_CASE) - code('a') < 6;
}

/** Whether the byte could be part of a number or a word, valid or not. */
export function isWordByte(byte: u32): bool {
  if (isDigit(byte) || (byte | LOWER_CASE) - code('a') < 26) return true;
  return byte === DOT || byte === MINUS || byte === PLUS;
}

/** Whether a comment, a trailing comma or `NaN` is accepted. Records that one was seen. */
export function allowExtension(): bool {
  if (get(Slot.Strict)) return false;
  set(Slot.SawExtension, 1);
  return true;
}

export function skipSpace(at: usize): usize {
  let byte = byteAt(at);
  while (byte <= u32(SPACE)) {
    if (byte === LINE_FEED) {
      set(Slot.ValueSpansLines, 1);
      at += ctz(~i8x16.bitmask(i8x16.eq(v128.load(at + 1), i8x16.splat(i8(SPACE)))));
    } else if (byte !== SPACE && byte !== TAB && byte !== RETURN) {
      break;
    }
    byte = byteAt(++at);
  }
  return at;
}

/** The length of the escape sequence at this backslash, or 0 if it is not a valid one. */
function escapeLength(at: usize): usize {
  const letter = byteAt(at + 1);
  if (letter === code('u')) {
    for (let digit: usize = 2; digit < 6; digit++) {
      if (!isHexDigit(byteAt(at + digit))) return 0;
    }
    return 6;
  }
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return 2;
  if (letter === code('n') || letter === code('t') || letter === code('r')) return 2;
  return letter === code('b') || letter === code('f') ? 2 : 0;
}

/**
 * Records each quote, backslash and control character up to `end`. One sweep in advance lets the
 * processor overlap work that it would otherwise wait for at every string.
 */
export function findStringStops(start: usize, end: usize): void {
  for (let at = start & ~31; at <= end; at += 32) {
    const low = inline.always(stopsAmong(v128.load(at)));
    const high = inline.always(stopsAmong(v128.load(at, 16)));
    store<u32>(at >> 3, low | (high << 16), STOP_BITS);
  }
}

function stopsAmong(bytes: v128): i32 {
  // Flipping this bit puts the quote just above the control characters, and the space above it.
  const flipped = v128.xor(bytes, i8x16.splat(2));
  const quotesAndControls = i8x16.le_u(flipped, i8x16.splat(i8(QUOTE ^ 2)));
  return i8x16.bitmask(v128.or(quotesAndControls, i8x16.eq(bytes, i8x16.splat(i8(BACKSLASH)))));
}

/** Stops at the closing quote, a control character or a bad escape. */
export function skipStringContent(at: usize): usize {
  while (true) {
    const stops = load<u64>(at >> 3, STOP_BITS) >> u64(at & 7);
    if (stops === 0) {
      at += 56;
      continue;
    }
    at += usize(ctz(stops));
    if (byteAt(at) !== BACKSLASH) break;
    const length = inline.always(escapeLength(at));
    if (length === 0) break;
    at += length;
  }
  return at;
}

function skipDigits(at: usize): usize {
  while (true) {
    const values = i8x16.sub(v128.load(at), i8x16.splat(i8(ZERO)));
    const run = ctz(~i8x16.bitmask(i8x16.le_u(values, i8x16.splat(9))));
    at += run;
    if (run < 16) break;
  }
  return at;
}

/** Returns 0 for a malformed number. `at` is its first digit. */
function skipNumber(at: usize): usize {
  at = byteAt(at) === ZERO ? at + 1 : skipDigits(at);
  if (byteAt(at) === DOT) {
    if (!isDigit(byteAt(at + 1))) return 0;
    at = skipDigits(at + 1);
  }
  if ((byteAt(at) | LOWER_CASE) !== code('e')) return at;
  const sign = byteAt(++at);
  if (sign === PLUS || sign === MINUS) at++;
  return isDigit(byteAt(at)) ? skipDigits(at) : 0;
}

/** Skips a number, `true`, `false` or `null`, or Python's `NaN` and `Infinity`. Else gives 0. */
export function skipWord(at: usize): usize {
  const unsigned = byteAt(at) === MINUS ? at + 1 : at;
  if (isDigit(byteAt(unsigned))) return skipNumber(unsigned);
  const word = load<u32>(at);
  if (word === TRUE || word === NULL) return at + 4;
  if (word === FALS && byteAt(at + 4) === code('e')) return at + 5;
  if ((word & 0xffffff) === NAN) return allowExtension() ? at + 3 : 0;
  const isInfinity = load<u32>(unsigned) === INFI && load<u32>(unsigned, 4) === NITY;
  return isInfinity && allowExtension() ? unsigned + 8 : 0;
}

/** Stops at the first `byte`, or at `end`. */
export function skipTo(byte: u32, at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const hits = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(i8(byte))));
    if (hits !== 0) return min(at + ctz(hits), end);
  }
  return end;
}
