import type { Task } from '../support/task.js';
import type { Viewer } from '../viewer/viewer.js';
import { command, type CommandGroup } from './command.js';
import { clearFilter } from './filter.js';
import { clearSearch } from './search.js';
import { targetNode } from './targets.js';
import { setLensMode } from './view.js';

function* pick(viewer: Viewer): Task {
  const { tab } = viewer;
  viewer.leave({ kind: 'picked', node: yield* targetNode(tab), tab });
}

/** Says whether there was any. */
function cancelWork(viewer: Viewer): boolean {
  if (!viewer.jobs.hasVisibleWork) return false;
  viewer.jobs.cancelVisible();
  viewer.say('Cancelled');
  return true;
}

function back(viewer: Viewer): void {
  const { tab } = viewer;
  if (cancelWork(viewer)) return;
  if (tab.lens.mode !== 'hidden') return setLensMode(viewer, 'hidden');
  tab.selection.clear();
  clearSearch(viewer);
  clearFilter(viewer, tab);
}

function interrupt(viewer: Viewer): void {
  if (!cancelWork(viewer)) viewer.leave({ kind: 'interrupted' });
}

function showHelp(viewer: Viewer): void {
  viewer.helpPage = 0;
}

export const LEAVING_COMMANDS: CommandGroup = {
  title: 'Basics',
  commands: [
    command('pick', ['enter'], 'leave with the targets', (viewer) =>
      viewer.start({ label: 'Picking' }, pick(viewer)),
    ),
    command('quit', ['q'], 'leave with nothing', (viewer) => viewer.leave({ kind: 'quit' })),
    command('back', ['escape'], 'cancel; leave the lens; clear selection, search', back),
    command('interrupt', ['ctrl+c'], 'cancel work, else leave', interrupt),
    command('suspend', ['ctrl+z'], 'suspend', (viewer) => viewer.host.suspend()),
    command('help', ['?'], 'next page of this help', showHelp),
  ],
};
