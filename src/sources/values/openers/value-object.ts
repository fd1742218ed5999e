import type { LibraryOpener } from './library-opener.js';

interface ValueObject<Value> extends Pick<LibraryOpener<Value>, 'mark' | 'when'> {
  type: string | ((value: Value) => string);
  text: (value: Value) => string;
  /** What it is saved as, if not its text. */
  data?: (value: Value) => unknown;
}

/** An opener for a scalar such as a date or a decimal: one row, with the internals under `@`. */
export function valueObject<Value = object>(family: ValueObject<Value>): LibraryOpener<Value> {
  const { mark, when, type, text, data = text } = family;
  return {
    mark,
    when,
    type: typeof type === 'string' ? () => type : type,
    preview: text,
    fields: () => [],
    data,
  };
}
