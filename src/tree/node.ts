import type { Task } from '../support/task.js';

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
  | { readonly kind: 'property'; readonly name: string }
  | { readonly kind: 'index'; readonly index: number }
  | { readonly kind: 'symbol'; readonly symbol: symbol }
  /** A `#private` member. The name includes the `#`. */
  | { readonly kind: 'private'; readonly name: string }
  /** An entry of a Map, whose key is a value of its own. */
  | { readonly kind: 'entry'; readonly index: number; readonly node: Node }
  /** The n-th member of a Set or of another iterable. */
  | { readonly kind: 'member'; readonly index: number }
  /** A name that no expression reaches, such as `[[Target]]`. */
  | { readonly kind: 'label'; readonly text: string };

/** The rows that `@`, `(` and `.` add. */
export type ExtensionKind = 'fields' | 'iterate' | 'relations';

/** Texts of which every match of a search contains one. */
export interface Needle {
  readonly texts: readonly string[];
  readonly ignoreCase: boolean;
}

/** A node's children, read on demand. */
export interface Children {
  /** How many are known so far. */
  readonly count: number;
  /** True while `count` may still grow by itself, as in a file that is being indexed. */
  readonly growing?: boolean;
  /** The child at `index`, which is below `count`. Never throws: a failed read is a fault node. */
  at(index: number): Node;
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

/** One value in a tree. Reading any member has no effect on the data behind it. */
export interface Node {
  readonly key: Key;
  readonly kind: Kind;
  /** The name of its type: `string`, `Object`, `Array`, `User`. */
  readonly type: string;
  /** Absent for a leaf. */
  readonly children?: Children;
  /** Its number of elements, where that is not the number of its children. */
  readonly size?: number;
  /** The same for all nodes of one object, where an object can stand in several places. */
  readonly identity?: object;
  /** Text to show in place of the value. */
  readonly label?: string;
  /** A short remark shown after the value: `duplicate key`, `has many · 3 ms`. */
  readonly note?: string;
  /** About its parent rather than part of its data, like a private field: left out when writing. */
  readonly aside?: boolean;
  /** Made by a getter, so that there may be no end to its descendants. */
  readonly computed?: boolean;
  /** Expected to change by itself, like an unsettled promise: it is reread while on screen. */
  readonly pending?: boolean;
  /** In a diff: how it differs. */
  readonly change?: 'added' | 'removed' | 'changed';

  /**
   * Its own text, unescaped: a string's content, a number as written, an error's message.
   * Empty for a plain container. Longer text may be cut anywhere after `limit` characters.
   */
  text(limit?: number): string;
  /** The whole text in pieces, where it may be too long for one string. */
  textChunks?(): Iterable<string>;
  /** The plain JavaScript value. */
  value(): unknown;
  /** Like `value`, but at no cost: a file's containers come as lazy read-only views. */
  lazyValue?(): unknown;
  /** Its exact JSON in pieces of bounded length, where that is faster than walking its children. */
  json?(indent: number): Iterable<string>;

  /** Runs what looking must not: a getter, a query, the next page. Gives the node to show instead. */
  activate?(): Task<Node>;
  /** The work that adds rows of this kind, or `undefined` if it would find nothing. */
  extension?(kind: ExtensionKind): (() => Task<Node[]>) | undefined;
  /** A fresh reading of the same value. */
  reread?(): Node;
}
