// Most short strings of a file occur again and again. Knowing one by its bytes saves decoding it.

import { RECENT_TEXTS } from '../scan/protocol';
import { RECENT_TABLE } from './memory';

/** Two vectors of text, then its length. */
const SLOT_BYTES: usize = 48;

/** An odd number with well-spread bits, which carries every bit of a text into the top ones. */
const MIXER = (u64(0x9e3779b9) << 32) | u64(0x7f4a7c15);

/** The slot that holds this short text. If it is new there, the slot's complement. */
export function recentText(start: usize, length: i32): i32 {
  const indexes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const head = v128.and(v128.load(start), i8x16.lt_s(indexes, i8x16.splat(i8(length))));
  const tail = v128.and(v128.load(start, 16), i8x16.lt_s(indexes, i8x16.splat(i8(length - 16))));
  const both = v128.xor(head, tail);
  const folded = u64(i64x2.extract_lane(both, 0)) ^ rotl(u64(i64x2.extract_lane(both, 1)), 29);
  const slot = i32((folded * MIXER) >> 53) & (RECENT_TEXTS - 1);

  const at = RECENT_TABLE + usize(slot) * SLOT_BYTES;
  const differences = v128.or(v128.xor(head, v128.load(at)), v128.xor(tail, v128.load(at, 16)));
  if (!v128.any_true(differences) && load<i32>(at, 32) === length) return slot;
  v128.store(at, head);
  v128.store(at, tail, 16);
  store<i32>(at, length, 32);
  return ~slot;
}
