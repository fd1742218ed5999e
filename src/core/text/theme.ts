/** The terminal's own 16 colours and its text attributes, as SGR parameters. */
const STYLE_CODES = {
  bold: 1,
  dim: 2,
  italic: 3,
  underline: 4,
  inverse: 7,
  black: 30,
  red: 31,
  green: 32,
  yellow: 33,
  blue: 34,
  magenta: 35,
  cyan: 36,
  white: 37,
  gray: 90,
  redBright: 91,
  greenBright: 92,
  yellowBright: 93,
  blueBright: 94,
  magentaBright: 95,
  cyanBright: 96,
  whiteBright: 97,
} as const;

type StyleName = keyof typeof STYLE_CODES;

export const STYLE_NAMES = Object.keys(STYLE_CODES) as StyleName[];

/** What each kind of text looks like: style names separated by spaces, or `''` for plain. */
export const DEFAULT_THEME = {
  key: 'blue',
  string: 'green',
  number: 'magenta',
  boolean: 'yellow',
  null: 'dim',
  symbol: 'cyan',
  function: 'cyan',
  date: 'magenta',
  regexp: 'red',
  type: 'bold',
  keyword: 'magenta',
  muted: 'dim',
  error: 'red',
  accent: 'cyan',
  added: 'green',
  removed: 'red',
  changed: 'yellow bold',
  cursor: 'inverse',
  selected: 'magenta bold',
  match: 'yellow inverse',
};

export type Tone = keyof typeof DEFAULT_THEME;
export type Theme = Record<Tone, string>;

/** One function for each tone of the theme and each style name. They do not escape their text. */
export type Colors = Record<Tone | StyleName, (text: string) => string>;

/** `full`: colours; `attributes`: bold, inverse and the like only (NO_COLOR); `none`: plain text. */
export type ColorMode = 'full' | 'attributes' | 'none';

/** The SGR parameters of each tone. */
export type Palette = Readonly<Record<Tone, string>> & { readonly mode: ColorMode };

let remoteColorMode: ColorMode | undefined;

/** A screen in another process uses that process's colour mode. `undefined` resets this. */
export function useRemoteColorMode(mode: ColorMode | undefined): void {
  remoteColorMode = mode;
}

/** What FORCE_COLOR asks for, as Node reads it. It wins over NO_COLOR. */
function isColorForced(): boolean | undefined {
  const { FORCE_COLOR } = process.env;
  return FORCE_COLOR === undefined ? undefined : /^(?:|1|2|3|true)$/.test(FORCE_COLOR);
}

/** For the viewer, which needs at least `inverse` for its cursor. */
export function terminalColorMode(): ColorMode {
  const hasColor = isColorForced() ?? !process.env.NO_COLOR;
  return remoteColorMode ?? (hasColor ? 'full' : 'attributes');
}

/** For text that is printed to a terminal or a pipe. */
export function printedColorMode(isTerminal: boolean): ColorMode {
  const { NO_COLOR, TERM } = process.env;
  const hasColor = isColorForced() ?? (isTerminal && !NO_COLOR && TERM !== 'dumb');
  return hasColor ? 'full' : 'none';
}

function parameters(style: string, mode: ColorMode): string {
  if (mode === 'none') return '';
  const codes = style.split(' ').flatMap((name) => STYLE_CODES[name as StyleName] ?? []);
  return codes.filter((code) => mode === 'full' || code < STYLE_CODES.black).join(';');
}

export function createPalette(theme: Theme, mode: ColorMode): Palette {
  const tones = Object.entries(theme).map(([tone, style]) => [tone, parameters(style, mode)]);
  return { ...(Object.fromEntries(tones) as Theme), mode };
}

const RESET = '\x1b[0m';

export function styled(text: string, sgr: string): string {
  if (sgr === '' || text === '') return text;
  const start = `\x1b[${sgr}m`;
  // Text that is styled already would end the outer style with its own reset.
  return start + text.replaceAll(RESET, RESET + start) + RESET;
}

export function createColors(theme: Theme, mode: ColorMode): Colors {
  const styles = [...STYLE_NAMES.map((name) => [name, name] as const), ...Object.entries(theme)];
  const entries = styles.map(([name, style]) => {
    const sgr = parameters(style, mode);
    return [name, (text: string) => styled(String(text), sgr)];
  });
  return Object.fromEntries(entries) as Colors;
}
