// TOML's strings, numbers and times. None of them passes through a double or a Date.
import { jsonSpelling } from '../../numbers.js';
import type { Cursor } from '../cursor.js';
import { ParseError } from '../format.js';

const BASIC_RUN = /[^"\\\0-\x08\n-\x1f\x7f]*/y;
const LITERAL_RUN = /[^'\0-\x08\n-\x1f\x7f]*/y;
const CODE_ESCAPE = /\\(?:x([\da-fA-F]{2})|u([\da-fA-F]{4})|U([\da-fA-F]{8}))/y;
const FOLDED_BREAK = /\\[ \t]*\n[ \t\n]*/y;
const ESCAPES = new Map(
  Object.entries({ b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', e: '\x1b', '"': '"', '\\': '\\' }),
);

/** A candidate for a number, boolean or time. A space may separate a date and a time. */
const WORD = /\d{4}-\d\d-\d\d \d\d:[\w:.+-]*|[\w:.+-]+/y;
const DECIMAL = /^[+-]?(?:0|[1-9](?:_?\d)*)(?:\.\d(?:_?\d)*)?(?:[eE][+-]?\d(?:_?\d)*)?$/;
const PREFIXED = /^0(?:x[\da-fA-F](?:_?[\da-fA-F])*|o[0-7](?:_?[0-7])*|b[01](?:_?[01])*)$/;
const DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](.+?)(?:[Zz]|[+-](\d\d:\d\d))?)?$/;
const TIME = /^(?:[01]\d|2[0-3]):[0-5]\d(?::(?:[0-5]\d|60)(?:\.\d+)?)?$/;

function readEscape(cursor: Cursor): string {
  const start = cursor.offset;
  const simple = ESCAPES.get(cursor.text.charAt(start + 1));
  if (simple !== undefined) {
    cursor.offset += 2;
    return simple;
  }
  const [, ...codes] = cursor.match(CODE_ESCAPE) ?? [];
  const code = parseInt(codes.join(''), 16);
  const isCharacter = code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
  if (!isCharacter) throw new ParseError('invalid escape sequence', start);
  return String.fromCodePoint(code);
}

/** Reads the string that starts at the cursor. A key's may not span lines. */
export function readString(cursor: Cursor, isKey = false): string {
  const start = cursor.offset;
  const quote = cursor.next;
  const isMultiline = !isKey && cursor.text.startsWith(quote.repeat(3), start);
  cursor.offset += isMultiline ? 3 : 1;
  if (isMultiline) cursor.skip('\n');
  let content = '';
  for (;;) {
    content += cursor.match(quote === '"' ? BASIC_RUN : LITERAL_RUN)![0];
    const { next } = cursor;
    if (next === quote) {
      // Up to two quotes may precede the three that close the string.
      const quotes = cursor.match(isMultiline ? /"{1,5}|'{1,5}/y : /./y)![0];
      if (!isMultiline || quotes.length >= 3) return content + quotes.slice(3);
      content += quotes;
    } else if (next === '\\') {
      const isFolded = isMultiline && cursor.skip(FOLDED_BREAK);
      if (!isFolded) content += readEscape(cursor);
    } else if (next === '\n' && isMultiline) {
      content += next;
      cursor.offset++;
    } else if (next === '' || next === '\n') {
      throw new ParseError('this string is never closed', start);
    } else {
      throw new ParseError('a control character must be escaped', cursor.offset);
    }
  }
}

function daysIn(year: number, month: number): number {
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return [31, isLeapYear ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
}

function isDateOrTime(word: string): boolean {
  const [, year, month, day, time = '00:00', zone = '00:00'] = DATE.exec(word) ?? [];
  if (day === undefined) return TIME.test(word);
  const isDay = Number(day) >= 1 && Number(day) <= daysIn(Number(year), Number(month));
  return isDay && TIME.test(time) && TIME.test(zone);
}

/** Reads a number, a boolean, a date or a time, as JSON. */
export function readWord(cursor: Cursor): string {
  const start = cursor.offset;
  const [word] = cursor.match(WORD) ?? [];
  if (word === undefined) throw cursor.unexpected('a value');
  if (word === 'true' || word === 'false') return word;
  // An integer has no negative zero.
  if (word === '-0') return '0';
  if (DECIMAL.test(word)) return jsonSpelling(word.replaceAll('_', ''))!;
  if (PREFIXED.test(word)) return BigInt(word.replaceAll('_', '')).toString();
  if (/^[+-]?inf$/.test(word)) return word.startsWith('-') ? '-Infinity' : 'Infinity';
  if (/^[+-]?nan$/.test(word)) return 'NaN';
  if (isDateOrTime(word)) return `"${word}"`;
  if (/^\d+(?:-\d+-|:)/.test(word)) throw new ParseError('there is no such date or time', start);
  if (/^[+-]?[\d.]/.test(word)) throw new ParseError('invalid number', start);
  throw new ParseError('expected a value: a string needs quotes', start);
}
