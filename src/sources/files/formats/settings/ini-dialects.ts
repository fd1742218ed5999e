// INI has no standard: each program reads quotes, comments and long lines in its own way.
import { orUndefined } from '#core/errors.js';
import { UNIT_EXTENSIONS } from '../formats.js';

export interface Dialect {
  readonly hasSections: boolean;
  readonly comment: RegExp;
  /** What replaces a backslash and the line break after it. Absent if that continues no line. */
  readonly joiner?: string;
  /** Whether the spaces that start a continued line are part of the value. */
  readonly keepsIndent?: boolean;
  /** Whether comment lines may stand between the parts of a continued line. */
  readonly skipsCommentsInside?: boolean;
  /** Whether the spaces at the end of a line are part of the value. */
  readonly keepsTrailingSpace?: boolean;
  /** Which of the lines that are indented more than a key continue its value. */
  readonly continuesByIndent?: 'all' | 'all but settings';
  /** Whether a repeated key replaces the earlier one, instead of making an array. */
  readonly lastKeyWins?: boolean;
  /** Whether a setting may follow a section's name on its line. */
  readonly allowsSettingAfterSection?: boolean;
  /** Whether the line ends in a comment, in which a last backslash continues nothing. */
  endsInComment?(line: string): boolean;
  /** Whether ` ; words` or ` # words` at the end of a line is a comment, not part of the value. */
  readonly hasTrailingComments?: boolean;
  /** The key and value of a trimmed line. A key that stands alone has no value. */
  split(line: string): readonly [key: string, value?: string] | undefined;
}

const PYTHON_FILE =
  /^(?:setup\.cfg|\.?(?:tox|pytest|mypy|alembic)\.ini|\.(?:pypirc|flake8|coveragerc))$/;

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', f: '\f', b: '\b' };

function splitAt(line: string, at: number, read = (value: string) => value) {
  if (at < 0) return /^[\w./-]+$/.test(line) ? ([line] as const) : undefined;
  const key = line.slice(0, at).trimEnd();
  return key === '' ? undefined : ([key, read(line.slice(at + 1).trimStart())] as const);
}

function withoutEnclosingQuotes(value: string): string {
  return /^(?:"[^"]*"|'[^']*')$/.test(value) ? value.slice(1, -1) : value;
}

/** Quotes may enclose any part, and outside them `#` and `;` start a comment. */
function gitValue(written: string): string {
  let value = '';
  let spaces = '';
  let isQuoted = false;
  for (const [token] of written.matchAll(/\\.|[^]/g)) {
    if (!isQuoted && (token === '#' || token === ';')) break;
    if (!isQuoted && /^\s/.test(token)) {
      spaces += token;
      continue;
    }
    value += spaces;
    spaces = '';
    if (token === '"') isQuoted = !isQuoted;
    else value += token.length > 1 ? (ESCAPES[token[1]!] ?? token[1]) : token;
  }
  return value;
}

function javaText(written: string): string {
  return written.replace(
    /\\(?:u([\da-fA-F]{4})|(.))/g,
    (_all, code?: string, letter: string = '') => {
      if (code) return String.fromCharCode(parseInt(code, 16));
      return letter === 'b' ? letter : (ESCAPES[letter] ?? letter);
    },
  );
}

/** As npm's `ini` package reads a value: JSON in quotes, or else up to an unescaped `;` or `#`. */
function npmValue(written: string): string {
  if (/^'.*'$/.test(written)) return written.slice(1, -1);
  if (/^".*"$/.test(written)) return orUndefined(() => JSON.parse(written) as string) ?? written;
  const [value] = /^(?:\\.?|[^\\;#])*/.exec(written)!;
  return withoutEnclosingQuotes(value.trimEnd()).replace(/\\([\\;#])/g, '$1');
}

/** As Python's configparser reads it, where `a ; python_version < "3"` is one value. */
const PYTHON: Dialect = {
  hasSections: true,
  comment: /^[#;]/,
  continuesByIndent: 'all',
  split: (line) => splitAt(line, line.search(/[=:]/)),
};

const EDITORCONFIG: Dialect = {
  hasSections: true,
  comment: /^[#;]/,
  split(line) {
    // A colon is part of a key such as `@scope:registry`, unless a space follows it.
    const at = line.search(/=|:(?:\s|$)/);
    return splitAt(line, at < 0 ? line.indexOf(':') : at, withoutEnclosingQuotes);
  },
};

/** For a file whose owner is unknown. Its settings are often indented for style. */
const PLAIN: Dialect = {
  ...EDITORCONFIG,
  continuesByIndent: 'all but settings',
  hasTrailingComments: true,
};

const NPMRC: Dialect = {
  hasSections: true,
  comment: /^[#;]/,
  lastKeyWins: true,
  split: (line) => splitAt(line, line.indexOf('='), npmValue),
};

const GIT: Dialect = {
  hasSections: true,
  comment: /^[#;]/,
  joiner: '',
  keepsIndent: true,
  allowsSettingAfterSection: true,
  endsInComment: (line) => /[#;]/.test(line.replace(/\\.|"(?:\\.|[^"\\])*(?:"|\\?$)/g, '')),
  split: (line) => splitAt(line, line.indexOf('='), gitValue),
};

const DESKTOP: Dialect = {
  hasSections: true,
  comment: /^[#;]/,
  split: (line) => splitAt(line, line.indexOf('=')),
};

const UNIT: Dialect = { ...DESKTOP, joiner: ' ', skipsCommentsInside: true };

const PROPERTIES: Dialect = {
  hasSections: false,
  comment: /^[#!]/,
  joiner: '',
  keepsTrailingSpace: true,
  lastKeyWins: true,
  split(line) {
    const [lead, key = ''] = /^((?:[^\\=:\s]|\\.)*)\s*[=:]?\s*/.exec(line)!;
    return [javaText(key), javaText(line.slice(lead.length))];
  },
};

/** Chooses by the file's name, or else by a section that only unit and desktop files have. */
export function dialectOf(fileName: string, text: string): Dialect {
  const extension = fileName.slice(fileName.lastIndexOf('.') + 1);
  if (extension === 'properties') return PROPERTIES;
  if (extension === 'editorconfig') return EDITORCONFIG;
  if (extension === 'npmrc') return NPMRC;
  if (PYTHON_FILE.test(fileName)) return PYTHON;
  if (extension === 'gitconfig' || extension === 'gitmodules') return GIT;
  if (extension === 'desktop') return DESKTOP;
  if (UNIT_EXTENSIONS.split(' ').includes(extension)) return UNIT;
  return /^\[(?:Unit|Service|Desktop Entry)\]$/m.test(text) ? UNIT : PLAIN;
}
