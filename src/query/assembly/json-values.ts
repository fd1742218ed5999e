// Matching a key against the wanted members, and noting the value that follows it.

import { BACKSLASH, DOT, MINUS, QUOTE, SPACE, ZERO } from '../../sources/files/json/ascii';
import { Entry, Found, Member } from '../scan/protocol';
import { HAS_BYTE, classifyText } from './masks';
import { byteAt, memberPart, setEntry } from './memory';

/** Up to here, the digits and a power of ten are exact doubles, and so is their quotient rounded. */
const MAX_EXACT_DIGITS: usize = 15;

// Words as little-endian numbers.
const NULL: u32 = 0x6c6c756e;
const TRUE: u32 = 0x65757274;
const FALS: u32 = 0x736c6166;

export function skipSpace(at: usize, end: usize): usize {
  while (byteAt(at) <= u32(SPACE) && at < end) at++;
  return at;
}

export function trimSpace(start: usize, end: usize): usize {
  while (byteAt(end - 1) <= u32(SPACE) && end > start) end--;
  return end;
}

function areEqual(a: usize, b: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += 16) {
    const differences = ~i8x16.bitmask(i8x16.eq(v128.load(a + at), v128.load(b + at)));
    if (differences & ((1 << i32(min(length - at, 16))) - 1)) return false;
  }
  return true;
}

/** The member with this name among the siblings of `first`, which is tried first, or else 0. */
export function findMember(first: usize, name: usize, length: usize): usize {
  let member = first;
  do {
    const isSameLength = memberPart(member, Member.NameLength) === length;
    if (isSameLength && areEqual(memberPart(member, Member.Name), name, length)) return member;
    member = memberPart(member, Member.NextSibling);
  } while (member !== first);
  return 0;
}

/** Says whether it was a number that can be worked out exactly here. */
function noteNumber(entry: usize, start: usize, end: usize): bool {
  const isNegative = byteAt(start) === MINUS;
  const first = start + usize(isNegative);
  if (end - first > MAX_EXACT_DIGITS) return false;
  let digits: u64 = 0;
  let divisor: u64 = 0;
  for (let at = first; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit < 10) {
      digits = digits * 10 + digit;
      divisor *= 10;
    } else if (byteAt(at) === DOT) {
      divisor = 1;
    } else {
      return false;
    }
  }
  const size = divisor ? f64(i64(digits)) / f64(i64(divisor)) : f64(i64(digits));
  store<u32>(entry, Found.Number);
  store<f64>(entry, isNegative ? -size : size, Entry.End * 4);
  return true;
}

export function noteValue(entry: usize, from: usize, to: usize): void {
  const start = skipSpace(from, to);
  const end = trimSpace(start, to);
  const word = load<u32>(start);
  if (byteAt(start) === QUOTE) {
    const traits = classifyText(start + 1, end - 1, BACKSLASH);
    if (traits & HAS_BYTE) setEntry(entry, Found.Json, start, end);
    else setEntry(entry, traits ? Found.Utf8 : Found.Ascii, start + 1, end - 1);
  } else if (word === NULL) {
    store<u32>(entry, Found.Null);
  } else if (word === TRUE) {
    store<u32>(entry, Found.True);
  } else if (word === FALS) {
    store<u32>(entry, Found.False);
  } else if (!noteNumber(entry, start, end)) {
    setEntry(entry, Found.Json, start, end);
  }
}
