// The one table of commands. Dispatch, the help, rebinding and the key reference all come from it.
// A command has an id, keys and an action. Its targets are the selected rows, or else the cursor's
// row. Slow work runs as a job (state/jobs.ts), so that keys are handled meanwhile.
import { command, rowCommand, type Action, type Command, type CommandGroup } from './command.js';
import { FOLDING_COMMANDS } from './folding.js';
import { withTableAction } from './in-table.js';
import { lazy } from './lazy-actions.js';
import { LEAVING_COMMANDS } from './leaving.js';
import { MOTION_COMMANDS } from './motion.js';
import { PLACE_COMMANDS } from './go-to.js';
import { REFRESH_COMMANDS } from './refresh.js';
import { SEARCH_COMMANDS } from './search.js';
import { SELECTION_COMMANDS } from './selection.js';
import { STEPPING_COMMANDS } from './stepping.js';
import { TAB_COMMANDS } from './tabs.js';
import { LENS_COMMANDS, VIEW_COMMANDS } from './view.js';

const FINDING_COMMANDS: CommandGroup = {
  title: 'Search',
  commands: [
    ...SEARCH_COMMANDS,
    command('filter', ['&'], 'show only matches: a pattern, or $.age > 30', lazy('askForFilter')),
  ],
};

const LIST_COMMANDS: CommandGroup = {
  title: 'Tables and queries',
  commands: [
    rowCommand('table', ['#'], 'the list as a table, or back to the tree', lazy('toggleTable')),
    command('sort', ['^'], 'sort by this field or keys: up, down, off', lazy('sort')),
    command('group', ['%'], 'group by this field; → shows a group', lazy('group')),
    command('figure', ['+'], 'give groups a sum, mean or p95 of this field', lazy('addFigure')),
    rowCommand('column-stats', ['I'], 'Stats of this field', lazy('showColumnStats')),
    command('column-type', ['~'], "set this field's type", lazy('askForType')),
    command('hide-column', ['x'], 'hide this column', lazy('hideColumn')),
    command('undo', ['u'], 'undo the last filter, sort, group or hide', lazy('undo')),
  ],
};

const DEEPER_COMMANDS: CommandGroup = {
  title: 'Look deeper',
  commands: [
    rowCommand('add-fields', ['@'], 'add hidden fields, prototype, closure', lazy('addFields')),
    rowCommand('add-items', ['('], 'iterate; decode a string; parse a function', lazy('addItems')),
    rowCommand('add-relations', ['.'], 'add ORM relations', lazy('addRelations')),
    rowCommand('add-best', ['o'], 'add more rows, as . or @ or ( would', lazy('addMostUseful')),
    rowCommand('add-retainers', ['R'], 'in a heap: what keeps this alive', lazy('addRetainers')),
    rowCommand(
      'evaluate',
      ['c'],
      'evaluate JavaScript, in which $ is the row',
      lazy('askForExpression'),
    ),
    rowCommand('shell', ['!'], 'pipe the targets to a shell command', lazy('askForShellCommand')),
    rowCommand('find-method', ['f'], 'find a method by its result', lazy('askForResult')),
    ...REFRESH_COMMANDS,
  ],
};

function copyCommand(id: string, key: string, what: string, run: Action): Command {
  return { ...rowCommand(id, [`y ${key}`], `copy the ${what}`, run), hint: what };
}

const TAKING_COMMANDS: CommandGroup = {
  title: 'Copy and save',
  commands: [
    rowCommand('name', ['='], 'name the targets, or the result of c', lazy('askForName')),
    copyCommand('copy-value', 'y', 'value', lazy('copyValue')),
    copyCommand('copy-key', 'k', 'key', lazy('copyKey')),
    copyCommand('copy-path', 'p', 'JS path', lazy('copyJsPath')),
    copyCommand('copy-jq-path', 'q', 'jq path', lazy('copyJqPath')),
    copyCommand('copy-pointer', 'j', 'JSON Pointer', lazy('copyPointer')),
    copyCommand('copy-cell', 'c', 'cell', lazy('copyCell')),
    {
      ...copyCommand('copy-command', 's', "table's steps as a command", lazy('copyCommandLine')),
      hint: 'steps',
    },
    rowCommand('save', ['S'], 'save the targets as JSON, JSONL, YAML or CSV', lazy('askForFile')),
    rowCommand('pager', ['p'], "open the lens's text in $PAGER", lazy('openPager')),
    rowCommand('editor', ['v'], 'open that text or a function in $EDITOR', lazy('openEditor')),
  ],
};

const HELP_COMMANDS: CommandGroup = {
  title: 'Help',
  commands: [
    command('help', ['?'], 'this help; again: its next page', ({ showHelp }) => showHelp()),
    command(
      'find-command',
      ['ctrl+p'],
      'find a command or a lens, and run it',
      lazy('findCommand'),
    ),
  ],
};

/** In the order of the help, which leads with the common things. */
const GROUPS: readonly CommandGroup[] = [
  FOLDING_COMMANDS,
  FINDING_COMMANDS,
  LIST_COMMANDS,
  { title: 'Move', commands: [...MOTION_COMMANDS, ...PLACE_COMMANDS] },
  SELECTION_COMMANDS,
  LENS_COMMANDS,
  DEEPER_COMMANDS,
  LEAVING_COMMANDS,
  TAB_COMMANDS,
  TAKING_COMMANDS,
  STEPPING_COMMANDS,
  VIEW_COMMANDS,
  HELP_COMMANDS,
];

export const COMMAND_GROUPS: readonly CommandGroup[] = GROUPS.map(({ title, commands }) => ({
  title,
  commands: commands.map(withTableAction),
}));

export function commandIds(): string[] {
  return COMMAND_GROUPS.flatMap(({ commands }) => commands.map(({ id }) => id));
}
