export const DUPLICATE_NOTE = 'duplicate key';

const NO_NAMES: ReadonlySet<string> = new Set();

/** The names that occur more than once among `count` keys. */
export function repeatedNames(
  count: number,
  nameAt: (index: number) => string | undefined,
): ReadonlySet<string> {
  if (count < 2) return NO_NAMES;
  const seen = new Set<string>();
  let repeated: Set<string> | undefined;
  for (let index = 0; index < count; index++) {
    const name = nameAt(index);
    if (name === undefined) continue;
    if (seen.has(name)) (repeated ??= new Set()).add(name);
    seen.add(name);
  }
  return repeated ?? NO_NAMES;
}
