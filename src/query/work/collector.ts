import type { Task } from '#core/task.js';
import type { LineFields, Node } from '#core/tree/node.js';
import type { Field } from '../fields.js';

/** A record in a file's bytes. It holds only until the next one is read. */
export interface ScannedRecord {
  /** Its value, with at least the fields that the collector asked for. */
  value(): unknown;
  /** The same as a table's row, where that is faster. Records with the same fields share `names`. */
  row?(): { readonly names: readonly string[]; readonly values: readonly unknown[] } | undefined;
  /** Its text in the file, if that is JSON or a well-formed row of CSV. */
  source(): string | undefined;
  /** Where that text lies in the file. */
  readonly place?: { readonly start: number; readonly end: number } | undefined;
  /** All of it as JSON. */
  json(): string;
  /** Present for a log's line. If `json` gives a string, these are the fields of that text. */
  lineFields?(): LineFields | undefined;
}

/**
 * One kind of work on records, such as testing or counting them. It takes a record from bytes, in
 * any thread, or as a node, and must make the same of both.
 */
export interface Collector<Result> {
  /** What `value()` must hold. The empty field asks for the whole record. */
  readonly fields: readonly Field[];
  /** It wants every top-level field, listed or not, but no nested ones. */
  readonly wantsTopFields?: boolean;
  /** Top-level fields whose plain numerals it takes as numbers too, which saves making strings. */
  readonly numberFields?: readonly string[];
  /** It reads `place`, which takes work to find for a record that the scanner declines. */
  readonly wantsPlaces?: boolean;
  /** It also wants the gaps of an array, and the values that could not be read. */
  readonly takesEveryChild?: boolean;
  addScanned(record: ScannedRecord, position: number): void;
  /** Gives a task where one record can be long work. */
  addNode(record: Node, position: number): Task | void;
  /** Does in slices what `take` would otherwise do at once. Nothing can be added afterwards. */
  finish?(): Task;
  /** What it has collected since it was last asked, as data that can pass between threads. */
  take(): Result;
}
