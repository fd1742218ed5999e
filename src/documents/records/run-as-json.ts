// The records of a run as its nodes have them, for a thread that has only the run's bytes.

import type { RecordLayout, RecordRun } from '../../tree/record-file.js';
import { withoutColorCodes } from '../color-codes.js';
import { parseRecords, recordWriter } from '../csv/csv-records.js';
import { memoryBytes } from '../input/bytes.js';
import { decodeText } from '../input/utf8.js';
import { BlockCache } from '../json/block-cache.js';
import { Skipper } from '../json/skipper.js';
import { MAX_LINE_LENGTH, recordInLine } from '../log/log-line.js';
import { linesOf } from './text-format.js';

function logLineAsJson(written: string): string {
  if (written.length > MAX_LINE_LENGTH) return JSON.stringify(written);
  const text = withoutColorCodes(written);
  return recordInLine(text) ?? JSON.stringify(text);
}

function valuesAndLines(
  bytes: Buffer,
  run: RecordRun,
  lineAsJson: (line: string) => string,
): string[] {
  const cache = new BlockCache(memoryBytes(bytes));
  const skipper = new Skipper(cache, { extent: () => undefined });
  const textRows = new Set(run.textRows);
  let end = 0;
  return Array.from({ length: run.count }, (_, position) => {
    const isText = textRows.has(run.first + position);
    const start = isText ? skipper.blankLines(end) : skipper.gap(end);
    end = isText ? skipper.line(start) : skipper.value(start);
    const text = decodeText(bytes, start, end);
    return isText ? lineAsJson(text) : text;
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
      return valuesAndLines(bytes, run, logLineAsJson);
    case 'json':
      return valuesAndLines(bytes, run, (line) => JSON.stringify(line));
  }
}
