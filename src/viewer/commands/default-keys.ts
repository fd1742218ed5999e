import { defaultSettings } from '#config/settings.js';
import type { KeyMeaning } from '#terminal/key-meanings.js';
import { keymapFor } from './keymap.js';

const DEFAULTS = defaultSettings([]);

/** For the screen of `--listen` and `--attach`, which does not have the program's settings. */
export function defaultMeaningOf(sequence: string): KeyMeaning {
  const { commands, prefixes } = keymapFor(DEFAULTS);
  const id = commands.get(sequence)?.id;
  if (id === 'pager' || id === 'editor' || id === 'suspend') return id;
  if (id === 'find-command') return 'finder';
  if (id !== undefined) return id.startsWith('copy-') ? 'copy' : 'other';
  if (prefixes.has(sequence)) return 'prefix';
  return /^\d$/.test(sequence) ? 'other' : 'unbound';
}
