import { rowCommand, type CommandGroup } from './command.js';

export const SELECTION_COMMANDS: CommandGroup = {
  title: 'Select targets (with none, the cursor is the target)',
  commands: [
    rowCommand('select', ['-'], 'toggle this row', ({ tab }) =>
      tab.selection.toggleRow(tab.cursor),
    ),
    rowCommand('select-siblings', ['|'], 'toggle this row and its siblings', ({ tab }) =>
      tab.selection.toggleSiblings(tab.cursor),
    ),
    rowCommand('select-all', ['*'], 'toggle all rows', ({ tab }) =>
      tab.selection.toggleAll(tab.root),
    ),
  ],
};
