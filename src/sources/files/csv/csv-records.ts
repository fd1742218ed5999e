// Converts the cells of a row to the members of a record.

import type { CsvLayout } from '#core/tree/record-file.js';
import { filledWidth, RowParser, type CsvRow } from './row-parser.js';

export function isRecord({ cells, isBlank }: CsvRow, layout: CsvLayout): boolean {
  return !isBlank && !(layout.skipsEmptyRows && filledWidth(cells) === 0);
}

/** A short row is padded. A long row keeps its extra cells, except for empty ones at its end. */
export function recordWidth(cells: readonly string[], { names }: CsvLayout): number {
  return cells.length <= names.length ? names.length : Math.max(names.length, filledWidth(cells));
}

/** The key of a column, also of one that lies beyond the header. */
export function columnName(column: number, names: readonly string[]): string {
  if (column < names.length) return names[column]!;
  let name = `column ${column + 1}`;
  while (names.includes(name)) name += '_';
  return name;
}

/** The records in a text that holds whole rows. Each has exactly one cell for each of its members. */
export function parseRecords(text: string, layout: CsvLayout): string[][] {
  const records: string[][] = [];
  for (const row of new RowParser(text, layout, true).rows()) {
    if (!isRecord(row, layout)) continue;
    const { cells } = row;
    const width = recordWidth(cells, layout);
    while (cells.length < width) cells.push('');
    if (cells.length > width) cells.length = width;
    records.push(cells);
  }
  return records;
}

/** Returns a function that writes a record of this table as JSON. */
export function recordWriter({ names }: CsvLayout) {
  const keys = names.map((name) => JSON.stringify(name));
  return (cells: readonly string[], indent: number): string => {
    const margin = indent > 0 ? `\n${' '.repeat(indent)}` : '';
    const colon = indent > 0 ? ': ' : ':';
    let json = '{';
    for (const [column, cell] of cells.entries()) {
      const key = keys[column] ?? JSON.stringify(columnName(column, names));
      json += (column > 0 ? ',' : '') + margin + key + colon + JSON.stringify(cell);
    }
    return json + (indent > 0 && cells.length > 0 ? '\n}' : '}');
  };
}
