import { findLens } from '#config/settings.js';
import { printLens } from '#lens/print.js';
import type { Tab } from '../state/tab.js';
import { finish } from '#core/task.js';
import { clip, escapeText } from '#core/text/escape.js';
import { plainText } from '#core/text/spans.js';
import { closedSpans, keySeparator, keySpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { Row } from '#core/tree/row.js';
import { builtInLenses } from './built-in-lenses.js';
import { childrenOf } from '#core/tree/nodes.js';

const MAX_LINES = 200;
const MAX_LINE_LENGTH = 200;
const MAX_TOP_LEVEL_LINES = 15;
const MAX_PAUSES = 200;
const PLAIN_TEXT = { width: 100, mode: 'none' } as const;
const ADVICE = 'scry: to browse it, run `npx scry --listen` in this folder, in another terminal';

/** One line for each top-level field, since the first may have used up all the printed lines. */
function topLevelOf(node: Node): string[] {
  const lines = Array.from(childrenOf(node, MAX_TOP_LEVEL_LINES), (child) => {
    const key = plainText(keySpans(child.key, MAX_LINE_LENGTH)) + keySeparator(child.key);
    return clip(`  ${key}${plainText(closedSpans(child, PLAIN_TEXT.width))}`, PLAIN_TEXT.width);
  });
  return lines.length > 1 ? ['scry: that was cut. Its first fields are:', ...lines] : [];
}

function startOf(tab: Tab, lensName: string): string[] {
  const lens = findLens(builtInLenses(), lensName)!;
  const { root } = tab.source;
  const lines: string[] = [];
  let pauses = 0;
  for (const line of finish(printLens(lens, new Row(root), tab.settings, PLAIN_TEXT))) {
    if (lines.length >= MAX_LINES || pauses > MAX_PAUSES) {
      return [...lines, '…', ...(root.kind === 'object' ? topLevelOf(root) : [])];
    }
    if (line === undefined) pauses++;
    else lines.push(clip(line, MAX_LINE_LENGTH));
  }
  return lines;
}

/** What `scry(value)` does where no one can press a key. `keyReader` names what takes the keys. */
export function printInstead(
  tab: Tab | undefined,
  keyReader: string | undefined,
  lensName = 'Pretty',
): void {
  const reason =
    keyReader === undefined ? 'no terminal' : `${escapeText(keyReader)} takes the keys`;
  const from = tab?.caller ? ` from ${tab.caller}` : '';
  const lines = tab
    ? [`scry: ${reason}, so here is the value${from}`, ...startOf(tab, lensName)]
    : [`scry: ${reason}`];
  if (keyReader !== undefined) lines.push(ADVICE);
  process.stderr.write(`${lines.join('\n')}\n`);
}
