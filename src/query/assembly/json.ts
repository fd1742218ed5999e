// Finds where each JSON record ends, and the wanted members inside it.

import {
  BACKSLASH,
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  LINE_FEED,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  RETURN,
  SLASH,
  SPACE,
  TAB,
} from '../../sources/files/json/ascii';
import { Found, Member } from '../scan/protocol';
import { findMember, noteValue, skipSpace, trimSpace } from './json-values';
import { betweenQuotes, carryOf, HAS_BYTE, joinMasks, maskOf, classifyText } from './masks';
import {
  byteAt,
  clearEntries,
  entries,
  ENTRY_BYTES,
  memberPart,
  recordBytes,
  setEntry,
  stopAt,
} from './memory';

/** With this bit set, `[` and `]` are `{` and `}`, and the other punctuation is as it was. */
const BRACE_BIT = 0x20;

function punctuationAmong(bytes: v128): v128 {
  // Each of these has low bits of its own, by which the table gives the byte to compare with.
  const table = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x3a, 0x7b, 0x2c, 0x7d, 0, 0x2f);
  const expected = i8x16.swizzle(table, v128.and(bytes, i8x16.splat(15)));
  return i8x16.eq(v128.or(bytes, i8x16.splat(i8(BRACE_BIT))), expected);
}

/**
 * Scans the array or object at `start` into the entries at `record`. Gives the address after it,
 * or 0 at a comment. With `wantsTopFields`, a key that is not wanted has the record parsed whole.
 */
function scanContainer(start: usize, end: usize, record: usize, wantsTopFields: bool): usize {
  const isObject = byteAt(start) === OPEN_OBJECT;
  let isWhole = !isObject || memberPart(0, Member.FirstChild) === 0;
  let depth = 0;
  /** The innermost wanted object that the scan is in, and the depth of its members. */
  let parent: usize = 0;
  let parentDepth = isWhole ? -1 : 1;
  let likelyMember = memberPart(0, Member.FirstChild);
  /** The wanted member whose value is being passed over. */
  let member: usize = 0;
  let tokenStart = start + 1;
  let inString: u64 = 0;
  let escapesFirst: u64 = 0;

  for (let block = start; block < end; block += 64) {
    const a = v128.load(block);
    const b = v128.load(block, 16);
    const c = v128.load(block, 32);
    const d = v128.load(block, 48);
    const allBackslashes = inline.always(maskOf(i8x16.splat(i8(BACKSLASH)), a, b, c, d));
    let escaped = escapesFirst;
    escapesFirst = 0;
    for (let backslashes = allBackslashes & ~escaped; backslashes;) {
      const first = backslashes & -backslashes;
      escaped |= first << 1;
      escapesFirst = first >> 63;
      backslashes &= ~(first | (first << 1));
    }
    const quotes = inline.always(maskOf(i8x16.splat(i8(QUOTE)), a, b, c, d)) & ~escaped;
    const strings = betweenQuotes(quotes) ^ inString;
    inString = carryOf(strings);
    const punctuation = inline.always(
      joinMasks(punctuationAmong(a), punctuationAmong(b), punctuationAmong(c), punctuationAmong(d)),
    );

    for (let marks = punctuation & ~strings; marks; marks &= marks - 1) {
      const at = block + usize(ctz(marks));
      const byte = byteAt(at);
      if (byte === COLON) {
        if (depth !== parentDepth) continue;
        const name = skipSpace(tokenStart, at) + 1;
        const nameEnd = max(name, trimSpace(name, at) - 1);
        member = inline.always(findMember(likelyMember, name, nameEnd - name));
        tokenStart = at + 1;
        if (member) {
          likelyMember = memberPart(member, Member.NextSibling);
          // An earlier value of a repeated key may have filled them.
          const descendants = record + (member + 1) * ENTRY_BYTES;
          clearEntries(descendants, record + memberPart(member, Member.End) * ENTRY_BYTES);
        } else if (
          wantsTopFields ||
          inline.always(classifyText(name, nameEnd, BACKSLASH)) & HAS_BYTE
        ) {
          isWhole = true;
        }
      } else if (byte === COMMA) {
        if (depth !== parentDepth) continue;
        if (member) noteValue(record + member * ENTRY_BYTES, tokenStart, at);
        member = 0;
        tokenStart = at + 1;
      } else if ((byte | BRACE_BIT) === OPEN_OBJECT) {
        const isWanted = member !== 0 && depth === parentDepth && byte === OPEN_OBJECT;
        if (isWanted && memberPart(member, Member.FirstChild)) {
          store<u32>(record + member * ENTRY_BYTES, Found.Members);
          parent = member;
          parentDepth++;
          likelyMember = memberPart(parent, Member.FirstChild);
          member = 0;
          tokenStart = at + 1;
        }
        depth++;
      } else if ((byte | BRACE_BIT) === CLOSE_OBJECT) {
        if (depth === parentDepth) {
          if (member) noteValue(record + member * ENTRY_BYTES, tokenStart, at);
          member = 0;
          likelyMember = memberPart(parent, Member.NextSibling);
          parent = memberPart(parent, Member.Parent);
          parentDepth--;
        }
        depth--;
        if (depth > 0) continue;
        setEntry(record, isWhole ? Found.Json : Found.Members, start, at + 1);
        return at < end ? at + 1 : 0;
      } else {
        return 0;
      }
    }
  }
  return 0;
}

function skipString(at: usize, end: usize): usize {
  for (at++; at < end; at++) {
    if (byteAt(at) === QUOTE) return at + 1;
    if (byteAt(at) === BACKSLASH) at++;
  }
  return 0;
}

function isWordByte(byte: u32): bool {
  if (byte <= u32(SPACE) || byte === COMMA || byte === SLASH || byte === QUOTE) return false;
  return byte !== CLOSE_ARRAY && byte !== OPEN_ARRAY && byte !== OPEN_OBJECT;
}

function scanScalar(start: usize, end: usize, record: usize): usize {
  let at = start;
  if (byteAt(start) === QUOTE) at = skipString(start, end);
  else while (at < end && isWordByte(byteAt(at))) at++;
  setEntry(record, Found.Json, start, at);
  return at > start ? at : 0;
}

/** Scans up to `most` records, and gives their number. It stops early at one that has a comment. */
export function scanJson(at: usize, end: usize, most: i32, wantsTopFields: bool): i32 {
  let count = 0;
  for (let record = entries; count < most; record += recordBytes) {
    while (at < end && (byteAt(at) <= u32(SPACE) || byteAt(at) === COMMA)) at++;
    if (at === end) break;
    clearEntries(record, record + recordBytes);
    const isContainer = (byteAt(at) | BRACE_BIT) === OPEN_OBJECT;
    const next = isContainer
      ? scanContainer(at, end, record, wantsTopFields)
      : scanScalar(at, end, record);
    if (next === 0) break;
    at = next;
    count++;
  }
  stopAt(at);
  return count;
}

/** Takes the next line that is not blank as one record, which is a string. */
export function scanLine(at: usize, end: usize): void {
  let start = at;
  for (; at < end && byteAt(at) <= u32(SPACE); at++) {
    const byte = byteAt(at);
    if (byte === LINE_FEED) start = at + 1;
    else if (byte !== SPACE && byte !== RETURN && byte !== TAB) break;
  }
  while (at < end && byteAt(at) !== LINE_FEED) at++;
  stopAt(at);
  setEntry(entries, Found.Utf8, start, byteAt(at - 1) === RETURN ? at - 1 : at);
}
