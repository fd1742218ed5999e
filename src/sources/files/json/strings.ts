import { constants } from 'node:buffer';
import { InputError } from '#core/errors.js';
import { decodeText, wholeCharacters } from '../input/utf8.js';
import type { BlockCache } from './block-cache.js';

const CHUNK_BYTES = 2 ** 16;
const MAX_ESCAPE_LENGTH = 6;

function unescape(written: string): string {
  return written.includes('\\') ? (JSON.parse(`"${written}"`) as string) : written;
}

/** The text of the bytes from `start` to `end`, in pieces that split no character. */
export function* textPieces(
  cache: BlockCache,
  start: number,
  end: number,
  pieceBytes = CHUNK_BYTES,
): Generator<string> {
  for (let offset = start; offset < end;) {
    const slice = cache.slice(offset, Math.min(offset + pieceBytes, end));
    const piece = offset + slice.length < end ? wholeCharacters(slice) : slice;
    offset += piece.length;
    yield decodeText(piece);
  }
}

/** Where an escape begins that is cut off by the end of the text, or else the text's length. */
function cutEscapeStart(written: string): number {
  const last = written.lastIndexOf('\\');
  if (last < 0 || last <= written.length - MAX_ESCAPE_LENGTH) return written.length;
  let run = 1;
  while (written[last - run] === '\\') run++;
  const isCut = run % 2 === 1 && (written[last + 1] ?? 'u') === 'u';
  return isCut ? last : written.length;
}

/** Resolves the escapes in the pieces of a string literal. No piece ends inside a surrogate pair. */
export function* unescapedPieces(pieces: Iterable<string>): Generator<string> {
  let cutEscape = '';
  let highSurrogate = '';
  for (const piece of pieces) {
    const written = cutEscape + piece;
    const cut = cutEscapeStart(written);
    cutEscape = written.slice(cut);
    const text = highSurrogate + unescape(written.slice(0, cut));
    highSurrogate = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield text.slice(0, text.length - highSurrogate.length);
  }
  if (highSurrogate) yield highSurrogate;
}

/** Joins pieces until there are more than `limit` characters. */
export function joinPieces(pieces: Iterable<string>, limit: number): string {
  let text = '';
  for (const piece of pieces) {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
      throw new InputError('this string is longer than JavaScript allows: print or save it');
    }
    text += piece;
    if (text.length > limit) break;
  }
  return text;
}

/** The string whose literal lies between these offsets, or more than `limit` characters of it. */
export function readString(cache: BlockCache, start: number, end: number, limit = Infinity) {
  const pieceBytes = Math.min(CHUNK_BYTES, limit + 64);
  if (end - start <= pieceBytes) return unescape(cache.text(start, end));
  return joinPieces(unescapedPieces(textPieces(cache, start, end, pieceBytes)), limit);
}
