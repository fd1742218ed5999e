import { library } from '../../support/libraries.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 50;
const SAMPLE_LENGTH = 2 ** 18;
const MAX_TITLE_ROWS = 10;

/** Excel's way to name the delimiter, in a first line of its own. */
export const SEPARATOR_LINE = /^"?sep=(.)"?\1*(?:\r\n?|\n)/i;

interface Layout {
  readonly delimiter: string;
  /** How many rows that are not empty stand above the header. */
  readonly titleRows: number;
  /** The number of cells that most rows have, and the share of rows that have it. */
  readonly width: number;
  readonly regularity: number;
  readonly rows: number;
}

/** The number of cells up to the last one that is not blank. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell.trim() !== '') + 1;
}

function commonest(numbers: readonly number[]): number {
  const occurrences = (value: number) => numbers.filter((other) => other === value).length;
  return numbers.toSorted((a, b) => occurrences(b) - occurrences(a) || b - a)[0] ?? 0;
}

function layoutWith(text: string, delimiter: string): Layout {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const { data } = library('papaparse').parse<string[]>(sample, {
    delimiter,
    preview: SAMPLE_ROWS,
  });
  const rows = data.filter((cells) => filledWidth(cells) > 0);
  const filled = rows.map(filledWidth);
  // A title fills far fewer cells than the table below it, even where it is padded with empty ones.
  const tableWidth = commonest(filled);
  const header = filled.findIndex((width) => width > tableWidth / 2);
  const titleRows = header > MAX_TITLE_ROWS ? 0 : Math.max(0, header);
  const widths = rows.slice(titleRows).map((cells) => cells.length);
  const width = commonest(widths);
  const regular = widths.filter((other) => other === width).length;
  return { delimiter, titleRows, width, regularity: regular / rows.length, rows: widths.length };
}

/** Finds the delimiter, unless it is given, and the header. `preferred` wins where two fit alike. */
export function findLayout(text: string, preferred: string, given?: string): Layout {
  if (given !== undefined) return layoutWith(text, given);
  const layouts = [...new Set([preferred, ...DELIMITERS])].map((each) => layoutWith(text, each));
  const tables = layouts.filter(({ width }) => width > 1);
  return tables.sort((a, b) => b.regularity - a.regularity || b.width - a.width)[0] ?? layouts[0]!;
}

export function looksLikeCsv(text: string): boolean {
  if (SEPARATOR_LINE.test(text)) return true;
  // The lines of a log are regular too, but a header holds no time of day.
  if (/^.*\d:\d\d:\d\d/.test(text)) return false;
  const { width, regularity, rows, titleRows } = findLayout(text, ',');
  return width > 1 && rows > 1 && regularity * (rows + titleRows) >= 0.9 * rows && rows > titleRows;
}
