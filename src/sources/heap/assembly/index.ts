// Reads the lists of whole numbers that make up nine tenths of a snapshot.

/* eslint-disable no-loss-of-precision -- in AssemblyScript these are 64-bit integers */
const BLOCK_BYTES = 64;
const MINUS: u8 = 0x2d;
export const INPUT_BYTES: i32 = 1 << 16;

export const INPUT: usize = 1024;
/** Float64 numbers. Each takes at least two bytes of input. */
export const OUTPUT: usize = INPUT + INPUT_BYTES + 2 * BLOCK_BYTES;

memory.grow(i32((OUTPUT + 4 * INPUT_BYTES + 8) >> 16) + 1 - memory.size());

/** After `scan`: the offset of the first byte that is no digit, comma or white space. */
export let stoppedAt: i32 = 0;

function digitBits(bytes: v128): u64 {
  return u64(i8x16.bitmask(i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(0x30)), i8x16.splat(10))));
}

function separatorBits(bytes: v128): u64 {
  const commas = i8x16.eq(bytes, i8x16.splat(0x2c));
  const spaces = i8x16.eq(bytes, i8x16.splat(0x20));
  const tabsAndBreaks = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(0x09)), i8x16.splat(4));
  return u64(i8x16.bitmask(v128.or(commas, v128.or(spaces, tabsAndBreaks))));
}

function minusBits(block: usize): u64 {
  let bits: u64 = 0;
  for (let offset = 0; offset < BLOCK_BYTES; offset += 16) {
    bits |= u64(i8x16.bitmask(i8x16.eq(v128.load(block + offset), i8x16.splat(MINUS)))) << offset;
  }
  return bits;
}

function longNumberAt(start: usize): f64 {
  let value: f64 = 0;
  for (let at = start; u32(load<u8>(at)) - 0x30 < 10; at++) {
    value = value * 10 + f64(load<u8>(at) - 0x30);
  }
  return value;
}

/** Converts up to eight digits at once: to pairs, then to fours, then to the whole. */
function numberAt(start: usize): f64 {
  const word = load<u64>(start);
  // Of digits, separators and `]`, only digits have both of the bits 0x10 and 0x20.
  const separators = ~(word & (word >> 1)) & 0x1010101010101010;
  if (separators === 0 && u32(load<u8>(start, 8)) - 0x30 < 10) return longNumberAt(start);
  let digits = (word << (64 - (ctz(separators) & ~7))) & 0x0f0f0f0f0f0f0f0f;
  digits = ((digits * 2561) >> 8) & 0x00ff00ff00ff00ff;
  digits = ((digits * 6553601) >> 16) & 0x0000ffff0000ffff;
  return f64(i32((digits * 42949672960001) >> 32));
}

/** Writes the numbers in the first `length` bytes of the input, and returns their count. */
export function scan(length: i32, isSigned: bool): i32 {
  let output = OUTPUT;
  let endedInDigit: u64 = 0;
  let hasMinus = false;
  store<u8>(INPUT + length, 0);
  for (let block = INPUT; ; block += BLOCK_BYTES) {
    let digits: u64 = 0;
    let separators: u64 = 0;
    for (let offset = 0; offset < BLOCK_BYTES; offset += 16) {
      const bytes = v128.load(block + offset);
      digits |= inline.always(digitBits(bytes)) << offset;
      separators |= inline.always(separatorBits(bytes)) << offset;
    }
    let others = ~(digits | separators);
    if (others !== 0 && isSigned) {
      const signs = minusBits(block);
      if (signs !== 0) hasMinus = true;
      others &= ~signs;
    }
    let starts = digits & ~((digits << 1) | endedInDigit);
    endedInDigit = digits >> 63;
    if (others !== 0) {
      stoppedAt = i32(block - INPUT) + i32(ctz(others));
      starts &= (u64(1) << ctz(others)) - 1;
    }
    for (; starts !== 0; starts &= starts - 1, output += 8) {
      const start = block + usize(ctz(starts));
      const value = inline.always(numberAt(start));
      store<f64>(output, hasMinus && load<u8>(start - 1) === MINUS ? -value : value);
    }
    if (others !== 0) break;
  }
  return i32((output - OUTPUT) >> 3);
}
