// The commands as the help and the hints know them: names and keys, and nothing to run.
import { KEY_LABELS } from '#core/input.js';

export interface CommandInfo {
  /** The name by which the `keys` setting rebinds it. */
  readonly id: string;
  /** Each is one key, or several in a row separated by spaces. */
  readonly keys: readonly string[];
  readonly description: string;
  /** A word or two, shown once the first key of its sequence has been pressed. */
  readonly hint?: string;
}

export type KeyGuide = readonly {
  readonly title: string;
  readonly commands: readonly CommandInfo[];
}[];

/** A line of the help or of the command finder, with all that it can be found by. */
export interface GuideEntry extends Pick<CommandInfo, 'keys' | 'description'> {
  readonly id?: string;
  readonly group: string;
  /** Not shown, but found. */
  readonly otherWords?: string;
}

/** What `/` in the help was given. */
export interface HelpSearch {
  readonly text: string;
  matching<Entry extends GuideEntry>(entries: readonly Entry[]): Entry[];
}

/** `ctrl+f` as `Ctrl+f`, `y p` as `yp`. */
export function keyLabel(sequence: string): string {
  const capitalised = (word: string) => KEY_LABELS[word] ?? word[0]!.toUpperCase() + word.slice(1);
  const keys = sequence.split(' ').map((key) => key.replace(/[a-z]\w+/g, capitalised));
  return keys.join(keys.every((key) => key.length === 1) ? '' : ' ');
}

export function keysLabel(keys: readonly string[]): string {
  return keys.map(keyLabel).join(' ');
}
