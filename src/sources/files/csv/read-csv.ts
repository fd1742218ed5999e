import { isUtf8 } from 'node:buffer';
import { InputError } from '#core/errors.js';
import { readRange } from '../input/bytes.js';
import type { Input } from '../input/input.js';
import { byteOrderMarkLength, decodeText, STRAY_BYTES_ASSUMPTION } from '../input/utf8.js';
import { LINE_FEED, RETURN } from '../json/ascii.js';
import { limitText } from '../limits.js';
import type { ParsedInput } from '../parsed-input.js';
import { MAX_RECORD_BYTES } from '../records/record-index.js';
import { ParsedRecords } from '../records/parsed-records.js';
import { csvFormat } from './csv-format.js';
import { findLayout, type TableOptions } from './find-layout.js';

const SAMPLE_BYTES = 2 ** 18;

/** The byte offset where `text` ends. It counts line breaks, as stray bytes change the length. */
function offsetAfter(text: string, bytes: Buffer): number {
  if (!/[\r\n]$/.test(text)) return text === '' ? 0 : bytes.length;
  let offset = 0;
  for (let left = text.match(/[\r\n]/g)!.length; left > 0; offset++) {
    if (bytes[offset] === LINE_FEED || bytes[offset] === RETURN) left--;
  }
  return offset;
}

/** The offset after the byte-order mark and the lines that `--skip` leaves out. */
async function tableStart(input: Input, lineCount: number): Promise<number> {
  let offset = byteOrderMarkLength(readRange(input.bytes, 0, 3));
  let skipped = 0;
  let previous: number | undefined;
  for (;;) {
    const chunk = readRange(input.bytes, offset, offset + SAMPLE_BYTES);
    for (const byte of chunk) {
      const isRestOfBreak = byte === LINE_FEED && previous === RETURN;
      if (skipped === lineCount && !isRestOfBreak) return offset;
      if ((byte === LINE_FEED || byte === RETURN) && !isRestOfBreak) skipped++;
      previous = byte;
      offset++;
    }
    if (chunk.length > 0) continue;
    if (lineCount === 0) return offset;
    if (input.ended) throw new InputError(`--skip ${lineCount} skips the whole file`);
    await input.arrival();
  }
}

/** Finds the layout in `length` bytes from `from` on, and where in them the records start. */
function layoutInHead(input: Input, from: number, length: number, options: TableOptions) {
  const bytes = readRange(input.bytes, from, from + length);
  const isAll = input.ended && from + length >= input.bytes.size;
  const head = { text: decodeText(bytes), isFinal: isAll || length >= MAX_RECORD_BYTES };
  const found = findLayout(head, options);
  const above = bytes.subarray(0, offsetAfter(head.text.slice(0, found.start), bytes));
  return {
    layout: found.layout,
    isDecided: found.hasRows || head.isFinal,
    start: from + above.length,
    assumptions: [...found.assumptions, ...(isUtf8(above) ? [] : [STRAY_BYTES_ASSUMPTION])],
    // A file with no whole record yet is reloaded when it grows: its layout may still change.
    canResume: bytes.includes(LINE_FEED, above.length),
  };
}

export async function readCsv(input: Input, options: TableOptions): Promise<ParsedInput> {
  const from = await tableStart(input, options.skip ?? 0);
  let length = SAMPLE_BYTES;
  let found = layoutInHead(input, from, length, options);
  while (!found.isDecided) {
    if (from + length < input.bytes.size) length *= 4;
    else await input.arrival();
    found = layoutInHead(input, from, length, options);
  }
  if (found.start - from >= MAX_RECORD_BYTES) {
    throw new InputError(`its header is longer than ${limitText(MAX_RECORD_BYTES)}`);
  }
  const { layout } = found;
  const isTsv = layout.delimiter === '\t';
  const guess = options.isGuess ? [`assumed ${isTsv ? 'TSV' : 'CSV'} (see --format)`] : [];
  const assumptions = [...guess, ...found.assumptions];
  const format = csvFormat(layout, !options.isGuess && !isTsv);
  return new ParsedRecords(input, format, { ...found, assumptions });
}
