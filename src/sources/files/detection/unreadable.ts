// Recognises unsupported file types by their signatures, and suggests a way to convert each.

import { isUtf8 } from 'node:buffer';
import type { FormatName } from '../formats/formats.js';
import { ZSTD_SIGNATURE } from '../input/unpack.js';
import { wholeCharacters } from '../input/utf8.js';

const EXPORT_SHEET = 'export the sheet as CSV';

/** Matched against bytes read as Latin-1. No ordinary text begins like any of these. */
const SIGNATURES: readonly (readonly [RegExp, what: string, remedy: string])[] = [
  [
    /^PK\x03\x04[^]*?xl\/(?:workbook|worksheets|_rels|theme|styles)/,
    'an Excel workbook (xlsx)',
    EXPORT_SHEET,
  ],
  [/^PK\x03\x04[^]*?opendocument\.spreadsheet/, 'an OpenDocument spreadsheet', EXPORT_SHEET],
  [/^PK(?:\x03\x04|\x05\x06)/, 'a zip archive', 'try `unzip -p FILE MEMBER | scry`'],
  [/^\xd0\xcf\x11\xe0/, 'an old Office file, such as xls', EXPORT_SHEET],
  [/^PAR1[\0-\x08\x10-\x1f]/, 'a Parquet file', `try \`duckdb -json -c "from 'FILE'" | scry\``],
  [
    /^SQLite format 3\0/,
    'an SQLite database',
    'try `sqlite3 -json FILE "select * from TABLE" | scry`',
  ],
  [
    ZSTD_SIGNATURE,
    'compressed with zstd',
    'use Node 22.15 or later, or try `zstd -dc FILE | scry`',
  ],
  [/^\xfd7zXZ\0/, 'compressed with xz', 'try `xz -dc FILE | scry`'],
  [/^BZh[1-9](?:1AY&SY|\x17rE8P)/, 'compressed with bzip2', 'try `bzip2 -dc FILE | scry`'],
  [/^\x04\x22\x4d\x18/, 'compressed with lz4', 'try `lz4 -dc FILE | scry`'],
  [/^7z\xbc\xaf\x27\x1c/, 'a 7z archive', 'try `7z e -so FILE MEMBER | scry`'],
  [/^[^]{257}ustar(?:\0| {2}\0)/, 'a tar archive', 'try `tar -xOf FILE MEMBER | scry`'],
  [/^%PDF-\d\.\d[^]*[\0\x80-\xff]/, 'a PDF', 'try `pdftotext FILE - | scry`'],
];

/** Why an input with this head is refused, if it is. */
export function describeUnreadable(
  head: Buffer,
  format: FormatName | undefined,
): string | undefined {
  const text = head.toString('latin1');
  const [, what, remedy] = SIGNATURES.find(([signature]) => signature.test(text)) ?? [];
  if (what) return format === 'text' ? undefined : `is ${what}, which scry cannot read: ${remedy}`;
  // Any bytes at all are valid CSV.
  const isTable = format === 'csv' || format === 'tsv';
  const isBinary = isTable && head.includes(0) && !isUtf8(wholeCharacters(head));
  return isBinary ? 'holds binary data, not a table' : undefined;
}
