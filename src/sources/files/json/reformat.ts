import { escapeText } from '#core/text/escape.js';
import { decodeText, wholeCharacters } from '../input/utf8.js';
import { BACKSLASH, COLON, COMMA, LINE_FEED, QUOTE, SLASH, SPACE, STAR } from './ascii.js';
import type { BlockCache } from './block-cache.js';
import { isCloser, isOpener } from './skipper.js';

const PIECE_LENGTH = 2 ** 16;

enum Within {
  Structure,
  String,
  Escape,
  CommentStart,
  LineComment,
  BlockComment,
  BlockCommentStar,
}

/** Escapes characters that are valid in a JSON string, but that a terminal would act on. */
export function escapeUnsafe(json: string): string {
  return json.replace(/[^\n -~]+/g, escapeText);
}

function afterCommentByte(within: Within, byte: number): Within {
  if (within === Within.CommentStart) {
    return byte === SLASH ? Within.LineComment : Within.BlockComment;
  }
  if (within === Within.LineComment) return byte === LINE_FEED ? Within.Structure : within;
  if (within === Within.BlockCommentStar && byte === SLASH) return Within.Structure;
  return byte === STAR ? Within.BlockCommentStar : Within.BlockComment;
}

// Shared, since a piece is filled and decoded without a pause.
let output: Buffer = Buffer.alloc(0);

/** Re-indents valid JSON. Tokens are copied as written; comments and trailing commas go. */
class Reformatter {
  #within = Within.Structure;
  /** An opening bracket or comma whose line break waits for the next token, or else 0. */
  #pending = 0;
  readonly #indent: number;
  #depth: number;

  constructor(indent: number, depth: number) {
    this.#indent = indent;
    this.#depth = depth;
  }

  /** Returns one piece of output, and the number of bytes that went into it. */
  next(input: Buffer): [string, number] {
    const room = 2 * PIECE_LENGTH + this.#indent * (this.#depth + input.length);
    if (output.length < room) output = Buffer.allocUnsafe(2 * room);
    const target = output;
    let within = this.#within;
    let length = 0;
    let at = 0;
    // A piece may end only outside a string, or where the input does: on a whole character.
    while (at < input.length && (length < PIECE_LENGTH || within !== Within.Structure)) {
      const byte = input[at++]!;
      if (within === Within.String) {
        target[length++] = byte;
        if (byte === QUOTE) within = Within.Structure;
        else if (byte === BACKSLASH) within = Within.Escape;
      } else if (within === Within.Structure) {
        if (byte === SLASH) within = Within.CommentStart;
        else if (byte > SPACE) length = this.#write(byte, target, length);
        if (byte === QUOTE) within = Within.String;
      } else if (within === Within.Escape) {
        target[length++] = byte;
        within = Within.String;
      } else {
        within = afterCommentByte(within, byte);
      }
    }
    this.#within = within;
    return [escapeUnsafe(decodeText(target, 0, length)), at];
  }

  #write(byte: number, target: Buffer, length: number): number {
    const pending = this.#pending;
    this.#pending = byte === COMMA || isOpener(byte) ? byte : 0;
    if (byte === COMMA) return length;
    if (isCloser(byte)) {
      this.#depth--;
      if (!isOpener(pending)) length = this.#breakLine(target, length);
    } else if (pending !== 0) {
      if (pending === COMMA) target[length++] = COMMA;
      length = this.#breakLine(target, length);
    }
    target[length++] = byte;
    if (isOpener(byte)) this.#depth++;
    else if (byte === COLON && this.#indent > 0) target[length++] = SPACE;
    return length;
  }

  #breakLine(target: Buffer, length: number): number {
    if (this.#indent === 0) return length;
    target[length++] = LINE_FEED;
    const end = length + this.#indent * this.#depth;
    while (length < end) target[length++] = SPACE;
    return length;
  }
}

/** The JSON between two offsets, indented for a nesting of `depth` levels. */
export function* reformat(
  cache: BlockCache,
  start: number,
  end: number,
  indent: number,
  depth: number,
): Generator<string> {
  const reformatter = new Reformatter(indent, depth);
  for (let offset = start; offset < end;) {
    const input = cache.slice(offset, Math.min(end, offset + PIECE_LENGTH / 2));
    const [piece, used] = reformatter.next(wholeCharacters(input));
    offset += used;
    yield piece;
  }
}

/** An array of `count` items. `piecesAt` returns an item's JSON, indented by one level. */
export function* arrayJson(
  count: number,
  indent: number,
  piecesAt: (index: number) => Iterable<string>,
): Generator<string> {
  const lineBreak = indent > 0 ? '\n' : '';
  let pending = '[';
  for (let index = 0; index < count; index++) {
    pending += (index > 0 ? ',' : '') + lineBreak + ' '.repeat(indent);
    for (const piece of piecesAt(index)) {
      pending += piece;
      if (pending.length < PIECE_LENGTH) continue;
      yield pending;
      pending = '';
    }
  }
  yield `${pending}${count > 0 ? lineBreak : ''}]`;
}
