import { InputError } from '../support/errors.js';
import type { Task } from '../support/task.js';
import { plural } from '../text/numbers.js';
import { diffNodes } from '../tree/diff.js';
import { amended, ROOT_KEY } from '../tree/nodes.js';
import type { Node } from '../tree/node.js';
import { displayPath } from '../tree/path.js';
import { Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';
import { command, type CommandGroup } from './command.js';
import { targetNode } from './targets.js';

function openTab(viewer: Viewer, from: Tab, title: string, node: Node): void {
  const { settings, overrides, origin, caller } = from;
  const root = amended(node, { key: ROOT_KEY, aside: false, computed: false });
  viewer.addTab(
    new Tab(
      { readerFor: from.setup.readerFor, title, settings, overrides, origin, caller },
      () => ({ root }),
    ),
  );
}

function titleOfTargets({ selection, cursor }: Tab, node: Node): string {
  if (!selection.isEmpty) return plural(node.children!.count, 'row');
  return displayPath(cursor.keys()).replace(/^\$\.?(?=.)/, '');
}

function tabFromTargets(replaces: boolean) {
  return (viewer: Viewer) => {
    const { tab } = viewer;
    function* open(): Task {
      const node = yield* targetNode(tab);
      openTab(viewer, tab, titleOfTargets(tab, node), node);
      const { tabs } = viewer;
      if (!replaces || !tabs.includes(tab)) return;
      const position = tabs.indexOf(tab);
      tabs.splice(position, 0, tabs.pop()!);
      viewer.activeIndex = position;
      viewer.closeTab(tab);
    }
    viewer.start({ label: 'Opening a tab' }, open());
  };
}

function diffTargets(viewer: Viewer): void {
  const { tab } = viewer;
  const [before, after] = tab.selection.size() === 2 ? tab.selection.rows() : [];
  if (!before || !after) throw new InputError('Select two rows with - to compare them');
  const title = `${displayPath(before.keys())} → ${displayPath(after.keys())}`;
  const diff = diffNodes(tab.subjectOf(before), tab.subjectOf(after));
  function* open(): Task {
    openTab(viewer, tab, title, yield* diff);
  }
  viewer.start({ label: 'Comparing' }, open());
}

function switchTab(direction: number) {
  return (viewer: Viewer, count = 1) => {
    const { length } = viewer.tabs;
    viewer.activeIndex = (viewer.activeIndex + direction * (count % length) + length) % length;
  };
}

function closeTab(viewer: Viewer): void {
  viewer.closeTab(viewer.tab);
  if (viewer.tabs.length === 0) viewer.leave({ kind: 'quit' });
}

export const TAB_COMMANDS: CommandGroup = {
  title: 'Tabs',
  commands: [
    command('next-tab', ['tab'], 'next tab', switchTab(1)),
    command('previous-tab', ['shift+tab'], 'previous tab', switchTab(-1)),
    command('new-tab', ['t'], 'new tab from the targets', tabFromTargets(false)),
    command('replace-tab', ['T'], 'replace this tab with the targets', tabFromTargets(true)),
    command('close-tab', ['Q'], 'close this tab', closeTab),
    command('diff', ['D'], 'compare two selected rows in a new tab', diffTargets),
  ],
};
