// Sixty-four bytes at a time, as one bit for each.

export function joinMasks(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  const high = u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16));
  return u64(low) | (u64(high) << 32);
}

export function maskOf(byte: v128, a: v128, b: v128, c: v128, d: v128): u64 {
  return inline.always(
    joinMasks(i8x16.eq(a, byte), i8x16.eq(b, byte), i8x16.eq(c, byte), i8x16.eq(d, byte)),
  );
}

/** The bits from each odd quote up to, and without, the next one. */
export function betweenQuotes(quotes: u64): u64 {
  quotes ^= quotes << 1;
  quotes ^= quotes << 2;
  quotes ^= quotes << 4;
  quotes ^= quotes << 8;
  quotes ^= quotes << 16;
  return quotes ^ (quotes << 32);
}

/** All ones if the last bit is set. */
export function carryOf(mask: u64): u64 {
  return u64(i64(mask) >> 63);
}

export const HAS_BYTE = 1;
const HAS_NON_ASCII = 2;

/** Whether the range has this byte, and whether it has one above ASCII. */
export function classifyText(start: usize, end: usize, byte: u32): i32 {
  const wanted = i8x16.splat(i8(byte));
  let hits = 0;
  let high = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const inside = (1 << i32(min(end - at, 16))) - 1;
    hits |= i8x16.bitmask(i8x16.eq(bytes, wanted)) & inside;
    high |= i8x16.bitmask(bytes) & inside;
  }
  return (hits ? HAS_BYTE : 0) | (high ? HAS_NON_ASCII : 0);
}
