// The memory that the scanner in ../assembly shares with its driver. AssemblyScript compiles this
// file too.

/** The wanted fields form a tree, stored parents first. Each is these 32-bit numbers. */
export enum Member {
  /** The address and length of its name in UTF-8. */
  Name,
  NameLength,
  Parent,
  /** 0 where there is none, since member 0 is the record itself. */
  FirstChild,
  /** The last child's is the first. */
  NextSibling,
  /** The index after its last descendant. */
  End,
  Length,
}

/** A record gives one entry for each member, of these 32-bit numbers. A double overlays the last two. */
export enum Entry {
  Found,
  Start,
  End,
  /** For a log's line, in the entry of the record itself: the end of the text before the record. */
  PrefixEnd,
  Length,
}

/** The fields of an access log's line. The driver lists the member that wants each, or 0. */
export enum AccessField {
  Method,
  Url,
  Status,
  Bytes,
  Time,
  Address,
  User,
  Referrer,
  Agent,
  Request,
  Suffix,
}

/** What the scanner found for a member. */
export enum Found {
  Nothing,
  Null,
  True,
  False,
  Number,
  /** The content of a string without escapes. */
  Ascii,
  Utf8,
  /** The content of a CSV cell in which quotes are doubled. */
  Quoted,
  /** An object, whose wanted members have entries of their own. */
  Members,
  /** JSON that is left to be parsed. */
  Json,
}

/** Vector loads read this far past the end of the input. */
export const SLACK_BYTES = 128;

export const RECENT_TEXTS = 2048;
export const MAX_RECENT_TEXT_BYTES = 32;
