// Counts regular CSV rows. It stops at an irregular one, such as a row with a stray quote.

import { LINE_FEED, QUOTE, RETURN, SPACE, TAB } from '../json/ascii';
import { INPUT, byteAt } from './memory';
import { skipTo } from './tokens';

const NOT_PLAIN: usize = 0;

let skipped = 0;

function bitsOf(bytes: v128, byte: u32): i32 {
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(byte))));
}

function skipQuotedCell(start: usize, end: usize, delimiter: u32): usize {
  let at = start;
  do {
    at = skipTo(QUOTE, at + 1, end) + 1;
    if (at >= end) return NOT_PLAIN;
  } while (byteAt(at) === QUOTE);
  const next = byteAt(at);
  if (next !== delimiter && next !== LINE_FEED && next !== RETURN) return NOT_PLAIN;
  // In TSV, quotes around a tab may be text.
  return delimiter === TAB && skipTo(TAB, start, at) < at ? NOT_PLAIN : at;
}

function skipRow(start: usize, end: usize, delimiter: u32, width: i32): usize {
  if (byteAt(start) <= u32(SPACE) && byteAt(start) !== delimiter) return NOT_PLAIN;
  let delimiters = 0;
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const stops = bitsOf(bytes, QUOTE) | bitsOf(bytes, LINE_FEED) | bitsOf(bytes, RETURN);
    const run = ctz(stops | 0x10000);
    delimiters += popcnt(bitsOf(bytes, delimiter) & ((1 << run) - 1));
    at += run;
    // The byte after a carriage return has to be there too.
    if (at + 1 >= end) return NOT_PLAIN;
    if (stops === 0) continue;
    if (byteAt(at) !== QUOTE) break;
    const opensCell = at === start || byteAt(at - 1) === delimiter;
    at = opensCell ? skipQuotedCell(at, end, delimiter) : at + 1;
    if (at === NOT_PLAIN) return NOT_PLAIN;
  }
  for (let last = at; last > start && byteAt(last - 1) === delimiter; last--) delimiters--;
  if (delimiters >= width) return NOT_PLAIN;
  return byteAt(at) === RETURN && byteAt(at + 1) === LINE_FEED ? at + 2 : at + 1;
}

/**
 * Skips records of at most `width` cells that begin from `from` up to `stop`, in an input of
 * `length` bytes. Returns the index after the last of them.
 */
export function skipPlainRows(
  from: usize,
  stop: usize,
  length: usize,
  delimiter: u32,
  width: i32,
): usize {
  let at = INPUT + from;
  for (skipped = 0; at < INPUT + stop; skipped++) {
    const next = skipRow(at, INPUT + length, delimiter, width);
    if (next === NOT_PLAIN) break;
    at = next;
  }
  return at - INPUT;
}

/** How many records the last call skipped. */
export function skippedRows(): i32 {
  return skipped;
}
