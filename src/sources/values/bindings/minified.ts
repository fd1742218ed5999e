// Signs that code has lost its author's names.

const SAMPLE_LENGTH = 100_000;
const MIN_MINIFIED_LINE_LENGTH = 300;

/** Empty, short, or with what bundlers add to keep two names apart: `_Cart`, `Cart2`, `Cart$1`. */
export function mayBeRenamed(name: string): boolean {
  return /^.{0,3}$|^_|\d$/.test(name);
}

/** In development, webpack wraps each module in an `eval`, which makes it a script of its own. */
export function onlyWrapsScripts(source: string): boolean {
  return /^eval\(.*\\n\/\/# sourceURL=/m.test(source);
}

export function isMinified(source: string): boolean {
  const sample = source.slice(0, SAMPLE_LENGTH).replace(/\/\/# source.*/, '');
  const longLines = sample.split('\n').filter(({ length }) => length > MIN_MINIFIED_LINE_LENGTH);
  const code = longLines.join('');
  // A long line may also be data, so look for parameters of one letter.
  return code.length * 2 > sample.length && /[(,][a-z][,)]/.test(code) && !onlyWrapsScripts(source);
}
