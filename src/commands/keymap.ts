// Which keys reach which commands, under a user's settings.
import type { Settings } from '../config/settings.js';
import { keyNames } from '../support/input.js';
import type { Command, CommandGroup } from './command.js';
import { COMMAND_GROUPS } from './index.js';
import { fromUserCommand } from './user.js';

interface Keymap {
  /** The commands with the keys that reach them under these settings. */
  readonly groups: readonly CommandGroup[];
  readonly commands: ReadonlyMap<string, Command>;
  /** The beginnings of sequences, such as `y`. */
  readonly prefixes: ReadonlySet<string>;
}

/** The beginnings of a sequence: `y` for `y p`. */
function prefixesOf(sequence: string): string[] {
  return Array.from(sequence.matchAll(/ /g), ({ index }) => sequence.slice(0, index));
}

function buildKeymap({ keys: rebound, commands: custom }: Settings): Keymap {
  const yours = { title: 'Your commands', commands: custom.map(fromUserCommand) };
  const builtIn = COMMAND_GROUPS.flatMap((group) => group.commands);
  const isRebound = ({ id }: Command) => rebound[id] !== undefined;

  // The first claim to a key wins, so the user's choices come before the defaults.
  const commands = new Map<string, Command>();
  const prefixes = new Set<string>();
  for (const each of [...yours.commands, ...builtIn.filter(isRebound), ...builtIn]) {
    for (const key of [rebound[each.id] ?? each.keys].flat().map(keyNames)) {
      const beginnings = prefixesOf(key);
      if (prefixes.has(key) || [key, ...beginnings].some((taken) => commands.has(taken))) continue;
      commands.set(key, each);
      for (const beginning of beginnings) prefixes.add(beginning);
    }
  }
  const sequences = [...commands.keys()];
  const withKeys = (each: Command) => ({
    ...each,
    keys: sequences.filter((key) => commands.get(key) === each),
  });
  const groups = [yours, ...COMMAND_GROUPS]
    .map(({ title, commands }) => ({
      title,
      commands: commands.map(withKeys).filter(({ keys }) => keys.length > 0),
    }))
    .filter((group) => group.commands.length > 0);
  return { groups, commands, prefixes };
}

const keymaps = new WeakMap<Settings, Keymap>();

export function keymapFor(settings: Settings): Keymap {
  if (!keymaps.has(settings)) keymaps.set(settings, buildKeymap(settings));
  return keymaps.get(settings)!;
}
