import { InputError } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { COLOR_CODE_START, withoutColorCodes } from '../color-codes.js';
import { candidateFormats, MAX_LINE_LENGTH, nonBlankLines } from './evidence.js';
import type { WholeFormatName } from '../formats/formats.js';
import { memoryBytes } from '../input/bytes.js';
import { headOf, type Head } from '../input/head.js';
import type { Input } from '../input/input.js';
import { Fault, Slot } from '../json/scanner/protocol.js';
import { initialState, scan, type Batch } from '../json/scanner/scan.js';

const COMMENTS = /^(?:\s*(?:\/\/.*|\/\*[^]*?\*\/))*\s*/;
const FIRST_KEY = /^[\s[]*\{\s*"[^"\n]*"\s*:/;
/** `[INFO] started`, `[1/3] Building`, or the badge at the top of a README. */
const LOG_PREFIX = /^\[[^[\]{}"]*\]:?\s*[^\s,\]]|^\[!\[/;
const SECTION_WITH_TYPED_VALUE = /^\[.*\n(?:\[|[\w.\-"']+\s*=\s*(?:["'[{\d+-]|true|false|inf|nan))/;

export interface Guess {
  /** The parsers to try in turn, once all of the input has arrived. */
  readonly parsers: readonly WholeFormatName[];
  /** How the input is read if no parser accepts it. */
  readonly fallback: 'json' | 'lines' | 'csv' | 'v8';
}

interface GuessOptions {
  readonly isNamedJson: boolean;
  readonly isProseOrCode?: boolean;
  readonly interpretsLines: boolean;
}

const only = (fallback: Guess['fallback']): Guess => ({ parsers: [], fallback });

function scanJson(content: Buffer, isFinal: boolean, linesUntilText = Infinity): Batch {
  const bytes = memoryBytes(content);
  return scan(bytes, initialState(bytes, { linesUntilText }), Infinity, isFinal);
}

function isRecord(line: string): boolean {
  return /^\{.*\}\s*$/.test(line) && scanJson(Buffer.from(line), true).fault === undefined;
}

/** Whether there are objects on lines of their own, and not as the items of a damaged document. */
function isJsonLog(text: string): boolean {
  const [first = '', ...rest] = nonBlankLines(text);
  const opensDocument =
    /^[[{]/.test(first) && /[[{,]\s*(?:\/\/.*)?$/.test(first.slice(-MAX_LINE_LENGTH));
  return !opensDocument && rest.some(isRecord);
}

export function isColoredJson({ text, isFinal }: Head, isNamedJson: boolean): boolean {
  if (!text.includes(COLOR_CODE_START)) return false;
  const plain = withoutColorCodes(text).replace(/\x1b[[\d;]*$/, '');
  if (isNamedJson && text.startsWith(COLOR_CODE_START) && FIRST_KEY.test(plain)) return true;
  return /^\s*[[{]/.test(plain) && scanJson(Buffer.from(plain), isFinal).fault === undefined;
}

/**
 * Whether the text begins with an INI section that does not look like TOML. Printing guesses only
 * such a text to be INI, since any other could be plain lines.
 */
function beginsWithSection(text: string): boolean {
  const lines = nonBlankLines(text).filter((line) => !line.startsWith('#'));
  const start = lines
    .slice(0, 2)
    .map((line) => line.slice(0, MAX_LINE_LENGTH))
    .join('\n');
  return /^\s*\[/.test(start) && !SECTION_WITH_TYPED_VALUE.test(start);
}

function parsersOfText(text: string, options: GuessOptions): WholeFormatName[] {
  const isUnambiguous = (format: WholeFormatName) =>
    format === 'ini' ? beginsWithSection(text) : format !== 'js';
  return candidateFormats(text)
    .filter((format) => options.interpretsLines || isUnambiguous(format))
    .filter((format) => format !== 'yaml' || !options.isProseOrCode);
}

function looksLikeCsv(head: Head): boolean {
  if (!/[,;\t|]|^"?sep=/.test(head.text)) return false;
  return loadBundle<typeof import('../records/records-bundle.js')>('records').looksLikeCsv(head);
}

/** For text that begins with a bracket or a comment, and is not JSON as it stands. */
function guessBracketed(head: Head, { state, endsInText }: Batch, options: GuessOptions): Guess {
  const code = withoutColorCodes(head.text).replace(COMMENTS, '');
  const opens = /^[[{]/.test(code);
  if (opens && endsInText && !options.isNamedJson) return only('lines');
  const values = state[Slot.Rows]!;
  const isCutShort = state[Slot.Position] === head.bytes.length;
  const isJson =
    options.isNamedJson || (opens && (FIRST_KEY.test(code) || values > (isCutShort ? 1 : 2)));
  if (isJson) return { parsers: ['json5', 'js'], fallback: 'json' };
  // The brackets may be those of a section in TOML or INI.
  const settings = parsersOfText(head.text, options).filter((format) => format !== 'js');
  return { parsers: [...settings, 'json5', 'js'], fallback: 'lines' };
}

/** The default is lines. For a `.json` file, only the dialect of JSON is guessed. */
export function guessFormat(input: Input, options: GuessOptions): Guess {
  const { isNamedJson } = options;
  const head = headOf(input);
  const { bytes, text, isFinal } = head;
  if (bytes[0] === 0xff && bytes[1]! >= 13 && bytes[1]! < 32) return only('v8');
  const scanned = scanJson(bytes, isFinal, isNamedJson ? 2 : 1);
  const fault: Fault = scanned.state[Slot.Fault]!;
  if (fault === Fault.TooDeep) return only('json');
  if (fault === Fault.None) {
    // `// note` and `42 // the answer` scan as JSON with comments, but are more likely text.
    const hasComment = scanned.state[Slot.SawExtension] === 1 && text.includes('/');
    const isText = hasComment && isFinal && !isNamedJson && !/[[{]/.test(text);
    return only(isText ? 'lines' : 'json');
  }
  if (isJsonLog(text.replace(COMMENTS, ''))) return only('lines');

  const plain = withoutColorCodes(text).trimStart();
  const isLog = !isNamedJson && LOG_PREFIX.test(plain.slice(0, MAX_LINE_LENGTH).split('\n', 1)[0]!);
  if (/^(?:[[{']|\/[/*])/.test(plain) && !isLog) return guessBracketed(head, scanned, options);
  if (isNamedJson) return only('json');
  if (text.includes('\0')) {
    throw new InputError('holds binary data, in no format that scry knows (see --format text)');
  }
  const parsers = parsersOfText(text, options);
  if (parsers.length > 0) return { parsers, fallback: 'lines' };
  return only(!isLog && !options.isProseOrCode && looksLikeCsv(head) ? 'csv' : 'lines');
}
