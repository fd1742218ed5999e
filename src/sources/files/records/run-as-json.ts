// A run's records as JSON, for a worker thread that has only the run's bytes and no nodes.

import type { RecordLayout, RecordRun } from '#core/tree/record-file.js';
import { withoutColorCodes } from '../color-codes.js';
import { parseRecords, recordWriter } from '../csv/csv-records.js';
import { memoryBytes } from '../input/bytes.js';
import { decodeText } from '../input/utf8.js';
import { BlockCache } from '../json/block-cache.js';
import { Skipper } from '../json/skipper.js';
import { MAX_LINE_LENGTH, recordInLine } from '../log/log-line.js';
import { linesOf } from './text-format.js';

export function logLineAsJson(written: string): string {
  if (written.length > MAX_LINE_LENGTH) return JSON.stringify(written);
  const text = withoutColorCodes(written);
  return recordInLine(text) ?? JSON.stringify(text);
}

/** What `read` makes of each record's text, which is JSON unless it is a line. */
function valuesAndLines<Result>(
  bytes: Buffer,
  run: RecordRun,
  read: (text: string, isLine: boolean) => Result,
): Result[] {
  const cache = new BlockCache(memoryBytes(bytes));
  const skipper = new Skipper(cache, { extent: () => undefined });
  const textRows = new Set(run.textRows);
  let end = 0;
  return Array.from({ length: run.count }, (_, position) => {
    const isText = textRows.has(run.first + position);
    const start = isText ? skipper.blankLines(end) : skipper.gap(end);
    end = isText ? skipper.line(start) : skipper.value(start);
    return read(decodeText(bytes, start, end), isText);
  });
}

/** The JSON of each record in `bytes`, which are those from `run.start` up to `run.end`. */
export function runAsJson(layout: RecordLayout, bytes: Buffer, run: RecordRun): string[] {
  switch (layout.kind) {
    case 'csv': {
      const write = recordWriter(layout);
      return parseRecords(decodeText(bytes), layout).map((cells) => write(cells, 0));
    }
    case 'text':
      return linesOf(decodeText(bytes)).map((line) => JSON.stringify(line));
    case 'log':
      return valuesAndLines(bytes, run, (text, isLine) => (isLine ? logLineAsJson(text) : text));
    case 'json':
      return valuesAndLines(bytes, run, (text, isLine) => (isLine ? JSON.stringify(text) : text));
  }
}
