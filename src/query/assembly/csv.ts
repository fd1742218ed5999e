// Finds the wanted cells in rows that follow RFC 4180 to the letter, and stops at any other.

import { LINE_FEED, QUOTE, RETURN, SPACE, TAB } from '../../sources/files/json/ascii';
import { Found } from '../scan/protocol';
import { betweenQuotes, carryOf, HAS_BYTE, joinMasks, maskOf, classifyText } from './masks';
import {
  byteAt,
  clearEntries,
  entries,
  ENTRY_BYTES,
  recordBytes,
  setEntry,
  stopAt,
} from './memory';

function noteCell(entry: usize, start: usize, end: usize): void {
  const margin = usize(byteAt(start) === QUOTE);
  const traits = classifyText(start + margin, end - margin, QUOTE);
  const found = traits & HAS_BYTE ? Found.Quoted : traits ? Found.Utf8 : Found.Ascii;
  setEntry(entry, found, start + margin, end - margin);
}

function lineEndsAmong(bytes: v128): v128 {
  const isLineFeed = i8x16.eq(bytes, i8x16.splat(i8(LINE_FEED)));
  return v128.or(isLineFeed, i8x16.eq(bytes, i8x16.splat(i8(RETURN))));
}

/** Gives the address after the row's line break, or 0 if there is anything odd about the row. */
function scanRow(
  start: usize,
  end: usize,
  record: usize,
  delimiter: u32,
  columns: usize,
  columnsEnd: usize,
): usize {
  let column = columns;
  let cellStart = start;
  let inQuotes: u64 = 0;
  /** Whether the block before ended where a quote may open, and in a quote that closed. */
  let mayOpenFirst: u64 = 1;
  let closedLast: u64 = 0;

  for (let block = start; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const quotes = inline.always(maskOf(i8x16.splat(i8(QUOTE)), a, b, c, d));
    const delimiters = inline.always(maskOf(i8x16.splat(i8(delimiter)), a, b, c, d));
    const lineEnds = inline.always(
      joinMasks(lineEndsAmong(a), lineEndsAmong(b), lineEndsAmong(c), lineEndsAmong(d)),
    );
    const quoted = betweenQuotes(quotes) ^ inQuotes;
    inQuotes = carryOf(quoted);
    const separators = (delimiters | lineEnds) & ~quoted;
    const closers = quotes & ~quoted;
    const mayOpen = ((separators | closers) << 1) | mayOpenFirst;
    const afterClosers = (closers << 1) | closedLast;
    mayOpenFirst = (separators | closers) >> 63;
    closedLast = closers >> 63;

    const rowEnds = lineEnds & ~quoted;
    // Up to and with the first of them, or all bits if there is none.
    const inRow = rowEnds ^ (rowEnds - 1);
    const strayQuotes = (quotes & quoted & ~mayOpen) | (afterClosers & ~(separators | quotes));
    if (strayQuotes & inRow) return 0;
    for (let breaks = lineEnds & quoted & inRow; breaks; breaks &= breaks - 1) {
      if (delimiter === TAB || byteAt(block + usize(ctz(breaks))) === RETURN) return 0;
    }

    for (let marks = separators & inRow; marks; marks &= marks - 1) {
      if (column === columnsEnd) return 0;
      const at = block + usize(ctz(marks));
      const member = usize(load<u32>(column));
      if (member) noteCell(record + member * ENTRY_BYTES, cellStart, at);
      column += 4;
      cellStart = at + 1;
    }
    if (rowEnds === 0) continue;
    setEntry(record, Found.Members, start, cellStart - 1);
    const next = byteAt(cellStart - 1) === RETURN ? cellStart + 1 : cellStart;
    return column === columnsEnd && next <= end && byteAt(next - 1) === LINE_FEED ? next : 0;
  }
  return 0;
}

/**
 * Scans up to `most` rows, and gives their number. At `columns` stands for each column the member
 * that wants it, or 0.
 */
export function scanCsv(
  at: usize,
  end: usize,
  most: i32,
  delimiter: u32,
  columns: usize,
  columnCount: usize,
): i32 {
  let count = 0;
  for (let record = entries; count < most; record += recordBytes) {
    while (at < end && (byteAt(at) === LINE_FEED || byteAt(at) === RETURN)) at++;
    const mayBeBlank = byteAt(at) <= u32(SPACE) && byteAt(at) !== delimiter;
    if (at === end || mayBeBlank) break;
    clearEntries(record, record + recordBytes);
    const next = scanRow(at, end, record, delimiter, columns, columns + columnCount * 4);
    if (next === 0) break;
    at = next;
    count++;
  }
  stopAt(at);
  return count;
}
