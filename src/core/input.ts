/** What the terminal reports, decoded. */
export type InputEvent =
  /** A character as typed, or a name such as `enter`, `shift+up`, `ctrl+c`, `alt+w`. */
  | { readonly type: 'key'; readonly key: string }
  | { readonly type: 'paste'; readonly text: string }
  /** Cells count from 0. */
  | {
      readonly type: 'mouse';
      readonly action: 'click' | 'wheel-up' | 'wheel-down';
      readonly x: number;
      readonly y: number;
    };

export interface Size {
  readonly columns: number;
  readonly rows: number;
}

const NAMED_KEYS =
  'up down left right home end pageup pagedown insert delete backspace enter escape tab space';

/** Whether a keyboard can produce this key, as the decoder names it. */
export function isKeyName(key: string): boolean {
  const base = key.replace(/^(?:ctrl\+)?(?:alt\+)?(?:shift\+)?(?=.)/, '');
  return (
    [...base].length === 1 ||
    /^f(?:[1-9]|1[0-2])$/.test(base) ||
    NAMED_KEYS.split(' ').includes(base)
  );
}

/** How the help writes the keys that it does not merely capitalise. */
export const KEY_LABELS: Readonly<Record<string, string>> = {
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  pageup: 'PgUp',
  pagedown: 'PgDn',
  escape: 'Esc',
};

/** The decoder's names for keys that may be written as the help has them: `Ctrl+F`, `PgDn`. */
export function keyNames(sequence: string): string {
  const nameOf = (word: string) =>
    Object.keys(KEY_LABELS).find((name) => KEY_LABELS[name] === word) ?? word.toLowerCase();
  return sequence
    .replace(/\w{2,}|[\u2190-\u2193]/g, nameOf)
    .replace(/ctrl\+[A-Z]\b/g, (key) => key.toLowerCase());
}
