// The rows of CSV that the scanner declines, such as short ones, read one at a time.
import type { CsvLayout, RecordRun } from '#core/tree/record-file.js';
import { isRecord } from '#sources/files/csv/csv-records.js';
import { RowParser } from '#sources/files/csv/row-parser.js';
import type { ScannedRecord } from '../work/collector.js';
import { textRecords } from './text-records.js';

const LAST_LINE_BREAK = /\r?\n?$/;

/** The offsets are within the run. */
interface OddRow {
  readonly start: number;
  readonly end: number;
  readonly place: ScannedRecord['place'];
}

export class OddRows {
  readonly #layout: CsvLayout;
  readonly #bytes: Buffer;
  readonly #run: RecordRun;
  /** As Latin-1 each byte is one character, so an index in the text is an offset in the bytes. */
  readonly #text: string;
  readonly #parser: RowParser;

  constructor(layout: CsvLayout, bytes: Buffer, run: RecordRun) {
    this.#layout = layout;
    this.#bytes = bytes;
    this.#run = run;
    this.#text = bytes.toString('latin1');
    const delimiter = Buffer.from(layout.delimiter).toString('latin1');
    this.#parser = new RowParser(this.#text, { ...layout, delimiter }, true);
  }

  /** The first row from this offset on that is a record. */
  rowFrom(offset: number): OddRow | undefined {
    let start = offset;
    for (const row of this.#parser.rows(offset)) {
      const { end, cells } = row;
      if (isRecord(row, this.#layout)) {
        // A quote that nothing closed might be closed by another row that comes to follow this one.
        const standsAlone = !cells.some((cell) => cell.startsWith('"'));
        return { start, end, place: standsAlone ? this.#placeOf(start, end) : undefined };
      }
      start = end;
    }
    return undefined;
  }

  /** The place of each record of the run. */
  places(): ScannedRecord['place'][] {
    const places: ScannedRecord['place'][] = [];
    for (let row = this.rowFrom(0); row; row = this.rowFrom(row.end)) places.push(row.place);
    return places.length === this.#run.count ? places : [];
  }

  recordOf({ start, end, place }: OddRow): ScannedRecord | undefined {
    const records = textRecords(this.#layout, this.#bytes.subarray(start, end), this.#run);
    return records.length === 1 ? { ...records[0]!, place } : undefined;
  }

  #placeOf(start: number, end: number): ScannedRecord['place'] {
    const [lineBreak] = LAST_LINE_BREAK.exec(this.#text.slice(Math.max(start, end - 2), end))!;
    return { start: this.#run.start + start, end: this.#run.start + end - lineBreak.length };
  }
}
