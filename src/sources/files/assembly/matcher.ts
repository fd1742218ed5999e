// Finds any of a few texts, in which each character has several spellings. The driver lays out
// the pattern:
//
//   filter      for each leading byte, two tables of 16 entries, indexed by its low and high half.
//               A match can only begin where some bit survives in all of them.
//   codes       one byte: whether colour codes may stand between the characters.
//   texts       each is a 16-bit size, then its characters. A size of zero ends the list.
//   characters  each is a 16-bit size, then its spellings. A size of zero ends the list.
//   a spelling  its length, then two accepted values for each byte.

import { BACKSLASH, ESCAPE, OPEN_ARRAY, SEMICOLON, ZERO } from '../json/ascii';
import { FILTER_WIDTH, MAX_CODE_BYTES } from '../json/scanner/protocol';
import { INPUT, byteAt } from './memory';

export const PATTERN: usize = 16384;
const ALLOWS_CODES = PATTERN + FILTER_WIDTH * 32;
const TEXTS = ALLOWS_CODES + 1;

/** `u001` as a little-endian number. */
const U001: u32 = 0x31303075;

/** The length of the colour code at this address, written raw or with JSON's escape, or else 0. */
function codeLength(start: usize): usize {
  const isEscaped = byteAt(start) === BACKSLASH && load<u32>(start, 1) === U001;
  if (!isEscaped && byteAt(start) !== ESCAPE) return 0;
  let at = start + (isEscaped ? 6 : 1);
  if (byteAt(at) !== OPEN_ARRAY) return 0;
  do at++;
  while (
    at - start < usize(MAX_CODE_BYTES) &&
    (byteAt(at) - ZERO < 10 || byteAt(at) === SEMICOLON)
  );
  return at + 1 - start;
}

function isSpelledAt(at: usize, spelling: usize): bool {
  const length = byteAt(spelling);
  for (let index: u32 = 0; index < length; index++) {
    const byte = byteAt(at + index);
    const accepted = spelling + 1 + index * 2;
    if (byte !== byteAt(accepted) && byte !== byteAt(accepted + 1)) return false;
  }
  return true;
}

function matchesAt(at: usize, character: usize, codeBytes: usize): bool {
  const next = character + load<u16>(character);
  if (next === character) return true;
  for (let spelling = character + 2; spelling < next; spelling += 1 + byteAt(spelling) * 2) {
    if (!isSpelledAt(at, spelling)) continue;
    if (restMatchesAt(at + byteAt(spelling), next, codeBytes)) return true;
  }
  return false;
}

/** An overlong run of colour codes counts as a match, since it may end beyond the input. */
function restMatchesAt(at: usize, character: usize, codeBytes: usize): bool {
  if (matchesAt(at, character, codeBytes)) return true;
  const length = byteAt(ALLOWS_CODES) ? codeLength(at) : 0;
  if (length === 0) return false;
  if (codeBytes + length >= usize(MAX_CODE_BYTES)) return true;
  return restMatchesAt(at + length, character, codeBytes + length);
}

function anyMatchesAt(at: usize): bool {
  for (let text = TEXTS; load<u16>(text) !== 0; text += load<u16>(text)) {
    if (matchesAt(at, text + 2, 0)) return true;
  }
  return false;
}

function filter(at: usize, position: usize): v128 {
  const bytes = v128.load(at + position);
  const tables = PATTERN + position * 32;
  const half = i8x16.splat(15);
  const low = i8x16.swizzle(v128.load(tables), v128.and(bytes, half));
  const high = i8x16.swizzle(v128.load(tables, 16), v128.and(i16x8.shr_u(bytes, 4), half));
  return v128.and(low, high);
}

/** The index of the first or last match that begins in the first `length` bytes of input, or -1. */
export function findMatch(length: usize, wantsLast: bool): i32 {
  const end = INPUT + length;
  let found = -1;
  for (let at = INPUT; at < end; at += 16) {
    const survivors = v128.and(
      v128.and(inline.always(filter(at, 0)), inline.always(filter(at, 1))),
      v128.and(inline.always(filter(at, 2)), inline.always(filter(at, 3))),
    );
    if (!v128.any_true(survivors)) continue;
    let candidates = i8x16.bitmask(i8x16.ne(survivors, i8x16.splat(0)));
    for (; candidates !== 0; candidates &= candidates - 1) {
      const start = at + ctz(candidates);
      if (start >= end || !anyMatchesAt(start)) continue;
      found = i32(start - INPUT);
      if (!wantsLast) return found;
    }
  }
  return found;
}
