// Feeding a collector with the records of a run of bytes. Every thread has one of these for a scan.
import { readSync } from 'node:fs';
import { changedError, readFully } from '#sources/files/input/bytes.js';
import { LINE_FEED } from '#sources/files/json/ascii.js';
import type { CsvLayout, RecordLayout, RecordRun } from '#core/tree/record-file.js';
import type { Collector } from '../work/collector.js';
import { Scanner } from './scanner.js';
import { LogLine, textRecords } from './text-records.js';
import { OddRows } from './odd-rows.js';

const AFTER_ALL = Infinity;
/** With more odd rows than this, a run of CSV is converted faster whole. */
const MAX_ODD_ROWS = 200;
const NO_ROWS = new Uint32Array(0);

export interface RunRequest {
  readonly run: RecordRun;
  /** For records from all over the file: the start and length of each. They make up the run. */
  readonly places?: Float64Array;
  /** The positions of the records to take: from one up to another, or those listed. */
  readonly wanted: { readonly from: number; readonly to: number } | Uint32Array;
}

/** Goes through the wanted positions, which ascend. */
class Wanted {
  position: number;
  takenCount = 0;
  readonly #listed: Uint32Array | undefined;
  readonly #count: number;

  constructor(wanted: RunRequest['wanted']) {
    const isRange = 'from' in wanted;
    this.#listed = isRange ? undefined : wanted;
    this.#count = isRange ? wanted.to - wanted.from : wanted.length;
    this.position = isRange ? wanted.from : wanted[0]!;
  }

  advance(): void {
    this.takenCount++;
    if (this.takenCount === this.#count) this.position = AFTER_ALL;
    else this.position = this.#listed ? this.#listed[this.takenCount]! : this.position + 1;
  }
}

export class RunReader {
  readonly #descriptor: number;
  readonly #layout: RecordLayout;
  readonly #collector: Collector<unknown>;
  #scanner: Scanner | undefined;
  #logLine: LogLine | undefined;
  #scannedFields: Collector<unknown>['fields'] | undefined;

  constructor(descriptor: number, layout: RecordLayout, collector: Collector<unknown>) {
    this.#descriptor = descriptor;
    this.#layout = layout;
    this.#collector = collector;
  }

  /** Gives how many of the wanted records it took. The rest have to be read as nodes. */
  read({ run, places, wanted: positions }: RunRequest): number {
    const layout = this.#layout;
    const scanner = this.#currentScanner();
    const bytes = scanner.input(run.end - run.start, run.start);
    if (places) this.#gather(bytes, places);
    else readFully(this.#descriptor, bytes, run.start);

    const wanted = new Wanted(positions);
    if (layout.kind === 'csv' && layout.isPlain) this.#scanCsv(scanner, layout, bytes, run, wanted);
    else if (isScannable(layout)) this.#scan(scanner, run, wanted);
    // JSON that the scanner declines has comments, which only nodes know how to skip.
    const isConvertible = layout.kind === 'csv' || !isScannable(layout);
    if (wanted.position !== AFTER_ALL && isConvertible) this.#convert(bytes, run, wanted);
    return wanted.takenCount;
  }

  #convert(bytes: Buffer, run: RecordRun, wanted: Wanted): void {
    const records = textRecords(this.#layout, bytes, run);
    if (records.length !== run.count) return;
    const layout = this.#layout;
    const hasPlaces = this.#collector.wantsPlaces && layout.kind === 'csv';
    const places = hasPlaces ? new OddRows(layout, bytes, run).places() : undefined;
    for (; wanted.position !== AFTER_ALL; wanted.advance()) {
      const index = wanted.position - run.first;
      const record = places ? { ...records[index]!, place: places[index] } : records[index]!;
      this.#collector.addScanned(record, wanted.position);
    }
  }

  #gather(bytes: Buffer, places: Float64Array): void {
    let filled = 0;
    for (let at = 0; at < places.length; at += 2) {
      const length = places[at + 1]!;
      if (readSync(this.#descriptor, bytes, filled, length, places[at]!) < length) {
        throw changedError();
      }
      filled += length;
      bytes[filled++] = LINE_FEED;
    }
  }

  /** Gives the position of the first record that it has not scanned. */
  #scan(scanner: Scanner, { first, count, textRows = NO_ROWS }: RecordRun, wanted: Wanted): number {
    const collector = this.#collector;
    // The text rows from `textRow` up to `stretchEnd` follow each other.
    let [textRow, stretchEnd] = [0, 0];
    let position = first;
    while (wanted.position !== AFTER_ALL) {
      const isText = position === textRows[textRow];
      while (isText && textRows[stretchEnd] === position + stretchEnd - textRow) stretchEnd++;
      const scanned = isText
        ? this.#scanLines(scanner, stretchEnd - textRow)
        : scanner.scan((textRows[textRow] ?? first + count) - position);
      if (scanned === 0) break;
      if (isText) textRow += scanned;
      const logLine = isText ? this.#logLine : undefined;
      for (; wanted.position < position + scanned; wanted.advance()) {
        const selected = scanner.select(wanted.position - position);
        collector.addScanned(logLine ?? selected, wanted.position);
      }
      position += scanned;
    }
    return position;
  }

  /** Scans the regular rows, and parses the few odd ones between them. */
  #scanCsv(
    scanner: Scanner,
    layout: CsvLayout,
    bytes: Buffer,
    run: RecordRun,
    wanted: Wanted,
  ): void {
    let oddRows: OddRows | undefined;
    let first = run.first;
    for (let oddCount = 0; oddCount < MAX_ODD_ROWS; oddCount++) {
      const position = this.#scan(
        scanner,
        { ...run, first, count: run.first + run.count - first },
        wanted,
      );
      if (wanted.position === AFTER_ALL) return;
      oddRows ??= new OddRows(layout, bytes, run);
      const row = oddRows.rowFrom(scanner.offset);
      const record = row && oddRows.recordOf(row);
      if (!record) return;
      if (wanted.position === position) {
        this.#collector.addScanned(record, position);
        wanted.advance();
      }
      scanner.offset = row.end;
      first = position + 1;
    }
  }

  /** In a log, a line that is not JSON may still hold a record. */
  #scanLines(scanner: Scanner, most: number): number {
    const logLine = this.#logLine;
    const scanned = logLine?.isScannable ? scanner.scanLog(most) : 0;
    if (logLine) logLine.isScanned = scanned > 0;
    return scanned || scanner.scanLine();
  }

  /** The Stats collector finds new fields as it goes, and each change needs a new scanner. */
  #currentScanner(): Scanner {
    const [collector, layout] = [this.#collector, this.#layout];
    if (!this.#scanner || collector.fields !== this.#scannedFields) {
      this.#scanner = new Scanner(collector, layout.kind === 'csv' ? layout : undefined);
      this.#logLine = layout.kind === 'log' ? new LogLine(this.#scanner, collector) : undefined;
      this.#scannedFields = collector.fields;
    }
    return this.#scanner;
  }
}

function isScannable(layout: RecordLayout): boolean {
  return layout.kind === 'csv' ? layout.isPlain : layout.kind !== 'text';
}
