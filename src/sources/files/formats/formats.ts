// The names of the formats, and the file names that imply them.
import { basename, extname } from 'node:path';
import { InputError } from '#core/errors.js';
import { quote } from '#core/text/escape.js';

/** The formats that are indexed as they arrive. */
export type IndexedFormat = 'json' | 'jsonl' | 'log' | 'text' | 'csv' | 'tsv';
/** The formats that are parsed in one piece. */
export type WholeFormatName =
  'json5' | 'yaml' | 'toml' | 'xml' | 'html' | 'ini' | 'env' | 'yarn' | 'js' | 'v8';
export type FormatName = IndexedFormat | WholeFormatName;

interface Format {
  readonly title: string;
  readonly extensions: string;
  /** Whole file names, tried when no extension is known. */
  readonly fileNames?: RegExp;
}

export const UNIT_EXTENSIONS =
  'service socket timer mount automount target slice network netdev desktop';

const FORMATS: Record<FormatName, Format> = {
  json: { title: 'JSON', extensions: 'json jsonc geojson topojson har ipynb webmanifest' },
  jsonl: { title: 'JSON Lines', extensions: 'jsonl ndjson ldjson jsonlines log' },
  log: { title: 'a log', extensions: '' },
  text: { title: 'text', extensions: '' },
  csv: { title: 'CSV', extensions: 'csv' },
  tsv: { title: 'TSV', extensions: 'tsv tab' },
  json5: { title: 'JSON5', extensions: 'json5' },
  yaml: { title: 'YAML', extensions: 'yaml yml' },
  toml: { title: 'TOML', extensions: 'toml' },
  xml: { title: 'XML', extensions: 'xml svg xsd xsl xslt rss atom xhtml gpx kml csproj' },
  html: { title: 'HTML', extensions: 'html htm' },
  ini: {
    title: 'INI',
    extensions: `ini properties npmrc gitconfig gitmodules editorconfig ${UNIT_EXTENSIONS}`,
    fileNames: /^(?:npmrc|gitconfig|setup\.cfg|my\.cnf|\.(?:pypirc|flake8|coveragerc))$/,
  },
  env: { title: '.env', extensions: 'env', fileNames: /^\.env[._-]|\.env\.\w+$|^\.dev\.vars$/ },
  yarn: { title: "Yarn 1's lock file", extensions: '' },
  js: { title: 'printed values', extensions: '' },
  v8: { title: 'v8.serialize', extensions: 'v8' },
};

const INDEXED_FORMATS: readonly FormatName[] = ['json', 'jsonl', 'log', 'text', 'csv', 'tsv'];

export const FORMAT_NAMES = Object.keys(FORMATS) as readonly FormatName[];

export function titleOf(name: FormatName): string {
  return FORMATS[name].title;
}

export function isWholeFormat(name: FormatName): name is WholeFormatName {
  return !INDEXED_FORMATS.includes(name);
}

/** Whether an empty file is a valid document of this format. */
export function opensEmpty(name: FormatName): boolean {
  return name === 'toml' || name === 'ini' || name === 'env';
}

function formatWithExtension(extension: string): FormatName | undefined {
  if (extension === '') return undefined;
  return FORMAT_NAMES.find((name) => FORMATS[name].extensions.split(' ').includes(extension));
}

/** Any of a format's extensions names it too: `yml`, `ndjson`. */
export function formatNamed(name: string): FormatName {
  const wanted = name.toLowerCase();
  const format = FORMAT_NAMES.find((each) => each === wanted) ?? formatWithExtension(wanted);
  if (format) return format;
  throw new InputError(`unknown format ${quote(name)}: use ${FORMAT_NAMES.join(', ')}`);
}

/** The base name in lower case, without `.gz` or the like. `.git/config` gives `.gitconfig`. */
export function fileNameOf(path: string): string {
  if (/(?:^|[\\/.])git[\\/]config$/.test(path)) return '.gitconfig';
  return basename(path.toLowerCase()).replace(/\.(?:gz|br|zst)$/, '');
}

export function formatOfPath(path: string): FormatName | undefined {
  const fileName = fileNameOf(path);
  // With a letter in front, all of `.npmrc` counts as an extension.
  const extension = extname(`x${fileName}`).slice(1);
  const byExtension = formatWithExtension(extension);
  // `.env.js` and `vite.env.ts` are programs.
  if (byExtension || /^[cm]?[jt]s$/.test(extension)) return byExtension;
  return FORMAT_NAMES.find((name) => FORMATS[name].fileNames?.test(fileName));
}

const PROSE_AND_CODE_EXTENSIONS = (
  'md markdown mdx rst adoc tex js mjs cjs jsx ts mts cts tsx vue svelte css scss less py pyi rb ' +
  'php pl pm lua go rs java kt swift cs c h cc cpp hpp sh bash zsh sql mk diff patch'
).split(' ');

/** Whether the name says that the file is prose or a program, and so neither YAML nor a table. */
export function isProseOrCode(path: string): boolean {
  const fileName = fileNameOf(path);
  const hasKnownName = /^(?:makefile|dockerfile|readme|license|changelog)$/.test(fileName);
  return hasKnownName || PROSE_AND_CODE_EXTENSIONS.includes(extname(fileName).slice(1));
}
