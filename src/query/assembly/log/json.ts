// JSON behind a prefix. The index has not checked it, so this checks it while it finds the members.

import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  DOT,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  ZERO,
} from '../../../sources/files/json/ascii';
import { Found, Member } from '../../scan/protocol';
import { findMember, noteValue } from '../json-values';
import { byteAt, clearEntries, ENTRY_BYTES, memberPart } from '../memory';
import { DECLINED, findStop, isDigit } from './bytes';
import {
  NINE,
  LOWER_A,
  LOWER_B,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  LOWER_U,
} from './ascii';

const MAX_DEPTH = 64;
/** In place of a member, for an object of which nothing is wanted. */
const UNWANTED: usize = usize.MAX_VALUE;

// Words as little-endian numbers.
const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const FALS: u32 = 0x736c6166;

// Each function gives the address after what it read, or `DECLINED`.

function skipSpaces(at: usize): usize {
  while (byteAt(at) === SPACE) at++;
  return at;
}

function skipEscape(at: usize): usize {
  const letter = byteAt(at + 1);
  if (letter === LOWER_U) {
    for (let digit = at + 2; digit < at + 6; digit++) {
      if (!isDigit(byteAt(digit)) && (byteAt(digit) | 0x20) - LOWER_A >= 6) return DECLINED;
    }
    return at + 6;
  }
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return at + 2;
  if (letter === LOWER_N || letter === LOWER_T || letter === LOWER_R) return at + 2;
  return letter === LOWER_B || letter === LOWER_F ? at + 2 : DECLINED;
}

/** `at` is past the opening quote. */
function skipString(at: usize): usize {
  while (at !== DECLINED) {
    at = inline.always(findStop(at, BACKSLASH, BACKSLASH));
    if (byteAt(at) === QUOTE) return at + 1;
    at = byteAt(at) === BACKSLASH ? skipEscape(at) : DECLINED;
  }
  return DECLINED;
}

function skipDigits(at: usize): usize {
  if (!isDigit(byteAt(at))) return DECLINED;
  while (isDigit(byteAt(at))) at++;
  return at;
}

function skipNumber(at: usize): usize {
  if (byteAt(at) === MINUS) at++;
  at = byteAt(at) === ZERO ? at + 1 : inline.always(skipDigits(at));
  if (at !== DECLINED && byteAt(at) === DOT) at = skipDigits(at + 1);
  if (at === DECLINED || (byteAt(at) | 0x20) !== LOWER_E) return at;
  const sign = byteAt(at + 1);
  return skipDigits(sign === PLUS || sign === MINUS ? at + 2 : at + 1);
}

function skipArray(start: usize, depth: i32): usize {
  if (depth > MAX_DEPTH) return DECLINED;
  let at = skipSpaces(start + 1);
  if (byteAt(at) === CLOSE_ARRAY) return at + 1;
  while (true) {
    at = skipValue(at, depth + 1);
    if (at === DECLINED) return DECLINED;
    at = skipSpaces(at);
    if (byteAt(at) !== COMMA) break;
    at = skipSpaces(at + 1);
  }
  return byteAt(at) === CLOSE_ARRAY ? at + 1 : DECLINED;
}

function skipValue(at: usize, depth: i32): usize {
  const byte = byteAt(at);
  if (byte === QUOTE) return inline.always(skipString(at + 1));
  if (byte <= NINE) return inline.always(skipNumber(at));
  if (byte === OPEN_OBJECT) return readObject(at, 0, UNWANTED, depth);
  if (byte === OPEN_ARRAY) return skipArray(at, depth);
  const word = load<u32>(at);
  if (word === TRUE || word === NULL) return at + 4;
  return word === FALS && byteAt(at + 4) === LOWER_E ? at + 5 : DECLINED;
}

function readMember(at: usize, record: usize, member: usize, depth: i32): usize {
  const entry = record + member * ENTRY_BYTES;
  // An earlier value of a repeated key may have filled them.
  clearEntries(entry + ENTRY_BYTES, record + memberPart(member, Member.End) * ENTRY_BYTES);
  if (byteAt(at) === OPEN_OBJECT && memberPart(member, Member.FirstChild)) {
    store<u32>(entry, Found.Members);
    return readObject(at, record, member, depth);
  }
  const end = skipValue(at, depth);
  if (end !== DECLINED) noteValue(entry, at, end);
  return end;
}

/** Fills the entries at `record` with the wanted children of `parent`. */
export function readObject(start: usize, record: usize, parent: usize, depth: i32): usize {
  if (depth > MAX_DEPTH) return DECLINED;
  let likelyMember = parent === UNWANTED ? 0 : memberPart(parent, Member.FirstChild);
  let at = inline.always(skipSpaces(start + 1));
  if (byteAt(at) === CLOSE_OBJECT) return at + 1;
  while (byteAt(at) === QUOTE) {
    const name = at + 1;
    // A key with an escape could spell a wanted name.
    const nameEnd = inline.always(findStop(name, BACKSLASH, BACKSLASH));
    if (byteAt(nameEnd) !== QUOTE || byteAt(nameEnd + 1) !== COLON) return DECLINED;
    at = inline.always(skipSpaces(nameEnd + 2));
    const member = likelyMember ? inline.always(findMember(likelyMember, name, nameEnd - name)) : 0;
    if (member) likelyMember = memberPart(member, Member.NextSibling);
    at = member
      ? readMember(at, record, member, depth + 1)
      : inline.always(skipValue(at, depth + 1));
    if (at === DECLINED) return DECLINED;
    at = inline.always(skipSpaces(at));
    if (byteAt(at) === CLOSE_OBJECT) return at + 1;
    if (byteAt(at) !== COMMA) return DECLINED;
    at = inline.always(skipSpaces(at + 1));
  }
  return DECLINED;
}
