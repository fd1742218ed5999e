// Keeping a tab up to date with values and files that change.
import { InputError, messageOf } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { nearestShown } from '#core/tree/expansion.js';
import { locate } from '#core/tree/locate.js';
import type { Node } from '#core/tree/node.js';
import { faultNode, ROOT_KEY } from '#core/tree/nodes.js';
import { stepsOf } from '#core/tree/path.js';
import { hasQueries, rerunQueries } from '#core/tree/refresh.js';
import { command, type Command, type CommandContext } from './command.js';
import { untilLoaded } from './until-complete.js';
import { actions } from './lazy-actions.js';

/** After the tab's data has changed. */
export function refilter(context: CommandContext): void {
  const { filter, list } = context.tab;
  if ((filter || list) && !context.isRunning('filter')) actions().runFiltersAgain(context);
}

/** Reads the tab's values again, from `root` if there is a new one. */
export function rereadTab(context: CommandContext, root?: Node): void {
  const { tab } = context;
  const { cursor } = tab;
  const steps = stepsOf(cursor.keys());
  tab.reread(root);
  refilter(context);
  if (!cursor.isRemoved || !cursor.isUnder(tab.wholeRoot) || !tab.origin.progress) return;

  // In a large file that was rewritten, the cursor's row may not have been indexed yet.
  const fallbackRow = nearestShown(cursor);
  function* findAgain(): Task {
    const { row } = yield* locate(tab.wholeRoot, steps);
    if (tab.cursor === fallbackRow) tab.goTo(row);
  }
  context.start({ label: 'Reloading', lane: 'motion', isQuiet: true }, findAgain());
}

/** Shows the new tree of the tab's origin. A tab that is a copy stays as it is. */
export function takeNewRoot(context: CommandContext): void {
  const { tab } = context;
  const { derivation } = tab.setup;
  function show(root: Node): void {
    tab.lens.stop();
    rereadTab(context, root);
  }
  if (tab.source === tab.origin) return show(tab.origin.root);
  if (!derivation) return;
  const derive = function* (): Task {
    yield* untilLoaded(context);
    try {
      show(yield* derivation(tab.origin.root));
    } catch (error) {
      show(faultNode(ROOT_KEY, messageOf(error)));
    }
  };
  context.start({ label: 'Reloading', lane: 'reload', isQuiet: true }, derive());
}

function refuseCopyOfFile({ tab }: CommandContext): void {
  const isCopy = tab.source !== tab.origin && !tab.setup.derivation;
  if (isCopy && tab.origin.refresh) {
    throw new InputError('This tab is a copy, and cannot follow its file');
  }
}

function refresh(context: CommandContext): void {
  const { tab } = context;
  refuseCopyOfFile(context);
  tab.origin.refresh?.();
  const runsUserCode = hasQueries(tab.wholeRoot);
  function* reread(): Task {
    yield* untilLoaded(context);
    yield* context.untilEnded('reload');
    tab.lens.stop();
    rereadTab(context);
    if (runsUserCode) {
      yield* rerunQueries(tab.wholeRoot);
      rereadTab(context);
    }
    context.say('Refreshed');
  }
  context.start({ label: 'Refreshing', runsUserCode, movesCursor: true }, reread());
}

function toggleFollow(context: CommandContext): void {
  const { tab, tabs, host } = context;
  refuseCopyOfFile(context);
  tab.setFollowing(!tab.isFollowing);
  tab.origin.follow?.(tabs.all.some((each) => each.origin === tab.origin && each.isFollowing));
  if (!host.hasEventLoop && tab.isFollowing) {
    context.say('Nothing changes while scry.sync has stopped the program');
  }
}

export const REFRESH_COMMANDS: readonly Command[] = [
  command('refresh', ['r'], 'read the values again', refresh),
  command('follow', ['F'], 'follow changes', toggleFollow),
];
