// Converts JSON5 to JSON token by token, because the json5 library's result loses key order,
// duplicate keys and digits. The library still validates each token that is not obviously valid.
import { messageOf } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { MAX_DEPTH } from '#core/tree/nodes.js';
import { offsetInText, tooDeep } from '../faults.js';
import { LimitError } from '../limits.js';
import { jsonSpelling } from '../numbers.js';
import { ParseError, Pacer, type Parsing } from './format.js';
import { convertWith, type JsonWriter } from './json-writer.js';

// A comment or space, a string, a punctuator, or a word. Unclosed ones do not match.
const TOKEN =
  /(\s+|\/\/.*|\/\*[^]*?\*\/)|("[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*')|([{}[\]:,])|[^\s{}[\]:,"'/]+/gy;
const PLAIN_WORD = /^(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?)$/;

type Expected = 'value' | 'key' | 'colon' | 'comma' | 'end';

/** Parses a fragment that starts at `start` of the document. */
function parseFragment(fragment: string, start: number): unknown {
  try {
    return library('json5').parse(fragment);
  } catch (error) {
    const { lineNumber = 1, columnNumber = 1 } = error as Record<string, number | undefined>;
    // The library reports an error at a line break as column 0 of the next line.
    const offset = offsetInText(fragment, lineNumber, columnNumber) - Number(columnNumber === 0);
    throw new ParseError(messageOf(error).replace(/^JSON5: | at \d+:\d+$/g, ''), start + offset);
  }
}

function stringAsJson(literal: string, start: number): string {
  if (!/[\\\r\n]/.test(literal)) return JSON.stringify(literal.slice(1, -1));
  // The library would print a warning about U+2028 and U+2029 in the middle of the screen.
  const escaped = literal.replace(/\\[^\u2028\u2029]|\\?[\u2028\u2029]/g, (found) =>
    found.length === 1 ? `\\u${found.charCodeAt(0).toString(16)}` : found,
  );
  return JSON.stringify(parseFragment(escaped, start));
}

function wordAsJson(word: string, start: number): string {
  if (PLAIN_WORD.test(word)) return word;
  parseFragment(word, start);
  return jsonSpelling(word) ?? word.replace(/^\+|^-(?=NaN)/, '');
}

function nameAsJson(name: string, start: number): string {
  if (!/^[a-z_$][\w$]*$/i.test(name)) parseFragment(`{${name}:0}`, start - 1);
  return `"${name}"`;
}

function unexpected(text: string, offset: number): ParseError {
  const [character] = text.slice(offset, offset + 2);
  return new ParseError(
    character ? `invalid character '${character}'` : 'invalid end of input',
    offset,
  );
}

function* writeJson(text: string, writer: JsonWriter): Parsing<void> {
  const closers: string[] = [];
  const member = (): Expected => (closers.at(-1) === '}' ? 'key' : 'value');
  const afterValue = (): Expected => (closers.length > 0 ? 'comma' : 'end');
  let expected: Expected = 'value';
  let previous = '';
  let end = 0;
  const pacer = new Pacer();
  for (const { 0: token, 1: gap, 2: literal, 3: punctuator, index } of text.matchAll(TOKEN)) {
    end = index + token.length;
    if (gap) continue;
    let json = token;
    if (!punctuator && expected === 'key') {
      json = (literal ? stringAsJson : nameAsJson)(token, index);
      expected = 'colon';
    } else if (!punctuator && expected === 'value') {
      json = (literal ? stringAsJson : wordAsJson)(token, index);
      expected = afterValue();
    } else if ((token === '{' || token === '[') && expected === 'value') {
      closers.push(token === '{' ? '}' : ']');
      if (closers.length > MAX_DEPTH) throw new LimitError(tooDeep(MAX_DEPTH));
      expected = member();
    } else if (token === closers.at(-1) && expected !== 'colon' && previous !== ':') {
      closers.pop();
      expected = afterValue();
    } else if (token === ':' && expected === 'colon') {
      expected = 'value';
    } else if (token === ',' && expected === 'comma') {
      expected = member();
    } else {
      throw unexpected(text, index);
    }
    writer.write(json);
    previous = token;
    if (pacer.isDue(end)) yield end;
  }
  if (/^(?:["']|\/\*)/.test(text.slice(end, end + 2))) {
    throw new ParseError(`this ${text[end] === '/' ? 'comment' : 'string'} is never closed`, end);
  }
  if (end < text.length || expected !== 'end') throw unexpected(text, end);
}

export const convertJson5 = (text: string) => convertWith(writeJson, text);
