// Infers a table's delimiter and the position of its header from the first rows.

import type { Head } from '../input/head.js';
import { filledWidth, isBlank, RowParser, type CellSyntax, type CsvRow } from './row-parser.js';

const DELIMITERS = [',', ';', '\t', '|'];
export const SAMPLE_ROWS = 50;
/** The share of a table's rows that must have one number of cells. */
export const MIN_REGULARITY = 0.9;
const MAX_TITLE_ROWS = 10;
const MAX_PREAMBLE_ROWS = 40;
const MAX_NUMERIC_LENGTH = 100;

/** Excel's way to name the delimiter, in a first line of its own. */
export const SEPARATOR_LINE = /^"?sep=(.)"?\1*(?:\r\n?|\n)/i;

/** A header as people type it: `id, name, city`. */
const SPACED_HEADER = /^[^,;\t\r\n]*(?:, [^,;\t\r\n]*)+(?:\r\n?|\n)[^,;\t\r\n]*,/;

export interface Sample extends CellSyntax {
  /** All sampled rows, including blank ones. */
  readonly rows: readonly CsvRow[];
  /** The rows that stand above the header and are not empty. */
  readonly titles: readonly CsvRow[];
  /** The header and the rows below it that are not empty. */
  readonly table: readonly CsvRow[];
  /** The most common number of cells in `table`, and the share of its rows that have it. */
  readonly width: number;
  readonly regularity: number;
}

export type HeadText = Pick<Head, 'text' | 'isFinal'>;

function commonest(numbers: readonly number[]): number {
  const occurrences = (value: number) => numbers.filter((other) => other === value).length;
  return numbers.toSorted((a, b) => occurrences(b) - occurrences(a) || b - a)[0] ?? 0;
}

/** A number, date or time. */
function isNumeric(cell: string): boolean {
  return cell.length <= MAX_NUMERIC_LENGTH && /^ *[-+$]?\.?\d[\d.,:/ TZ+-]*%? *$/.test(cell);
}

/** A header holds no numbers, unless they are years that follow a name. */
export function couldBeHeader({ cells }: CsvRow): boolean {
  const isYear = (cell: string, column: number) => column > 0 && /^ ?(?:19|20)\d\d$/.test(cell);
  return cells.every((cell, column) => !isNumeric(cell) || isYear(cell, column));
}

/** Whether some column has a word in the first row, and numbers below it. */
export function hasNumbersUnderNames([header, ...records]: readonly CsvRow[]): boolean {
  return (header?.cells ?? []).some((name, column) => {
    const filled = records.map(({ cells }) => cells[column] ?? '').filter((cell) => !isBlank(cell));
    return !isBlank(name) && !isNumeric(name) && filled.length > 0 && filled.every(isNumeric);
  });
}

/**
 * Counts the title rows above the header. A title fills far fewer cells than the table, but so does
 * a header with unnamed columns, or of one column. So a second sign is required.
 */
function countTitles(
  rows: readonly CsvRow[],
  filled: readonly CsvRow[],
  delimiter: string,
): number {
  const widths = filled.map(({ cells }) => filledWidth(cells));
  const tableWidth = commonest(widths);
  const count = widths.findIndex((width) => width > tableWidth / 2);
  if (count < 1 || count > MAX_TITLE_ROWS || count === filled.length - 1) return 0;
  const header = filled[count]!;
  if (!couldBeHeader(header)) return 0;
  const hasBlankLine = rows.indexOf(header) - rows.indexOf(filled[0]!) > count;
  // Bars also separate the items of a list inside one cell.
  const isPhrase = delimiter !== '|' && filled[0]!.cells[0]!.trim().includes(' ');
  return hasBlankLine || isPhrase || hasNumbersUnderNames(filled.slice(count)) ? count : 0;
}

/**
 * Counts the rows of a preamble such as `Account;1234`, which may be nearly as wide as the table.
 * The header is then the first row that is wider than all above it, and has a table below it.
 */
function countPreamble(rows: readonly CsvRow[], filled: readonly CsvRow[]): number {
  let widthAbove = 0;
  for (const [count, header] of filled.slice(0, MAX_PREAMBLE_ROWS + 1).entries()) {
    const width = filledWidth(header.cells);
    const widthsBelow = filled.slice(count + 1).map(({ cells }) => filledWidth(cells));
    const fitting = widthsBelow.filter((below) => below > widthAbove && below <= width);
    const hasTable = widthAbove > 1 && fitting.length > widthsBelow.length / 2;
    if (hasTable && couldBeHeader(header) && !header.cells.slice(1, width).some(isBlank)) {
      const followsBlankLine = rows[rows.indexOf(header) - 1] !== filled[count - 1];
      // One row alone is more likely the header of rows that have a cell too many.
      const isOverNumbers = count > 1 && hasNumbersUnderNames(filled.slice(count));
      if (followsBlankLine || isOverNumbers) return count;
    }
    widthAbove = Math.max(widthAbove, width);
  }
  return 0;
}

function sampleWith(
  { text, isFinal }: HeadText,
  syntax: CellSyntax,
  mayHaveTitle: boolean,
): Sample {
  const rows: CsvRow[] = [];
  const filled: CsvRow[] = [];
  for (const row of new RowParser(text, syntax, isFinal).rows()) {
    rows.push(row);
    if (filledWidth(row.cells) > 0) filled.push(row);
    if (filled.length === SAMPLE_ROWS) break;
  }
  const titleCount = mayHaveTitle
    ? countPreamble(rows, filled) || countTitles(rows, filled, syntax.delimiter)
    : 0;
  const table = filled.slice(titleCount);
  const width = commonest(table.map(({ cells }) => cells.length));
  const regularity = table.filter(({ cells }) => cells.length === width).length / table.length;
  return { ...syntax, rows, titles: filled.slice(0, titleCount), table, width, regularity };
}

interface SampleOptions {
  /** The delimiter that wins a tie. */
  readonly preferred: string;
  readonly given?: string;
  readonly mayHaveTitle: boolean;
}

/** Reads the first rows with the delimiter that fits them best. */
export function takeSample(
  head: HeadText,
  { preferred, given, mayHaveTitle }: SampleOptions,
): Sample {
  const isSpaced = given === undefined && SPACED_HEADER.test(head.text);
  const samples = [...new Set(given === undefined ? [preferred, ...DELIMITERS] : [given])].map(
    (delimiter) =>
      sampleWith(head, { delimiter, skipsSpaces: isSpaced && delimiter === ',' }, mayHaveTitle),
  );
  const share = ({ regularity, table, titles }: Sample) =>
    (regularity * table.length) / (table.length + titles.length);
  const tables = samples.filter(({ width, table }) => width > 1 && table[0]!.cells.length > 1);
  return tables.sort((a, b) => share(b) - share(a) || b.width - a.width)[0] ?? samples[0]!;
}
