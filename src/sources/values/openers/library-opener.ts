import type { Task } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';
import type { Opener } from './opener.js';
import type { Owner, PropertyName } from '../contents/properties.js';
import type { Reader } from '../reader.js';

/** Work that a key asks for, and the row that it gives. */
export type Loader = (reader: Reader, key: Key) => Task<Node>;

/** A row whose value an opener knows how to read without effects. */
export interface KnownField {
  readonly name: string;
  read(): unknown;
  /** The JavaScript that gives the value, where `.name` does not: `.get("accept")`. */
  readonly accessor?: string;
  /** It repeats what other rows say, so it is neither previewed nor written. */
  readonly isMetadata?: boolean;
  /** It is the opener's own work, which no path leads to. It is metadata too. */
  readonly isDerived?: boolean;
  /** What → and `(` show of it, in place of its own rows. */
  readonly load?: Loader;
}

/** A plain name stands for that property, and gives no row if the object lacks it. */
export type Field = PropertyName | KnownField;

/**
 * A built-in opener. It is given the object under any proxies. If one of its members throws, the
 * object was only a look-alike, and is shown as any other.
 */
export interface LibraryOpener<Value = never> extends Omit<Opener<Value>, 'when' | 'preview'> {
  /** A property, own or inherited, that all its values have. Testing for it is nearly free. */
  readonly mark?: PropertyKey;
  /** Its values are all proxies, so no other object is tested. */
  readonly isForProxies?: boolean;
  /** `when`, `preview` and `fields` are given the proxy, as its target has nothing to show. */
  readonly takesProxy?: boolean;
  when(value: object): boolean;
  /** `brief` gives the few words that stand for another value in a preview. */
  preview?(value: Value, brief: (other: unknown) => string): string;
  /** A remark to show with the value. */
  readonly note?: string;
  /** Its rows, in place of its properties. */
  fields?(value: Value): readonly Field[];
  /** With this, the other own properties follow `fields`, and the plumbing is one closed row. */
  isPlumbing?(name: string): boolean;
  /** The value that it holds, for its closed row. */
  holds?(value: Value): unknown;
  /** The JavaScript that reads an element of `children`, where `[index]` does not. */
  accessor?(index: number): string;
  /** Whether reading a member gives the program a wrapper, and not what `children` has. */
  readonly wrapsMembers?: boolean;
  /** The row that `(` adds. */
  content?(value: Value): { readonly name: string; readonly load: Loader } | undefined;
}

export function subjectOf({ target, receiver }: Owner, { takesProxy }: LibraryOpener): object {
  return takesProxy ? receiver : target;
}
