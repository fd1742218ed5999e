import type { Key, Needle, Node } from '#core/tree/node.js';
import type { RecordLayout } from '#core/tree/record-file.js';

/** A record, or a line that is none, as it lies in a chunk of bytes. */
export interface Slice {
  /** The index after it. */
  readonly end: number;
  /** How many rows it fills in the tree when it is open: 0 if it is no record. */
  readonly rows: number;
  /** What is wrong with it if the input ends with it, and the index of that. */
  readonly cutShort?: { readonly cause: string; readonly at: number };
}

/** Gives what begins at an index, unless more bytes are needed to tell. */
export type Slicer = (start: number) => Slice | undefined;

/** A format whose records can be told apart without being understood. */
export interface RecordFormat {
  readonly layout: RecordLayout;
  /** How many rows of the tree most records fill. */
  readonly usualRows: number;
  /** The chunk begins with a record. Unless `isFinal`, more may follow it. */
  slicer(chunk: Buffer, isFinal: boolean): Slicer;
  /**
   * Faster than a slicer, for a chunk of `length` bytes in the scanner's input: skips usual records
   * that begin from `start` up to `stop`, as far as it can.
   */
  skipUsual?(start: number, stop: number, length: number): { end: number; count: number };
  /** For a text of whole records: the function that makes the node of the one at a position. */
  parse(text: string): (position: number, key: Key) => Node;
  /** What the bytes of a record hold if it has a match. Absent if any record may have one. */
  needleInBytes(needle: Needle, hasUnusualRecords: boolean): Needle | undefined;
}
