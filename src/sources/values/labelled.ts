// The entry point and the viewer are separate bundles, so the mark is a registered symbol.
export const LABEL = Symbol.for('scry.label');

/** A value with the text to show for it. */
export interface Labelled<Value> {
  readonly value: Value;
}

/** Shows other text for a key or value in the tree. Lenses and Enter still get the value. */
export function labelled<Value>(
  value: Value,
  label: string | ((value: Value) => string),
): Labelled<Value> {
  if (typeof label !== 'string' && typeof label !== 'function') {
    throw new TypeError('labelled(value, label): the label must be a string or a function');
  }
  const marked = { value, [LABEL]: label };
  return marked;
}
