import type { CommandContext } from './command.js';

export function clearFilter({ tab, cancel }: CommandContext): void {
  cancel('filter');
  tab.clearFilter();
}
