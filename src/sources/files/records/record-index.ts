import { isUtf8 } from 'node:buffer';
import { InputError } from '#core/errors.js';
import { BackgroundScan, type ScannedInput } from '../background-scan.js';
import { describeFault, type Place } from '../faults.js';
import { readRange } from '../input/bytes.js';
import { wholeCharacters } from '../input/utf8.js';
import { RETURN } from '../json/ascii.js';
import { GRAIN_BYTES, INPUT_BYTES } from '../json/scanner/protocol.js';
import { wasm } from '../json/scanner/wasm.js';
import { limitText } from '../limits.js';
import { Marks, type Mark } from '../marks.js';
import { placeInBytes } from '../place-in-bytes.js';
import type { RecordFormat, Slice, Slicer } from './record-format.js';

/** How much is scanned before keys are handled again. */
const SLICE_BYTES = 2 * 2 ** 20;

export const MAX_RECORD_BYTES = 64 * 2 ** 20;

/** Counts the records of CSV or text, and marks one in every few kilobytes. */
export class RecordIndex extends BackgroundScan {
  readonly marks: Marks;
  /** The place after the last whole record. */
  end: Mark;
  sawStrayByte = false;
  /** For each reading that was guessed, a notice about the first place. */
  readonly guesses = new Map<string, string>();

  readonly #format: RecordFormat;
  #lastMarkStart: number;
  /** The place before any last record that only the end of the input terminated. */
  #placeBeforeEnd: Mark | undefined;

  constructor(input: ScannedInput, format: RecordFormat, start: number) {
    super(input);
    this.#format = format;
    this.marks = new Marks(start);
    this.end = { index: 0, start, rows: 0 };
    this.#lastMarkStart = start;
    this.start(INPUT_BYTES);
  }

  get position(): number {
    return this.end.start;
  }

  /** Resumes scanning a file that has grown. Returns whether rows already shown were withdrawn. */
  reopen(): boolean {
    const placeBeforeEnd = this.#placeBeforeEnd;
    if (!placeBeforeEnd) return false;
    const withdrew = this.failure !== undefined || placeBeforeEnd.index < this.end.index;
    this.marks.dropAfter(placeBeforeEnd.index);
    this.end = placeBeforeEnd;
    this.#placeBeforeEnd = undefined;
    this.failure = undefined;
    this.done = false;
    this.scanOnThisThread(SLICE_BYTES);
    this.wake();
    return withdrew;
  }

  protected step(): void {
    this.scanOnThisThread(SLICE_BYTES);
  }

  protected scan(budget: number): void {
    const { bytes, ended } = this.input;
    const stop = this.position + budget;
    let isDrained = false;
    while (!isDrained && this.position < stop) isDrained = this.#scanChunk();
    if (!isDrained) return;
    this.scannedSize = bytes.size;
    if (ended) this.#finish();
  }

  /** Returns true if no more whole records are there. */
  #scanChunk(): boolean {
    const { bytes } = this.input;
    const from = this.position;
    const chunk = wasm().input.subarray(0, Math.min(INPUT_BYTES, bytes.size - from));
    bytes.read(chunk, from);
    this.sawStrayByte ||= !isUtf8(wholeCharacters(chunk));

    let slicer: Slicer | undefined;
    let slicerStart = 0;
    const isLast = from + chunk.length === bytes.size;
    while (this.position < from + chunk.length) {
      if (this.#skipRegular(this.position - from, chunk.length)) continue;
      // A slicer is costly to make, and what is left of the chunk is mostly one cut record.
      if (!slicer) slicerStart = this.position;
      slicer ??= this.#format.slicer(chunk.subarray(slicerStart - from), false);
      const slice = slicer(this.position - slicerStart);
      if (!slice) break;
      this.#add(slice, slicerStart);
    }
    if (isLast) return true;
    return this.position === from && !this.#addLongRecord();
  }

  #skipRegular(start: number, length: number): boolean {
    const skipped = this.#format.skipRegular?.(start, start + GRAIN_BYTES, length);
    if (!skipped?.count) return false;
    this.#advance(skipped.count, skipped.end - start, skipped.count * this.#format.regularRows);
    return true;
  }

  /** Reads ever larger chunks until one has a whole record. False if the input ends first. */
  #addLongRecord(): boolean {
    const { bytes } = this.input;
    const from = this.position;
    for (let length = 4 * INPUT_BYTES; ; length *= 4) {
      const chunk = readRange(bytes, from, from + length);
      // At the limit or at the end, a quote that is still open is text.
      const isAtLimit = chunk.length >= MAX_RECORD_BYTES;
      const isFinal = isAtLimit || (this.input.ended && chunk.length < length);
      const slice = this.#format.slicer(chunk, isFinal)(0);
      if (slice?.cutShort && !isAtLimit) return false;
      if (isFinal && slice?.end === chunk.length) {
        if (!isAtLimit) return false;
        throw new InputError(`a row is longer than ${limitText(MAX_RECORD_BYTES)}`);
      }
      if (slice) {
        this.sawStrayByte ||= !isUtf8(chunk.subarray(0, slice.end));
        this.#add(slice, from);
        return true;
      }
      if (chunk.length < length) return false;
    }
  }

  #finish(): void {
    const { bytes, failure } = this.input;
    const from = this.position;
    const rest = readRange(bytes, from, bytes.size);
    const slicer = this.#format.slicer(rest, true);
    this.#placeBeforeEnd = this.end;
    this.sawStrayByte ||= !isUtf8(rest);
    this.failure = failure;
    this.done = true;
    // The last row of a stream that broke off may be only a part of one.
    if (failure !== undefined) return;
    for (let slice = slicer(0); slice; slice = slicer(slice.end)) {
      if (slice.cutShort) {
        const { cause, at } = slice.cutShort;
        this.failure = describeFault(cause, this.#placeAt(from + at));
        return;
      }
      this.#add(slice, from);
    }
  }

  #add({ end, rows, guesses = [] }: Slice, chunkStart: number): void {
    for (const { subject, reading, at } of guesses) {
      if (this.guesses.has(reading)) continue;
      const { line } = this.#placeAt(chunkStart + at);
      this.guesses.set(reading, `took ${subject} at line ${line} as ${reading}`);
    }
    this.#advance(Number(rows > 0), chunkStart + end - this.position, rows);
  }

  /** Where no line feed comes before the position, lines may end in a carriage return alone. */
  #placeAt(position: number): Place {
    const place = placeInBytes(this.input.bytes, 0, position);
    return place.line > 1 ? place : placeInBytes(this.input.bytes, 0, position, RETURN);
  }

  #advance(records: number, bytes: number, rows: number): void {
    const { end } = this;
    this.end = { index: end.index + records, start: end.start + bytes, rows: end.rows + rows };
    if (this.position - this.#lastMarkStart < GRAIN_BYTES) return;
    this.marks.add(this.end);
    this.#lastMarkStart = this.position;
  }
}
