// Feeding a collector with the records of a run of bytes. Every thread has one of these for a scan.
import { readFully } from '../../documents/input/bytes.js';
import type { RecordLayout, RecordRun } from '../../tree/record-file.js';
import type { Collector } from '../work/collector.js';
import { Scanner } from './scanner.js';

const AFTER_ALL = Infinity;

export interface RunRequest {
  readonly run: RecordRun;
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
  read({ run, wanted: positions }: RunRequest): number {
    const layout = this.#layout;
    const scanner = this.#currentScanner();
    const bytes = scanner.input(run.end - run.start);
    readFully(this.#descriptor, bytes, run.start);

    const wanted = new Wanted(positions);
    if (isScannable(layout, run)) this.#scan(scanner, run, wanted);
    return wanted.takenCount;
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
        collector.addScanned(scanner.select(wanted.position - position), wanted.position);
      }
      position += scanned;
    }
  }

  /** A survey learns of more fields as it goes. */
  #currentScanner(): Scanner {
    const [collector, layout] = [this.#collector, this.#layout];
    if (!this.#scanner || collector.fields !== this.#scannedFields) {
      this.#scanner = new Scanner(collector, layout.kind === 'csv' ? layout : undefined);
      this.#scannedFields = collector.fields;
    }
    return this.#scanner;
  }
}

function isScannable(layout: RecordLayout, { textRows = [] }: RecordRun): boolean {
  if (layout.kind === 'csv') return layout.isPlain;
  return layout.kind === 'json' || (layout.kind === 'log' && textRows.length === 0);
}
