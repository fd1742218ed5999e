import { Targets } from '../state/targets.js';
import type { Task } from '#core/task.js';
import { command, rowCommand, type CommandContext, type CommandGroup } from './command.js';
import { untilComplete } from './until-complete.js';
import { clearSearch, clearFilter } from './search.js';
import { setLensMode } from './view.js';

function pick(context: CommandContext): void {
  const { tab } = context;
  const whyNoPick = tab.origin.stop?.whyNoPick;
  if (whyNoPick) return context.fail(whyNoPick);
  const targets = new Targets(tab);
  function* leave(): Task {
    const shortfall = yield* untilComplete(context, targets);
    context.leave({ kind: 'picked', node: yield* targets.node(), tab, shortfall });
  }
  context.start({ label: 'Picking' }, leave());
}

function back(context: CommandContext): void {
  const { tab } = context;
  const hadWork = context.cancelVisibleWork();
  if (hadWork) return context.say('Cancelled');
  if (tab.lens.mode !== 'hidden') return setLensMode(context, 'hidden');
  // Steps are costly to redo, so Esc first clears only the search and the selection.
  const keepsList = tab.list && (tab.search || !tab.selection.isEmpty);
  tab.selection.clear();
  clearSearch(context);
  if (!keepsList) clearFilter(context);
}

function interrupt(context: CommandContext): void {
  const hadWork = context.cancelVisibleWork();
  if (hadWork) context.say('Cancelled');
  else context.leave({ kind: 'interrupted' });
}

export const LEAVING_COMMANDS: CommandGroup = {
  title: 'Leave',
  commands: [
    rowCommand('pick', ['enter'], 'pick: leave with this row, or the selected ones', pick),
    command('quit', ['q'], 'quit without a pick', ({ leave }) => leave({ kind: 'quit' })),
    command('back', ['escape'], 'cancel; leave the lens; clear selection, search', back),
    command('interrupt', ['ctrl+c'], 'cancel running work, or quit', interrupt),
    command('suspend', ['ctrl+z'], 'suspend', ({ host }) => host.suspend()),
  ],
};
