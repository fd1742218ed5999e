// Pairs such as `a=1 b="two"`, if they need none of the rules for odd lines.

import {
  BACKSLASH,
  COMMA,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
} from '../../../sources/files/json/ascii';
import { Entry, Found, Member } from '../../scan/protocol';
import { findMember } from '../json-values';
import { byteAt, ENTRY_BYTES, memberPart, setEntry } from '../memory';
import { DECLINED, equalTo, findStop, isLineEnd, noteText } from './bytes';
import { APOSTROPHE, OPEN_PARENTHESIS, EQUALS, LOWER_N, LOWER_R, LOWER_T } from './ascii';

export let pairCount = 0;

/** The end of a word of ASCII that has no quote, bracket or `stop`. */
function wordEnd(at: usize, stop: u32): usize {
  while (true) {
    const bytes = v128.load(at);
    // As signed numbers, the bytes above ASCII are below the space.
    const spaces = i8x16.le_s(bytes, i8x16.splat(i8(SPACE)));
    const openers = v128.or(
      inline.always(
        equalTo(v128.or(bytes, i8x16.splat(i8(OPEN_OBJECT ^ OPEN_ARRAY))), OPEN_OBJECT),
      ),
      inline.always(equalTo(bytes, OPEN_PARENTHESIS)),
    );
    const marks = v128.or(
      inline.always(equalTo(bytes, QUOTE)),
      inline.always(equalTo(bytes, stop)),
    );
    const stops = i8x16.bitmask(v128.or(v128.or(spaces, openers), marks));
    if (stops !== 0) return at + ctz(stops);
    at += 16;
  }
}

function isShortEscape(letter: u32): bool {
  if (letter === QUOTE || letter === BACKSLASH) return true;
  return letter === LOWER_N || letter === LOWER_T || letter === LOWER_R;
}

/** `entry` is 0 if the value is not wanted. */
function readQuoted(opener: usize, entry: usize): usize {
  let at = inline.always(findStop(opener + 1, BACKSLASH, OPEN_OBJECT));
  const isPlain = byteAt(at) === QUOTE;
  while (byteAt(at) === BACKSLASH && isShortEscape(byteAt(at + 1))) {
    at = findStop(at + 2, BACKSLASH, OPEN_OBJECT);
  }
  if (byteAt(at) !== QUOTE) return DECLINED;
  if (entry && isPlain) noteText(entry, opener + 1, at);
  else if (entry) setEntry(entry, Found.Json, opener, at + 1);
  return at + 1;
}

function readBare(start: usize, entry: usize): usize {
  const end = inline.always(wordEnd(start, SPACE));
  if (byteAt(start) === APOSTROPHE || byteAt(end - 1) === COMMA) return DECLINED;
  if (entry) setEntry(entry, Found.Ascii, start, end);
  return end;
}

/** Gives the end of the line, or `DECLINED`. */
export function readPairs(at: usize, record: usize, declinesRepeats: bool): usize {
  let likelyMember = memberPart(0, Member.FirstChild);
  for (pairCount = 0; !isLineEnd(at); pairCount++) {
    const nameEnd = inline.always(wordEnd(at, EQUALS));
    if (nameEnd === at || byteAt(nameEnd) !== EQUALS) return DECLINED;
    const member = inline.always(findMember(likelyMember, at, nameEnd - at));
    if (member) likelyMember = memberPart(member, Member.NextSibling);
    const entry = member ? record + member * ENTRY_BYTES : 0;
    if (declinesRepeats && entry && load<u32>(entry, Entry.Found * 4) !== Found.Nothing) {
      return DECLINED;
    }
    const value = nameEnd + 1;
    at = byteAt(value) === QUOTE ? readQuoted(value, entry) : inline.always(readBare(value, entry));
    if (at === DECLINED || (byteAt(at) !== SPACE && !isLineEnd(at))) return DECLINED;
    while (byteAt(at) === SPACE) at++;
  }
  return at;
}
