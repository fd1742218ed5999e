import type { Task } from '../task.js';
import type { Line } from '../text/spans.js';
import type { RecordFile } from './record-file.js';

/** What a node is, for colour and for writing it out. */
export type Kind =
  | 'object'
  | 'array'
  | 'map'
  | 'set'
  | 'bytes'
  | 'error'
  | 'function'
  | 'date'
  | 'regexp'
  | 'string'
  | 'number'
  | 'bigint'
  | 'boolean'
  | 'null'
  | 'undefined'
  | 'symbol'
  /** A gap in a sparse array. Its `size` is the number of missing elements. */
  | 'hole'
  /** No value but a remark, such as a getter that was not run. Its `text` is the remark. */
  | 'notice'
  /** No value but a failure, such as the damage in a file. Its `text` is the cause. */
  | 'fault';

/** How a node is reached from its parent. */
export type Key =
  | { readonly kind: 'root' }
  /** `accessor` is the JavaScript that reads it, where `.name` or `[0]` does not: `.get("a")`. */
  | { readonly kind: 'property'; readonly name: string; readonly accessor?: string }
  | { readonly kind: 'index'; readonly index: number; readonly accessor?: string }
  | { readonly kind: 'symbol'; readonly symbol: symbol }
  /** A `#private` member. The name includes the `#`. */
  | { readonly kind: 'private'; readonly name: string }
  /** An entry of a Map, whose key is a value of its own. */
  | { readonly kind: 'entry'; readonly index: number; readonly node: Node }
  /** The n-th member of a Set or of another iterable. */
  | { readonly kind: 'member'; readonly index: number }
  /**
   * A name that no expression reaches, such as `[[Target]]`. A group holds rows of its parent, to
   * keep them out of the way, and is no step of their paths.
   */
  | { readonly kind: 'label'; readonly text: string; readonly isGroup?: boolean };

/** The rows that `@`, `(`, `.` and `R` add. */
export type ExtensionKind = 'fields' | 'iterate' | 'relations' | 'retainers';

/** Texts of which every match of a search contains one. */
export interface Needle {
  readonly texts: readonly string[];
  readonly ignoreCase: boolean;
}

/** What a query can name in a log's line of text. */
export interface LineFields {
  readonly time: string | undefined;
  readonly level: string | undefined;
  readonly prefix: string | undefined;
  readonly message: string;
}

export interface ContinuationLine {
  readonly index: number;
  /** Unescaped, and without its prefix. */
  readonly text: string;
}

/** The index of the child that will be read so many steps after this one, if there is one. */
export type Upcoming = (steps: number) => number | undefined;

/** A node's children, read on demand. `count` and `at` are public; the rest is internal. */
export interface Children {
  /** How many are known so far. */
  readonly count: number;
  /** True while `count` may still grow by itself, as in a file that is being indexed. */
  readonly growing?: boolean;
  /** Where the children lie, if they are the records of a file. */
  readonly file?: RecordFile;
  /** The child at `index`, which is below `count`. Never throws: a failed read is a fault node. */
  at(index: number): Node;
  /** In a log: the later children that continue this one, such as the lines of its stack trace. */
  continuationOf?(index: number): ContinuationLine[];
  /** A hint to give after `at`, if the next children will not be read in their own order. */
  readonly expect?: (upcoming: Upcoming) => void;
  /** Like `at`, for previews: it may give a notice in place of a value that is costly to read. */
  glance?(index: number): Node;
  /** Resolves once `count` has grown or `growing` has ended. Present wherever `growing` can be true. */
  grown?(): Promise<void>;
  /** The position of the (last) child with this property name, or -1. Faster than asking each child. */
  find?(name: string): Task<number>;
  /** How many rows the children before `index` fill when fully open, themselves included. */
  rowsBefore?(index: number): number;
  /**
   * The nearest child, from `from` on in `direction`, whose key, text or descendants may contain
   * the needle, or -1. It may name a child that has no match, but never skips one that has.
   */
  seek?(needle: Needle, from: number, direction: 1 | -1): Task<number>;
}

