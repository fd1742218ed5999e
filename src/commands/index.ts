// The one table of commands. Dispatch, the help, rebinding and the key reference all come from it.
import type { CommandGroup } from './command.js';
import { COPY_COMMANDS } from './copy.js';
import { EVALUATING_COMMANDS } from './evaluating.js';
import { EXTENDING_COMMANDS } from './extending.js';
import { FILTER_COMMAND } from './filter.js';
import { FOLDING_COMMANDS } from './folding.js';
import { withTableAction } from './in-table.js';
import { LEAVING_COMMANDS } from './leaving.js';
import { MOTION_COMMANDS } from './motion.js';
import { NAME_COMMAND } from './naming.js';
import { PLACE_COMMANDS } from './places.js';
import { PROGRAM_COMMANDS } from './programs.js';
import { REFRESH_COMMANDS } from './refresh.js';
import { SAVE_COMMAND } from './saving.js';
import { SEARCH_COMMANDS } from './search.js';
import { SELECTION_COMMANDS } from './selection.js';
import { TABLE_COMMANDS, TABLE_COPY_COMMANDS } from './table.js';
import { TAB_COMMANDS } from './tabs.js';
import { LENS_COMMANDS, VIEW_COMMANDS } from './view.js';

/** In the order of the help, which leads with the common things. */
const GROUPS: readonly CommandGroup[] = [
  LEAVING_COMMANDS,
  FOLDING_COMMANDS,
  { title: 'Search', commands: [...SEARCH_COMMANDS, FILTER_COMMAND] },
  { title: 'Ask a list', commands: TABLE_COMMANDS },
  { title: 'Move', commands: [...MOTION_COMMANDS, ...PLACE_COMMANDS] },
  SELECTION_COMMANDS,
  LENS_COMMANDS,
  {
    title: 'Look deeper',
    commands: [...EXTENDING_COMMANDS, ...EVALUATING_COMMANDS, ...REFRESH_COMMANDS],
  },
  TAB_COMMANDS,
  {
    title: 'Take it with you',
    commands: [
      NAME_COMMAND,
      ...COPY_COMMANDS,
      ...TABLE_COPY_COMMANDS,
      SAVE_COMMAND,
      ...PROGRAM_COMMANDS,
    ],
  },
  VIEW_COMMANDS,
];

export const COMMAND_GROUPS: readonly CommandGroup[] = GROUPS.map(({ title, commands }) => ({
  title,
  commands: commands.map(withTableAction),
}));

export function commandIds(): string[] {
  return COMMAND_GROUPS.flatMap(({ commands }) => commands.map(({ id }) => id));
}
