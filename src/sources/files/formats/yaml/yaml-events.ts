// js-yaml's events for one piece of text. Their offsets let values be read exactly as written.
import type { Event } from 'js-yaml';
import { tooDeep } from '../../faults.js';
import { requireHeap, MIN_HEAP_CHECK_LENGTH } from '../../memory.js';
import { LimitError, MAX_RECURSIVE_DEPTH } from '../../limits.js';
import { ParseError } from '../format.js';
import { parseEvents, YAMLException } from './js-yaml.js';
import { bisect } from '#core/bisect.js';

/** The library counts a key and a scalar as levels too. */
const MAX_LIBRARY_DEPTH = MAX_RECURSIVE_DEPTH + 2;

/** About how much heap the events between two commas or line breaks take. */
const HEAP_PER_ENTRY_BYTES = 300;

/** YAML forbids these, but files have them: colour codes in a script, or text in the wrong encoding. */
const UNPRINTABLE = /[\x01-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]/g;

/** A line break before a closing bracket, unless that begins a block scalar. */
const BEFORE_CLOSER = /\n(?= *[\]}])(?<![|>][-+\d]{0,2}\s{1,80})/g;

const BAD_INDENT = 'deficient indentation';
const INNER_BLANKS = /(?<=\S)[ \t]+/g;

const OFFSETS = [
  'start',
  'valueStart',
  'valueEnd',
  'anchorStart',
  'anchorEnd',
  'tagStart',
  'tagEnd',
] as const;

function countEntries(text: string): number {
  let count = 0;
  for (const mark of '\n,') {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  }
  return count;
}

function parseStrictly(text: string): Event[] | ParseError {
  try {
    return parseEvents(text, { maxDepth: MAX_LIBRARY_DEPTH });
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason.includes('maxDepth')) throw new LimitError(tooDeep(MAX_RECURSIVE_DEPTH));
    const cause = error.reason.replace('end of the stream', 'end of the input');
    return new ParseError(cause, Math.min(text.length, error.mark?.position ?? 0));
  }
}

/**
 * Accepts a closing bracket in its key's column, as most parsers do. js-yaml wants it indented, so
 * this inserts a space before each such bracket, and maps the offsets back afterwards.
 */
function parseWithClosersIndented(text: string): Event[] | ParseError {
  const spaces: number[] = [];
  const result = parseStrictly(
    text.replace(BEFORE_CLOSER, (_break, at: number) => {
      spaces.push(at + 1 + spaces.length);
      return '\n ';
    }),
  );
  const spacesBefore = (offset: number) => bisect(0, spaces.length, (nth) => spaces[nth]! < offset);
  const original = (offset: number) => offset - spacesBefore(offset);
  if (result instanceof ParseError) return new ParseError(result.message, original(result.offset));
  for (const event of result as Partial<Record<(typeof OFFSETS)[number], number>>[]) {
    for (const name of OFFSETS) {
      if (event[name] !== undefined) event[name] = original(event[name]);
    }
  }
  return result;
}

export function eventsOf(piece: string): Event[] | ParseError {
  if (piece.length >= MIN_HEAP_CHECK_LENGTH) {
    requireHeap('YAML', 2 * piece.length + countEntries(piece) * HEAP_PER_ENTRY_BYTES);
  }
  // Only the structure is taken from this copy. Values are read from the document itself.
  let text = piece.replace(UNPRINTABLE, '~');
  let result = parseStrictly(text);
  // Between brackets, the library takes any tab on a line for indentation.
  if (result instanceof ParseError && result.message === BAD_INDENT && text.includes('\t')) {
    text = text.replace(INNER_BLANKS, (blanks) => ' '.repeat(blanks.length));
    result = parseStrictly(text);
  }
  const isAtCloser = result instanceof ParseError && /[\]}]/.test(text.charAt(result.offset));
  return isAtCloser ? parseWithClosersIndented(text) : result;
}
