// How a new tab starts.
import type { QueryStep } from '#query/query-bundle.js';
import { attempt, type Task } from '#core/task.js';
import { openToDepth } from '#core/tree/expansion.js';
import { advance } from '#core/tree/motion.js';
import type { Node } from '#core/tree/node.js';
import type { CommandContext } from './command.js';
import { untilLoaded } from './until-complete.js';
import { actions } from './lazy-actions.js';
import { goToPath } from './go-to.js';
import type { Row } from '#core/tree/row.js';

export interface TabStartOptions {
  readonly at?: string;
  readonly depth?: number;
  /** The words after `scry` that open this tab, without `--at` and the steps. */
  readonly commandLine?: readonly string[];
  readonly rawCells?: boolean | undefined;
  /** The steps to take on the list at `at`, which then opens as a table. */
  readonly stepsFor?: (list: Node) => Promise<QueryStep[]>;
}

const COUNTING_STEPS = 10;

function fitsAtDepth(root: Row, depth: number, height: number): boolean {
  if (root.count >= height || root.node.children?.growing) return false;
  openToDepth(root, depth);
  return (attempt(advance(root, height), COUNTING_STEPS)?.moved ?? height) < height;
}

/** All the way if that fits on the screen. Else two levels of a live value if they fit, or one. */
function depthThatFits(root: Row, height: number): number {
  const depths = typeof root.node.identity === 'object' ? [Infinity, 2] : [Infinity];
  return depths.find((depth) => fitsAtDepth(root, depth, height)) ?? 1;
}

function openAndGo(context: CommandContext, { at, depth, stepsFor }: TabStartOptions): void {
  const { root } = context.tab;
  openToDepth(root, depth ?? depthThatFits(root, context.layout().bodyHeight));
  if (at !== undefined) goToPath(context, at);
  if (stepsFor) {
    context.start(
      { label: 'Opening the table', movesCursor: true },
      actions().applyQueryFlags(context, stepsFor),
    );
  }
}

export function applyStart(context: CommandContext, start: TabStartOptions): void {
  const { tab } = context;
  tab.setCommandLine(start.commandLine);
  tab.writesRawCells ||= start.rawCells === true;
  // A file that is parsed whole, or a heap, has only a placeholder for a root until it is read.
  const hasNoTreeYet = () => !tab.wholeRoot.node.children;
  if (!tab.isLoading() || !hasNoTreeYet()) return openAndGo(context, start);
  function* openWhenRead(): Task {
    yield* untilLoaded(context, hasNoTreeYet);
    openAndGo(context, start);
  }
  context.start({ label: 'Opening', isQuiet: true, movesCursor: true }, openWhenRead());
}
