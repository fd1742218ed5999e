// The plain text in a regular expression, which lets a search skip the rows that lack it.

export const SYNTAX = /[\\^$.*+?()[\]{}|]/g;
/** `\x41`, `\1` and the like, whose length varies. */
const LONG_ESCAPE = /\\[^dDwWsSbB\W]/;
const CLASS_OR_ESCAPE = /\[(?:\\.|[^\]\\])*\]|\\./gsu;
const MAYBE_ABSENT = /.(?:[*?]|\{\d+,?\d*\})/gsu;
const INNERMOST_GROUP = /\([^()]*\)/g;
/** A pattern's only group, if every match needs it: `^(GET|POST) `. */
const REQUIRED_GROUP = /^[^()|]*\((?:\?:|(?!\?))([^()]*)\)(?![*?{])[^()|]*$/;

export function longest(texts: readonly string[]): string {
  return texts.reduce((best, text) => (text.length > best.length ? text : best), '');
}

const longestRun = (branch: string) => longest(branch.replace(MAYBE_ABSENT, '.').split(SYNTAX));

function withoutGroups(source: string): string {
  const flatter = source.replace(INNERMOST_GROUP, '.');
  return flatter === source ? source : withoutGroups(flatter);
}

const shortestLength = (texts: string[]) => Math.min(...texts.map((text) => text.length));

/** Every match of a valid pattern contains one of these texts. An empty one rules nothing out. */
export function requiredTexts(source: string): string[] {
  if (LONG_ESCAPE.test(source)) return [''];
  const plain = source.replace(CLASS_OR_ESCAPE, '.');
  const group = REQUIRED_GROUP.exec(plain)?.[1] ?? '';
  const outside = withoutGroups(plain).split('|').map(longestRun);
  const inside = group.split('|').map(longestRun);
  // Longer texts are rarer, so they skip more.
  return shortestLength(inside) > shortestLength(outside) ? inside : outside;
}