/**
 * One value in a tree. Reading any member has no effect on the data behind it. A lens may rely
 * on the members tagged `@public`; the others can change in any release.
 */
export interface Node {
  /** @public */
  readonly key: Key;
  /** @public */
  readonly kind: Kind;
  /** @public The name of its type: `string`, `Object`, `Array`, `User`. */
  readonly type: string;
  /** @public Absent for a leaf. */
  readonly children?: Children;
  /** @public Its number of elements, where that is not the number of its children. */
  readonly size?: number;
  /**
   * @public Its own text, unescaped: a string's content, a number as written, an error's message.
   * Empty for a plain container. Longer text may be cut anywhere after `limit` characters.
   */
  text(limit?: number): string;
  /** @public The whole text in pieces, where it may be too long for one string. */
  textChunks?(): Iterable<string>;
  /** @public The plain JavaScript value. */
  value(): unknown;

  /** @internal The same for all nodes of an object that can stand in several places. Never 0. */
  readonly identity?: object | number;
  /** @internal Its size before a filter or a diff left out children. Its heading shows this. */
  readonly wholeSize?: number;
  /** @internal Text to show in place of the value. */
  readonly label?: string;
  /** @internal A short remark shown after the value: `duplicate key`, `has many · 3 ms`. */
  readonly note?: string;
  /** @internal About its parent and no part of its data, like a private field: it is not written. */
  readonly isMetadata?: boolean;
  /** @internal Another property of its parent has the same name. */
  readonly isDuplicate?: boolean;
  /** @internal Made by a getter, so that there may be no end to its descendants. */
  readonly computed?: boolean;
  /** @internal Part of a graph too large to walk: search and "expand all" do not open it. */
  readonly unbounded?: boolean;
  /** @internal Seldom of interest: it opens only when asked to itself. Search does look inside. */
  readonly startsClosed?: boolean;
  /** @internal What the preview of its closed row lists, if not its children. */
  readonly previewed?: Children;
  /** @internal An instance's rows that its data lacks: private fields, getters, inherited tags. */
  readonly hidden?: Children;
  /** @internal Expected to change by itself, like an unsettled promise: it is reread on screen. */
  readonly pending?: boolean;

  /** @internal Escaped text of about `room` cells, which its row shows in place of the value. */
  summary?(isOpen: boolean, room: number): Line | undefined;
  /** @internal The lines to draw below its row, where a filter has left out their own rows. */
  continuation?(): readonly ContinuationLine[];
  /** @internal Present on a log's line of text. */
  lineFields?(): LineFields | undefined;
  /** @internal What writers, tables, search and diffs take it to be, if not itself. */
  data?(): Node | undefined;
  /** @internal Like `value`, but at no cost: a file's containers come as lazy read-only views. */
  lazyValue?(): unknown;
  /**
   * @internal For lenses, on a query over a live list: `value` without copying a long result's rows.
   * `lazyValue` cannot serve for this, because having one marks a node as part of a file.
   */
  liveView?(): unknown;
  /** @internal What the program gets by its path, where a proxy on the way has a say. Runs traps. */
  programValue?(): unknown;
  /** @internal Its exact JSON in bounded pieces, where that is faster than walking its children. */
  json?(indent: number): Iterable<string>;
  /** @internal Runs what looking must not (a getter, a query), and gives the node to show instead. */
  activate?(): Task<Node>;
  /** @internal The work that adds rows of this kind, or `undefined` if it would find nothing. */
  extension?(kind: ExtensionKind): (() => Task<Node[]>) | undefined;
  /** @internal On the result of a query: runs it again. `lazy` is what now stands in its place. */
  rerun?(lazy?: Node): Task<Node>;
  /** @internal A fresh reading of the same value. */
  reread?(): Node;
}
