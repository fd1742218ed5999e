// How a new tab starts.
import { attempt } from '../support/task.js';
import { openToDepth } from '../tree/expansion.js';
import { advance } from '../tree/motion.js';
import type { CommandContext } from './command.js';
import { goToPath } from './places.js';

export interface Start {
  readonly at?: string;
  readonly depth?: number;
}

const COUNTING_STEPS = 10;

/** Opens the tab to its depth: all the way if that fits on the screen, else one level. */
export function applyStart(context: CommandContext, { at, depth }: Start): void {
  const { root } = context.tab;
  openToDepth(root, depth ?? Infinity);
  if (depth === undefined) {
    const height = context.layout().bodyHeight;
    const mayFit = root.count < height && !root.node.children?.growing;
    const rows = mayFit ? attempt(advance(root, height), COUNTING_STEPS)?.moved : undefined;
    if (rows === undefined || rows >= height) openToDepth(root, 1);
  }
  if (at !== undefined) goToPath(context, at);
}
