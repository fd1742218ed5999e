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
