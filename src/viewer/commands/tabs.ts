import {
  command,
  rowCommand,
  type Action,
  type CommandContext,
  type CommandGroup,
} from './command.js';
import { lazy } from './lazy-actions.js';

function switchTab(direction: number): Action {
  return ({ tabs }, count = 1) => tabs.cycle(direction * count);
}

function closeTab({ tab, tabs, leave }: CommandContext): void {
  tabs.close(tab);
  if (tabs.all.length === 0) leave({ kind: 'quit' });
}

export const TAB_COMMANDS: CommandGroup = {
  title: 'Tabs',
  commands: [
    command('next-tab', ['tab'], 'next tab', switchTab(1)),
    command('previous-tab', ['shift+tab'], 'previous tab', switchTab(-1)),
    rowCommand('new-tab', ['t'], 'new tab from the targets', lazy('newTab')),
    rowCommand('replace-tab', ['T'], 'replace this tab with the targets', lazy('replaceTab')),
    command('close-tab', ['Q'], 'close this tab', closeTab),
    rowCommand('diff', ['D'], 'compare two selected rows in a new tab', lazy('diffTargets')),
  ],
};
