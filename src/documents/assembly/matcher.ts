// Finds any of a few texts, in which each character has several spellings. The driver lays out
// the pattern:
//
//   filter      for each leading byte, two tables of 16 entries, indexed by its low and high half.
//               A match can only begin where some bit survives in all of them.
//   texts       each is a 16-bit size, then its characters. A size of zero ends the list.
//   characters  each is a 16-bit size, then its spellings. A size of zero ends the list.
//   a spelling  its length, then two accepted values for each byte.

import { FILTER_WIDTH } from '../json/protocol';
import { INPUT, byteAt } from './memory';

export const PATTERN: usize = 16384;
const TEXTS = PATTERN + FILTER_WIDTH * 32;

function isSpelledAt(at: usize, spelling: usize): bool {
  const length = byteAt(spelling);
  for (let index: u32 = 0; index < length; index++) {
    const byte = byteAt(at + index);
    const accepted = spelling + 1 + index * 2;
    if (byte !== byteAt(accepted) && byte !== byteAt(accepted + 1)) return false;
  }
  return true;
}

function matchesAt(at: usize, character: usize): bool {
  const next = character + load<u16>(character);
  if (next === character) return true;
  for (let spelling = character + 2; spelling < next; spelling += 1 + byteAt(spelling) * 2) {
    if (isSpelledAt(at, spelling) && matchesAt(at + byteAt(spelling), next)) return true;
  }
  return false;
}

function anyMatchesAt(at: usize): bool {
  for (let text = TEXTS; load<u16>(text) !== 0; text += load<u16>(text)) {
    if (matchesAt(at, text + 2)) return true;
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
