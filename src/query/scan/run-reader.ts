// Feeding a collector with the records of a run of bytes. Every thread has one of these for a scan.
import { readSync } from 'node:fs';
import { changedError, readFully } from '#sources/files/input/bytes.js';
import { LINE_FEED } from '#sources/files/json/ascii.js';
import type { RecordLayout, RecordRun } from '#core/tree/record-file.js';
import type { Collector, ScannedRecord } from '../work/collector.js';
import { Scanner } from './scanner.js';
import { textRecords } from './text-records.js';
import { csvPlaces } from './csv-places.js';

const AFTER_ALL = Infinity;
/** With more lines of text than this, a log's run is converted faster whole than line by line. */
const MAX_TEXT_SHARE = 0.25;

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
    if (isScannable(layout, run)) this.#scan(scanner, run, wanted);
    // JSON that the scanner declines has comments, which only nodes know how to skip.
    const isConvertible = layout.kind === 'csv' || !isScannable(layout, run);
    if (wanted.position !== AFTER_ALL && isConvertible) this.#convert(bytes, run, wanted);
    return wanted.takenCount;
  }

  #convert(bytes: Buffer, run: RecordRun, wanted: Wanted): void {
    const records = textRecords(this.#layout, bytes, run, this.#collector);
    if (records.length !== run.count) return;
    const layout = this.#layout;
    const hasPlaces = this.#collector.wantsPlaces && layout.kind === 'csv';
    const places = hasPlaces ? csvPlaces(layout, bytes, run) : undefined;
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

  #scan(scanner: Scanner, { first, count, textRows = [] }: RecordRun, wanted: Wanted): void {
    const collector = this.#collector;
    let textRow = 0;
    for (let position = first; wanted.position !== AFTER_ALL;) {
      const nextText = textRows[textRow] ?? first + count;
      const isText = position === textRows[textRow];
      const scanned = isText ? scanner.scanLine() : scanner.scan(nextText - position);
      if (scanned === 0) return;
      if (isText) textRow++;
      for (; wanted.position < position + scanned; wanted.advance()) {
        const record = isText
          ? this.#lineRecord(scanner)
          : scanner.select(wanted.position - position);
        collector.addScanned(record, wanted.position);
      }
      position += scanned;
    }
  }

  /** In a log, a line that is not JSON may still hold a record. */
  #lineRecord(scanner: Scanner): ScannedRecord {
    if (this.#layout.kind !== 'log') return scanner.select(0);
    const line = scanner.line();
    const run = { first: 0, count: 1, start: 0, end: line.length, textRows: [0] };
    return textRecords(this.#layout, line, run, this.#collector)[0]!;
  }

  /** The Stats collector finds new fields as it goes, and each change needs a new scanner. */
  #currentScanner(): Scanner {
    const [collector, layout] = [this.#collector, this.#layout];
    if (!this.#scanner || collector.fields !== this.#scannedFields) {
      this.#scanner = new Scanner(collector, layout.kind === 'csv' ? layout : undefined);
      this.#scannedFields = collector.fields;
    }
    return this.#scanner;
  }
}

function isScannable(layout: RecordLayout, { count, textRows = [] }: RecordRun): boolean {
  if (layout.kind === 'csv') return layout.isPlain;
  return (
    layout.kind === 'json' || (layout.kind === 'log' && textRows.length <= count * MAX_TEXT_SHARE)
  );
}
