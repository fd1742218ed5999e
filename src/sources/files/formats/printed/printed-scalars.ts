import { jsonSpelling } from '../../numbers.js';
import type { Cursor } from '../cursor.js';
import { ParseError } from '../format.js';
import { stringValue, type Value } from '../value-tree.js';

const STRING_RUNS: Record<string, RegExp> = {
  "'": /[^'\\\n]*/y,
  '"': /[^"\\\n]*/y,
  '`': /[^`\\\n]*/y,
};
const ESCAPE =
  /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{([\da-fA-F]{1,5})\}|U(000[\da-fA-F]{5})|(.))/y;
const ESCAPED = new Map(
  Object.entries({ n: '\n', t: '\t', r: '\r', b: '\b', f: '\f', v: '\v', '0': '\0' }),
);
/** `util.inspect` joins the lines of a string with `+`, and Python's `pprint` with nothing. */
const NEXT_PART = / \+\n *(?=["'`])/y;
const NEXT_PYTHON_PART = /\n +(?='|"[^"\n]*')/y;
const NEXT_BYTES_PART = /\n +b(?=['"])/y;
const CUT = /\.\.\. \d+ more characters?/y;

const DATE = /(?:\d{4}|[+-]\d{6})-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?Z|Invalid Date/y;
/** No printer writes `007`. */
const NUMBER =
  /(-?\d[\d_]*)n\b|-?(?!0\d)(?:\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:[eE][+-]?\d+)?(?![\w.]|[+-]\d)/y;
const KEYWORD = /-?[a-zA-Z]+\b(?![.(]| [{[(])/y;
const REGEXP = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\]){1,4096}\/[dgimsuvy]*/y;
const COMPLEX = /-?[\d.][\d.e+-]*j\b/y;
const BOXED_STRING = /\[String: (?=['"`])/y;
const SYMBOL = /Symbol\((?:[^()\n]|\([^()\n]*\)){0,4096}\)/y;

const KEYWORDS = new Map<string, Value>(
  Object.entries({
    true: { kind: 'boolean', text: 'true' },
    True: { kind: 'boolean', text: 'true' },
    false: { kind: 'boolean', text: 'false' },
    False: { kind: 'boolean', text: 'false' },
    null: { kind: 'null', text: 'null' },
    None: { kind: 'null', text: 'null' },
    undefined: { kind: 'undefined', text: 'undefined' },
    NaN: { kind: 'number', text: 'NaN' },
    nan: { kind: 'number', text: 'NaN' },
    Infinity: { kind: 'number', text: 'Infinity' },
    inf: { kind: 'number', text: 'Infinity' },
    '-Infinity': { kind: 'number', text: '-Infinity' },
    '-inf': { kind: 'number', text: '-Infinity' },
  } as const),
);

/** A value that cannot be rebuilt, such as `[Function: f]`. As data it is its printed text. */
export function opaqueValue(text: string): Value {
  return { kind: 'string', text, label: text };
}

export function isQuote(character: string): boolean {
  return Object.hasOwn(STRING_RUNS, character);
}

function readQuoted(cursor: Cursor): string {
  const start = cursor.offset;
  const quote = cursor.next;
  let content = '';
  cursor.offset++;
  for (;;) {
    content += cursor.match(STRING_RUNS[quote]!)![0];
    if (cursor.skip(quote)) return content;
    const escape = cursor.match(ESCAPE);
    if (!escape) throw new ParseError('this string is never closed', start);
    const letter = escape[5];
    if (letter === undefined) {
      content += String.fromCodePoint(parseInt(escape.slice(1).join(''), 16));
    } else content += ESCAPED.get(letter) ?? letter;
  }
}

export function readString(cursor: Cursor, isInContainer: boolean): Value {
  let text = readQuoted(cursor);
  while (cursor.skip(NEXT_PART) || (isInContainer && cursor.skip(NEXT_PYTHON_PART))) {
    text += readQuoted(cursor);
  }
  // `... 3 more characters` stays in the text, so a truncated string is not mistaken for whole.
  return stringValue(text + (cursor.match(CUT)?.[0] ?? ''));
}

/** Python's `b'…'`, with the cursor at its first quote. */
export function readBytes(cursor: Cursor, isInContainer: boolean): Value {
  const start = cursor.offset - 1;
  let text = readQuoted(cursor);
  while (isInContainer && cursor.skip(NEXT_BYTES_PART)) text += readQuoted(cursor);
  const label = cursor.text.slice(start, cursor.offset).replace(/\n +/g, ' ');
  return { kind: 'string', text, label };
}

function readNumber(cursor: Cursor): Value | undefined {
  const [written, bigint] = cursor.match(NUMBER) ?? [];
  if (written === undefined) return undefined;
  const text = jsonSpelling((bigint ?? written).replaceAll('_', ''))!;
  return { kind: bigint === undefined ? 'number' : 'bigint', text };
}

function readKeyword(cursor: Cursor): Value | undefined {
  const start = cursor.offset;
  const value = KEYWORDS.get(cursor.match(KEYWORD)?.[0] ?? '');
  if (!value) cursor.offset = start;
  return value;
}

/** Reads a date, a number, a keyword, a regular expression or the like, if one is at the cursor. */
export function readWord(cursor: Cursor): Value | undefined {
  const [date] = cursor.match(DATE) ?? [];
  if (date !== undefined) return { kind: 'date', text: date };
  const value = readNumber(cursor) ?? readKeyword(cursor);
  if (value) return value;
  const [regExp] = cursor.match(REGEXP) ?? [];
  if (regExp !== undefined) return { kind: 'regexp', text: regExp };
  const [other] = cursor.match(SYMBOL) ?? cursor.match(COMPLEX) ?? [];
  return other === undefined ? undefined : opaqueValue(other);
}

/** Reads from a bracket to the one that matches it, on the same line. */
export function readBracketed(cursor: Cursor, closer: string): string {
  const { text, offset: start } = cursor;
  let depth = 0;
  if (cursor.skip(BOXED_STRING)) {
    readQuoted(cursor);
    depth = 1;
  }
  for (; cursor.next !== '' && cursor.next !== '\n'; cursor.offset++) {
    if (cursor.next === text[start]) depth++;
    else if (cursor.next === closer) depth--;
    if (depth === 0) return text.slice(start, ++cursor.offset);
  }
  throw cursor.unexpected(`'${closer}'`);
}
