import type { Key, Needle, Node } from '#core/tree/node.js';
import type { RecordLayout } from '#core/tree/record-file.js';

/** Becomes the notice `took SUBJECT at line N as READING`. */
export interface Guess {
  readonly subject: string;
  readonly reading: string;
  readonly at: number;
}

/** The extent of a record, or of a skipped line, in a chunk of bytes. */
export interface Slice {
  /** The index after its last byte. */
  readonly end: number;
  /** How many rows it fills in the tree when it is open: 0 if it is no record. */
  readonly rows: number;
  /** The error to report if the input ends with this chunk, and the error's index. */
  readonly cutShort?: { readonly cause: string; readonly at: number };
  /** What in it could be read in two ways, and which way was taken. */
  readonly guesses?: readonly Guess[];
}

/** Returns the slice that begins at an index, or `undefined` if more bytes are needed. */
export type Slicer = (start: number) => Slice | undefined;

/** A format whose record boundaries can be found without parsing the records. */
export interface RecordFormat {
  readonly layout: RecordLayout;
  /** How many rows of the tree most records fill. */
  readonly regularRows: number;
  /** The chunk begins with a record. Unless `isFinal`, more may follow it. */
  slicer(chunk: Buffer, isFinal: boolean): Slicer;
  /**
   * A fast path for a chunk of `length` bytes in the scanner's input. Skips regular records that
   * begin from `start` up to `stop`, and stops at the first irregular one.
   */
  skipRegular?(start: number, stop: number, length: number): { end: number; count: number };
  /** Parses a text of whole records. Returns a function that makes the node at a position. */
  parse(text: string): (position: number, key: Key) => Node;
  /** The needle to look for in the file's bytes. Absent if any record may match. */
  needleInBytes(needle: Needle, hasIrregularRecords: boolean): Needle | undefined;
}
