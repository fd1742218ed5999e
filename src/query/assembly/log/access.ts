// The common and combined formats of web servers, for a well-formed request:
// address - user [time] "method url HTTP/1.1" status bytes "referrer" "agent" suffix

import {
  BACKSLASH,
  CLOSE_ARRAY,
  MINUS,
  OPEN_ARRAY,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  ZERO,
  DOT,
  SLASH,
} from '../../../sources/files/json/ascii';
import { AccessField } from '../../scan/protocol';
import { noteValue } from '../json-values';
import { byteAt, ENTRY_BYTES } from '../memory';
import { DECLINED, findStop, isDigit, isLineEnd, noteText } from './bytes';
import { readPairs } from './logfmt';
import { EQUALS, UPPER_A } from './ascii';

const MAX_TIME_BYTES: usize = 40;
/** The length of ` HTTP/1.1`. */
const PROTOCOL_BYTES: usize = 9;
/** `HTTP` as a little-endian number. */
const HTTP: u32 = 0x50545448;

/** Where the last line's address begins. */
export let accessStart: usize = 0;

let record: usize = 0;
let wantedMembers: usize = 0;

function entryOf(field: AccessField): usize {
  const member = usize(load<u32>(wantedMembers + field * 4));
  return member ? record + member * ENTRY_BYTES : 0;
}

/** A field that is written as `-` is left out. */
function note(field: AccessField, start: usize, end: usize): void {
  const entry = inline.always(entryOf(field));
  if (!entry || (end - start === 1 && byteAt(start) === MINUS)) return;
  if (field === AccessField.Status || field === AccessField.Bytes) noteValue(entry, start, end);
  else noteText(entry, start, end);
}

/** The start of the word of ASCII that ends at `end`. */
function wordStart(lineStart: usize, end: usize): usize {
  while (end > lineStart && byteAt(end - 1) - u32(SPACE + 1) < 0x5e) end--;
  return end;
}

/** Reads backwards from the quote before the request. */
function readClient(lineStart: usize, quote: usize): bool {
  const timeEnd = quote - 2;
  if (quote < lineStart + 2 || byteAt(timeEnd) !== CLOSE_ARRAY || byteAt(quote - 1) !== SPACE) {
    return false;
  }
  let time = timeEnd;
  while (time > lineStart && byteAt(time - 1) !== OPEN_ARRAY && byteAt(time - 1) !== CLOSE_ARRAY) {
    time--;
  }
  if (time < lineStart + 2 || time === timeEnd || timeEnd - time > MAX_TIME_BYTES) return false;
  const userEnd = time - 2;
  if (byteAt(time - 1) !== OPEN_ARRAY || byteAt(userEnd) !== SPACE) return false;
  const user = wordStart(lineStart, userEnd);
  if (user === userEnd || user < lineStart + 4) return false;
  const addressEnd = user - 3;
  const hasDash =
    byteAt(addressEnd) === SPACE && byteAt(user - 2) === MINUS && byteAt(user - 1) === SPACE;
  accessStart = wordStart(lineStart, addressEnd);
  const startsWord = accessStart === lineStart || byteAt(accessStart - 1) === SPACE;
  note(AccessField.Time, time, timeEnd);
  note(AccessField.User, user, userEnd);
  note(AccessField.Address, accessStart, addressEnd);
  return hasDash && startsWord && accessStart < addressEnd;
}

/** The closing quote of a text without escapes. A brace could start JSON. */
function closerOf(start: usize): usize {
  const at = inline.always(findStop(start, BACKSLASH, OPEN_OBJECT));
  return byteAt(at) === QUOTE ? at : DECLINED;
}

/** Gives the address after the closing quote. */
function readRequest(start: usize): usize {
  const end = closerOf(start);
  let url = start;
  while (byteAt(url) - UPPER_A < 26) url++;
  const urlEnd = end - PROTOCOL_BYTES;
  if (end === DECLINED || url === start || byteAt(url++) !== SPACE || urlEnd <= url) {
    return DECLINED;
  }
  const hasProtocol = byteAt(urlEnd) === SPACE && load<u32>(urlEnd + 1) === HTTP;
  const hasVersion =
    byteAt(end - 4) === SLASH &&
    isDigit(byteAt(end - 3)) &&
    byteAt(end - 2) === DOT &&
    isDigit(byteAt(end - 1));
  if (!hasProtocol || !hasVersion) return DECLINED;
  note(AccessField.Request, start, end);
  note(AccessField.Method, start, url - 1);
  note(AccessField.Url, url, urlEnd);
  return end + 1;
}

/** Reads a space, and then `-` or a number without leading zeros. */
function readNumber(field: AccessField, space: usize): usize {
  const start = space + 1;
  if (byteAt(space) !== SPACE) return DECLINED;
  if (byteAt(start) === MINUS) return start + 1;
  let end = start;
  while (isDigit(byteAt(end))) end++;
  const hasLength = field === AccessField.Status ? end - start === 3 : end > start;
  if (!hasLength || (byteAt(start) === ZERO && end - start > 1)) return DECLINED;
  note(field, start, end);
  return end;
}

function readQuoted(field: AccessField, space: usize): usize {
  const end =
    byteAt(space) === SPACE && byteAt(space + 1) === QUOTE ? closerOf(space + 2) : DECLINED;
  if (end === DECLINED) return DECLINED;
  note(field, space + 2, end);
  return end + 1;
}

/** nginx's default format ends in one more text in quotes, and others add timings as pairs. */
function readSuffix(space: usize): usize {
  const start = space + 1;
  if (byteAt(space) !== SPACE || byteAt(start) <= u32(SPACE)) return DECLINED;
  let end = start;
  for (; byteAt(end) - u32(SPACE) < 0x5f && byteAt(end) !== OPEN_OBJECT; end++) {
    // A pair such as `status=` repeats a field. Such a line is left to the parser, which renames it.
    if (byteAt(end) === EQUALS) return readPairs(start, record, true);
  }
  const entry = entryOf(AccessField.Suffix);
  if (entry) noteText(entry, start, end);
  return byteAt(end - 1) === SPACE ? DECLINED : end;
}

/** `members` has the member for each `AccessField`. Gives where it stopped, or `DECLINED`. */
export function readAccessLine(
  lineStart: usize,
  quote: usize,
  entries: usize,
  members: usize,
): usize {
  record = entries;
  wantedMembers = members;
  let at = readClient(lineStart, quote) ? readRequest(quote + 1) : DECLINED;
  if (at !== DECLINED) at = readNumber(AccessField.Status, at);
  if (at !== DECLINED) at = readNumber(AccessField.Bytes, at);
  if (at !== DECLINED && byteAt(at) === SPACE && byteAt(at + 1) === QUOTE) {
    at = readQuoted(AccessField.Referrer, at);
    if (at !== DECLINED) at = readQuoted(AccessField.Agent, at);
  }
  return at === DECLINED || isLineEnd(at) ? at : readSuffix(at);
}
