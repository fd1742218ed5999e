// A quote that is never closed is either a stray one, or the start of a cell in which the file was
// cut. The lines after it tell which.

import type { CsvLayout } from '#core/tree/record-file.js';
import type { CsvRow, RowParser } from './row-parser.js';
import { MIN_REGULARITY, SAMPLE_ROWS } from './sample.js';

/** Fewer lines than this may have the table's width by chance. */
const MIN_CONVINCING_ROWS = 3;

interface OpenQuote {
  /** The row that has the quote, read as if the quote were text. */
  readonly row: CsvRow;
  readonly parser: RowParser;
  readonly endsInLineBreak: boolean;
}

/** `expectsQuoting` is false for TSV, and for a table that was only guessed. */
export function isCutInsideCell(
  { row, parser, endsInLineBreak }: OpenQuote,
  { names }: CsvLayout,
  expectsQuoting: boolean,
): boolean {
  const widths: number[] = [];
  for (const { cells, isBlank } of parser.rows(row.end)) {
    if (!isBlank) widths.push(cells.length);
    if (widths.length === SAMPLE_ROWS) break;
  }
  if (widths.length === 0) return expectsQuoting;
  // Any line is a row of a table with one column.
  if (names.length === 1) return expectsQuoting && widths.length < SAMPLE_ROWS;
  const regular = widths.filter((width) => width === names.length || width === row.cells.length);
  // In a short table, one odd row among regular ones proves nothing.
  const allowedCount = regular.length > 1 ? Math.max(1, widths.length * (1 - MIN_REGULARITY)) : 0;
  if (widths.length - regular.length > allowedCount) return true;
  return expectsQuoting && !endsInLineBreak && widths.length < MIN_CONVINCING_ROWS;
}
