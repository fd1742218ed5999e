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
  const hasLongLines = sample.length / sample.split('\n').length > MIN_MINIFIED_LINE_LENGTH;
  return hasLongLines && /[(,][a-z],[a-z][,)]/.test(sample) && !onlyWrapsScripts(source);
}
