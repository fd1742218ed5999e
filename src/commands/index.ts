// The one table of commands. Dispatch, the help, rebinding and the key reference all come from it.
import type { Settings } from '../config/settings.js';
import { KEY_LABELS, keyNames } from '../support/input.js';
import type { Command, CommandGroup } from './command.js';
import { EXPORT_COMMANDS } from './export.js';
import { FOLDING_COMMANDS } from './folding.js';
import { LEAVING_COMMANDS } from './leaving.js';
import { MOTION_COMMANDS } from './motion.js';
import { ROW_COMMANDS } from './rows.js';
import { SEARCH_COMMANDS } from './search.js';
import { SELECTION_COMMANDS } from './selection.js';
import { TAB_COMMANDS } from './tabs.js';
import { fromUserCommand } from './user.js';
import { LENS_COMMANDS, VIEW_COMMANDS } from './view.js';

function commandGroups(): CommandGroup[] {
  return [
    LEAVING_COMMANDS,
    FOLDING_COMMANDS,
    SEARCH_COMMANDS,
    MOTION_COMMANDS,
    SELECTION_COMMANDS,
    LENS_COMMANDS,
    ROW_COMMANDS,
    TAB_COMMANDS,
    EXPORT_COMMANDS,
    VIEW_COMMANDS,
  ];
}

export function commandIds(): string[] {
  return commandGroups().flatMap(({ commands }) => commands.map(({ id }) => id));
}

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
  const builtIn = commandGroups().flatMap((group) => group.commands);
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
  const groups = [yours, ...commandGroups()]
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

/** `ctrl+f` as `Ctrl+f`, `y p` as `yp`. */
export function keyLabel(sequence: string): string {
  const capitalised = (word: string) => KEY_LABELS[word] ?? word[0]!.toUpperCase() + word.slice(1);
  const keys = sequence.split(' ').map((key) => key.replace(/[a-z]\w+/g, capitalised));
  return keys.join(keys.every((key) => key.length === 1) ? '' : ' ');
}
