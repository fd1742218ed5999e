import type { CommandContext } from './command.js';

/** Back to the whole tree. */
export function clearFilter({ tab, cancel }: CommandContext): void {
  cancel('filter');
  tab.closeList();
  tab.clearFilter();
}
