// The words that would open a tab again, for `ys` to put its steps after.
import type { Tab } from '#viewer/state/tab.js';
import type { Invocation } from './flags.js';

/** The flags that decide what a file is read as. */
const READING_FLAGS = [
  'merge',
  'format',
  'encoding',
  'delimiter',
  'header',
  'no-header',
  'skip',
  'heap',
  'module',
  'eval',
] as const;

export function commandLineOf(tab: Tab, flags: Invocation): string[] {
  const isOfTab = (file: string) => tab.title === file || tab.title.startsWith(`${file}: `);
  const words = flags.merge ? [...flags.files] : flags.files.filter(isOfTab).slice(0, 1);
  for (const name of READING_FLAGS) {
    const value = flags[name];
    if (value !== undefined) words.push(`--${name}`, ...(value === true ? [] : [value]));
  }
  return words;
}
