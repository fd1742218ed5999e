import { InputError } from '../../support/errors.js';
import { memoryBytes, readRange, type Bytes } from '../input/bytes.js';
import { byteOrderMarkLength, decodeText } from '../input/utf8.js';
import { initialState, scan } from '../json/scan.js';
import { MAX_FORMAT_BYTES } from '../limits.js';
import { looksLikeCsv } from './csv-layout.js';
import type { FormatName } from './formats.js';
import { isJson5 } from './json5.js';

/** How much of a document detection looks at. */
export const HEAD_BYTES = 2 ** 16;

/** Longer lines are cut before they meet a regular expression. */
const LINE_HEAD = 400;

const TOML_TABLE = /^\[\[?[\w.\-"' ]+\]\]?\s*(?:#.*)?$/;
const TOML_PAIR = /^[\w.\-"']+\s*=\s*(?:["'[{\d+-]|true|false|inf|nan)/;
const YAML_START =
  /^(?:---(?:\s|$)|%YAML|-(?:\s|$)|(?:[\w.$/-][\w.$/ -]*|"[^"]*"|'[^']*'):(?:\s|$))/;
const LOG_PREFIX = /^\[[^[\]{}"]*\]:?\s*[^\s,\]]/;
const XML_START = /^<(?:\?xml|!--|!DOCTYPE|[\p{L}_][\p{L}\d_:.-]*(?:[\s/>]|$))/u;

function jsonFault(head: Buffer, isWhole: boolean, linesUntilText: number): string | undefined {
  const bytes = memoryBytes(head);
  return scan(bytes, initialState(bytes, { linesUntilText }), Infinity, isWhole).fault;
}

function isRecord(line: string): boolean {
  return /^\{.*\}\s*$/.test(line) && jsonFault(Buffer.from(line), true, Infinity) === undefined;
}

/** Whether there are objects on lines of their own, and not as the items of a damaged document. */
function isJsonLog(lines: readonly string[]): boolean {
  const [first = '', ...rest] = lines;
  const opensDocument = /^[[{]/.test(first) && /[[{,]\s*$/.test(first);
  return !opensDocument && rest.some(isRecord);
}

function isWholeJson5(bytes: Bytes): boolean {
  if (bytes.size > MAX_FORMAT_BYTES.json5) return false;
  return isJson5(decodeText(readRange(bytes, 0, bytes.size)));
}

function formatOfText(text: string, lines: readonly string[]): FormatName {
  const content = lines.filter((line) => !line.startsWith('#'));
  const [first = '', second = ''] = content.slice(0, 2).map((line) => line.slice(0, LINE_HEAD));
  if (XML_START.test(first.trimStart())) return 'xml';
  if (TOML_PAIR.test(first)) return 'toml';
  if (TOML_TABLE.test(first) && (TOML_PAIR.test(second) || TOML_TABLE.test(second))) return 'toml';
  if (LOG_PREFIX.test(first)) return 'jsonl';
  if (/^\s*(?:[[{]|\/[/*])/.test(first)) return 'json';
  if (YAML_START.test(first)) return 'yaml';
  return looksLikeCsv(text) ? 'csv' : 'jsonl';
}

/**
 * Tells the format from the first bytes. What is nothing else is JSON Lines, all of them text.
 * A file that is named as JSON is only asked which dialect it is in.
 */
export function detectFormat(bytes: Bytes, ended: boolean, isNamedJson: boolean): FormatName {
  const head = readRange(bytes, 0, HEAD_BYTES);
  if (head[0] === 0xff && head[1]! >= 13 && head[1]! < 32) return 'v8';
  const isWhole = ended && head.length === bytes.size;
  if (jsonFault(head, isWhole, isNamedJson ? 2 : 1) === undefined) return 'json';

  const text = decodeText(head, byteOrderMarkLength(head));
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
  if (ended && /^\s*(?:[[{']|\/[/*])/.test(text) && isWholeJson5(bytes)) return 'json5';
  if (isJsonLog(lines)) return 'jsonl';
  if (isNamedJson) return 'json';
  const format = formatOfText(text, lines);
  if (format !== 'json' && text.includes('\0')) {
    throw new InputError('holds binary data, in no format that scry knows');
  }
  return format;
}
