// CSV and plain text, which load when a file needs them.

import { readRange } from '../input/bytes.js';
import type { Input } from '../input/input.js';
import { byteOrderMarkLength } from '../input/utf8.js';
import type { ParsedInput } from '../parsed-input.js';
import { ParsedRecords } from './parsed-records.js';
import { TEXT_FORMAT } from './text-format.js';

export { looksLikeCsv } from '../csv/looks-like-csv.js';
export { readCsv } from '../csv/read-csv.js';

export function readText(input: Input): ParsedInput {
  const start = byteOrderMarkLength(readRange(input.bytes, 0, 3));
  return new ParsedRecords(input, TEXT_FORMAT, { start });
}

export declare const bundleName: 'records';
