// Where the rows of CSV lie that the scanner has declined, so that they too can be read in any order.
import type { CsvLayout, RecordRun } from '#core/tree/record-file.js';
import { isRecord } from '#sources/files/csv/csv-records.js';
import { RowParser } from '#sources/files/csv/row-parser.js';
import type { ScannedRecord } from '../work/collector.js';

/** One entry for each record in the run's bytes. */
export function csvPlaces(
  layout: CsvLayout,
  bytes: Buffer,
  run: RecordRun,
): ScannedRecord['place'][] {
  // As Latin-1 each byte is one character, so an index in the text is an offset in the bytes.
  const text = bytes.toString('latin1');
  const syntax = { ...layout, delimiter: Buffer.from(layout.delimiter).toString('latin1') };
  const places: ScannedRecord['place'][] = [];
  let start = 0;
  for (const row of new RowParser(text, syntax, true).rows()) {
    const lineBreak = /\r?\n?$/.exec(text.slice(Math.max(start, row.end - 2), row.end))![0];
    const place = { start: run.start + start, end: run.start + row.end - lineBreak.length };
    // A quote that nothing closed might be closed by another row that comes to follow this one.
    const standsAlone = !row.cells.some((cell) => cell.startsWith('"'));
    if (isRecord(row, layout)) places.push(standsAlone ? place : undefined);
    start = row.end;
  }
  return places.length === run.count ? places : [];
}
