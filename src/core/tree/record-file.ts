// The raw bytes of a list of records, for worker threads to scan.

/**
 * Rows of cells. Besides what RFC 4180 allows there may be blank rows, which are no records,
 * short and long rows, quotes that are text, and lines that end in a lone carriage return.
 */
export interface CsvLayout {
  readonly kind: 'csv';
  readonly delimiter: string;
  /** Whether a space after a delimiter is left out. */
  readonly skipsSpaces: boolean;
  /** Whether a row of nothing but empty cells is no record. */
  readonly skipsEmptyRows: boolean;
  /** The key of each column. No two are the same. */
  readonly names: readonly string[];
  /** How many cells the header has, with any empty ones at its end. Absent if there is no header. */
  readonly headerWidth?: number;
  /** False if even a well-formed row cannot be read by RFC 4180, as when spaces are skipped. */
  readonly isPlain: boolean;
}

/** Plain data, so that it can be posted to a worker. */
export type RecordLayout =
  /** JSON values. Between two of them stand only white space, commas and comments, or text rows. */
  | { readonly kind: 'json' }
  /** Like `json`, but a text row may hold a record: JSON behind a prefix, or logfmt. */
  | { readonly kind: 'log' }
  /** Each line is a string. */
  | { readonly kind: 'text' }
  | CsvLayout;

/** Whole records that lie side by side. */
export interface RecordRun {
  /** The index of the first, and how many there are. */
  readonly first: number;
  readonly count: number;
  /** Byte offsets. What separates records may stand at either end. */
  readonly start: number;
  readonly end: number;
  /** In the `json` and `log` layouts: the indexes of the records that are lines of text, ascending. */
  readonly textRows?: Uint32Array;
}

export interface RecordFile {
  /** Any thread may read from it by position, until the source is closed. */
  readonly descriptor: number;
  readonly layout: RecordLayout;
  /**
   * A run of about `bytes` that holds the record at `index`, and begins at most a few kilobytes
   * before it. Absent while that record is not complete.
   */
  runAt(index: number, bytes: number): RecordRun | undefined;
  /** Throws an `InputError` if what was read through the descriptor can no longer be trusted. */
  verify(): void;
}
