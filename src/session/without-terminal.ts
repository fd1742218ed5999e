import { findLens } from '../config/settings.js';
import { builtInLenses } from './built-in-lenses.js';
import { finish } from '../support/task.js';
import { clip } from '../text/escape.js';
import type { Tab } from '../state/tab.js';
import { printLens } from '../lens/print.js';

const MOST_PRINTED_LINES = 200;
const LONGEST_PRINTED_LINE = 200;
const MOST_PAUSES = 200;

/** What `scry(value)` does where no one can press a key. */
export function printInstead(tab: Tab, reason: string): void {
  const paper = { width: 100, mode: 'none' } as const;
  const lines = [`scry: ${reason}, so here is the value${tab.caller ? ` from ${tab.caller}` : ''}`];
  let pauses = 0;
  for (const line of finish(
    printLens(findLens(builtInLenses(), 'Pretty')!, tab.root, tab.settings, paper),
  )) {
    if (lines.length > MOST_PRINTED_LINES || pauses > MOST_PAUSES) {
      lines.push('…');
      break;
    }
    if (line === undefined) pauses++;
    else lines.push(clip(line, LONGEST_PRINTED_LINE));
  }
  process.stderr.write(`${lines.join('\n')}\n`);
}
