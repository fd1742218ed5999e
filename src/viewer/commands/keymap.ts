// Which keys reach which commands, under a user's settings.
import type { Settings } from '#config/settings.js';
import { keyNames } from '#core/input.js';
import type { Command, CommandGroup } from './command.js';
import { COMMAND_GROUPS } from './index.js';
import { fromUserCommand } from './user.js';

interface Keymap {
  /** The commands with the keys that reach them under these settings. */
  readonly groups: readonly CommandGroup[];
  /** The same, with the commands that are left without a key. */
  readonly everyGroup: readonly CommandGroup[];
  readonly commands: ReadonlyMap<string, Command>;
  /** The beginnings of sequences, such as `y`. */
  readonly prefixes: ReadonlySet<string>;
}

/** The beginnings of a sequence: `y` for `y p`. */
function prefixesOf(sequence: string): string[] {
  const prefixes: string[] = [];
  for (let end = sequence.indexOf(' '); end >= 0; end = sequence.indexOf(' ', end + 1)) {
    prefixes.push(sequence.slice(0, end));
  }
  return prefixes;
}

function buildKeymap({ keys: rebound, commands: custom }: Settings): Keymap {
  const commands = new Map<string, Command>();
  const prefixes = new Set<string>();
  const keysOf = new Map<Command, string[]>();
  function claim(command: Command, sequences: readonly string[]): void {
    const keys: string[] = [];
    for (const sequence of sequences) {
      const beginnings = prefixesOf(sequence);
      const isTaken =
        commands.has(sequence) ||
        prefixes.has(sequence) ||
        beginnings.some((each) => commands.has(each));
      if (isTaken) continue;
      commands.set(sequence, command);
      keys.push(sequence);
      for (const beginning of beginnings) prefixes.add(beginning);
    }
    keysOf.set(command, keys);
  }

  // The first claim to a key wins, so the user's choices come before the defaults.
  const yours = { title: 'Your commands', commands: custom.map(fromUserCommand) };
  const builtIn = COMMAND_GROUPS.flatMap((group) => group.commands);
  for (const each of yours.commands) claim(each, each.keys.map(keyNames));
  for (const each of builtIn) {
    const chosen = rebound[each.id];
    if (chosen !== undefined) claim(each, [chosen].flat().map(keyNames));
  }
  for (const each of builtIn) if (!keysOf.has(each)) claim(each, each.keys);

  const everyGroup = [yours, ...COMMAND_GROUPS].map(({ title, commands }) => ({
    title,
    commands: commands.map((each) => ({ ...each, keys: keysOf.get(each)! })),
  }));
  const groups = everyGroup
    .map(({ title, commands }) => ({
      title,
      commands: commands.filter(({ keys }) => keys.length > 0),
    }))
    .filter((group) => group.commands.length > 0);
  return { groups, everyGroup, commands, prefixes };
}

const keymaps = new WeakMap<Settings, Keymap>();

export function keymapFor(settings: Settings): Keymap {
  if (!keymaps.has(settings)) keymaps.set(settings, buildKeymap(settings));
  return keymaps.get(settings)!;
}
