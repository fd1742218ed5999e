import type { Task } from '#core/task.js';
import type { Key, Node } from '#core/tree/node.js';
import type { Opener } from './opener.js';
import type { Owner, PropertyName } from '../contents/properties.js';
import type { Reader } from '../reader.js';

/** Loads a row when the user asks for it. */
export type Loader = (reader: Reader, key: Key) => Task<Node>;

/** A row whose value an opener knows how to read without effects. */
export interface KnownField {
  readonly name: string;
  read(): unknown;
  /** The JavaScript that gives the value, where `.name` does not: `.get("accept")`. */
  readonly accessor?: string;
  /** It repeats what other rows say, so it is neither previewed nor written. */
  readonly isMetadata?: boolean;
  /** The opener computes it, so it has no path. It is also metadata. */
  readonly isDerived?: boolean;
  /** Loads what → and `(` show, in place of its own rows. */
  readonly load?: Loader;
}

/** A plain name stands for that property, and gives no row if the object lacks it. */
export type Field = PropertyName | KnownField;

/**
 * A built-in opener. It is given the object under any proxies. If one of its members throws, the
 * object is read as if there were no opener.
 */
export interface LibraryOpener<Value = never> extends Omit<Opener<Value>, 'when' | 'preview'> {
  /** A property, own or inherited, that all its values have. Testing for it is nearly free. */
  readonly mark?: PropertyKey;
  /** Its values are all proxies, so no other object is tested. */
  readonly isForProxies?: boolean;
  /** `when`, `preview` and `fields` are given the proxy, as its target has nothing to show. */
  readonly takesProxy?: boolean;
  when(value: object): boolean;
  /** `brief` returns the short preview of another value. */
  preview?(value: Value, brief: (other: unknown) => string): string;
  /** A remark to show with the value. */
  readonly note?: string;
  /** Its rows, in place of its properties. */
  fields?(value: Value): readonly Field[];
  /** If present, other own properties follow `fields`, with these in one closed row. */
  readonly internals?: ReadonlySet<string>;
  /** The value that it holds, for its closed row. */
  holds?(value: Value): unknown;
  /** The JavaScript that reads an element of `children`, where `[index]` does not. */
  accessor?(index: number): string;
  /** Whether the program gets a wrapper when it reads a member, not the value in `children`. */
  readonly wrapsMembers?: boolean;
  /** The row that `(` adds. */
  content?(value: Value): { readonly name: string; readonly load: Loader } | undefined;
}

export function subjectOf({ target, receiver }: Owner, { takesProxy }: LibraryOpener): object {
  return takesProxy ? receiver : target;
}
