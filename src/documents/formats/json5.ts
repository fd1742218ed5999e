import { messageOf } from '../../support/errors.js';
import { library } from '../../support/libraries.js';
import { describeFaultInText, offsetInText } from '../faults.js';
import { jsonSpelling } from '../numbers.js';
import type { Converted } from './format.js';
import { JsonWriter } from './json-writer.js';

// A comment or space, a string, a punctuator, or a word. A cut-off comment or string is none.
const TOKEN =
  /(\s+|\/\/.*|\/\*[^]*?\*\/)|("[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*')|([{}[\]:,])|[^\s{}[\]:,"'/]+/gy;

function parse(text: string): unknown {
  // The parser would print a warning about these, in the middle of the screen.
  return library('json5').parse(text.replace(/[\u2028\u2029]/g, ' '));
}

export function isJson5(text: string): boolean {
  return findFault(text) === undefined;
}

function findFault(text: string): { offset: number; cause: string } | undefined {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    const { lineNumber = 1, columnNumber = 1 } = error as Record<string, number | undefined>;
    // A line break that is at fault is reported as column 0 of the next line.
    const offset = offsetInText(text, lineNumber, columnNumber) - Number(columnNumber === 0);
    return { offset, cause: messageOf(error).replace(/^JSON5: | at \d+:\d+$/g, '') };
  }
}

function stringAsJson(literal: string): string {
  if (!literal.includes('\\')) return JSON.stringify(literal.slice(1, -1));
  const escaped = literal.replace(/\\[^\u2028\u2029]|\\?[\u2028\u2029]/g, (found) =>
    found.length === 1 ? `\\u${found.charCodeAt(0).toString(16)}` : found,
  );
  return JSON.stringify(library('json5').parse(escaped));
}

function wordAsJson(word: string): string {
  return jsonSpelling(word) ?? word.replace(/^\+|^-(?=NaN)/, '');
}

/**
 * The library checks the text, but its result has lost key order, duplicate keys and digits.
 * So the tokens that it accepted are respelled one by one.
 */
export function convertJson5(text: string): Converted {
  const found = findFault(text);
  const accepted = text.slice(0, found?.offset);
  const writer = new JsonWriter();
  const open: string[] = [];
  let previous = '';
  for (const match of accepted.matchAll(TOKEN)) {
    const [token, gap, literal, punctuator] = match;
    if (gap) continue;
    const isKey = open.at(-1) === '{' && previous !== ':';
    if (literal) writer.write(stringAsJson(literal));
    else if (punctuator) writer.write(punctuator);
    else if (found && match.index + token.length === accepted.length) break;
    else writer.write(isKey ? `"${token}"` : wordAsJson(token));
    if (token === '{' || token === '[') open.push(token);
    else if (token === '}' || token === ']') open.pop();
    previous = token;
  }
  const fault = found && describeFaultInText(found.cause, text, found.offset);
  return { json: writer.finish(), fault };
}
