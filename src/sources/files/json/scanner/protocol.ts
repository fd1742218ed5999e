// Constants shared by the scanner and its driver. TypeScript and AssemblyScript both compile this.

/** The spacing of marks. A smaller value is not indexed, but parsed when it is needed. */
export const GRAIN_BYTES = 16384;

/** The most bytes that one call of the scanner or the matcher is given. */
export const INPUT_BYTES = 262144;

/** How many leading bytes of a needle the matcher's filter looks at. */
export const FILTER_WIDTH = 4;

/** How many bytes of colour codes the matcher steps over inside one match. */
export const MAX_CODE_BYTES = 128;

export enum Expect {
  TopValue,
  FirstKey,
  Key,
  RestOfKey,
  Colon,
  FirstItem,
  Item,
  Value,
  RestOfString,
  Separator,
  RestOfLineComment,
  RestOfBlockComment,
  RestOfTextRow,
}

export enum Fault {
  None,
  Unexpected,
  TooDeep,
  NumberTooLong,
  NotUtf8,
}

/**
 * The scanner's whole state is an array of doubles, so that any thread can go on from a copy:
 * these slots, then a level for the sequence of top-level values, then one for each open container.
 */
export enum Slot {
  Position,
  Expect,
  AfterComment,
  Fault,
  Depth,
  /** The number of values begun so far, at any depth. */
  Rows,
  /** The levels up to this depth are large enough to be in the index. */
  IndexedDepth,
  MemberStart,
  StringStart,
  InLongString,
  /** Where the current top-level line began, and the counts then: it may yet turn out to be text. */
  LineStart,
  CountAtLine,
  RowsAtLine,
  ValueSpansLines,
  LastCloser,
  /** How many more one-line values it takes until a line that is not JSON becomes a text row. */
  LinesUntilText,
  RescannedBytes,
  SawExtension,
  SawStrayByte,
  Strict,
  MaxDepth,
  MaxNumberLength,
  MaxRetracted,
  Length,
}

export enum Level {
  Start,
  /** The closing bracket, or 0 for the top level. */
  Closer,
  Count,
  RowsAtStart,
  ChildStart,
  RowsAtChild,
  LastMark,
  Length,
}

/** What the scanner reports. Each event is its kind and four numbers. */
export enum Event {
  /** A child of a large container: the container's start, and the child's index, start and row. */
  Mark,
  /** The end of a large container or long string: its start, end, count and rows. */
  Close,
  /** Top-level rows that are text: the index of the first, and how many. */
  TextRows,
}

export const EVENT_LENGTH = 5;
