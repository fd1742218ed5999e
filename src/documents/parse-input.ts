// Chooses the format of an input, and reads as far as the first screen needs.

import { isUtf8 } from 'node:buffer';
import { InputError } from '../support/errors.js';
import { loadBundle } from '../support/package-files.js';
import type { CsvOptions } from './csv/find-layout.js';
import { holdsOnlyDamage } from './faults.js';
import type { ValueNodeMaker } from './formats/format.js';
import { isWholeFormat, opensEmpty, type FormatName } from './formats/formats.js';
import {
  beginsWithSection,
  guessFormat,
  HEAD_BYTES,
  headOf,
  isColoredJson,
  type Guess,
} from './guess-format.js';
import type { Input } from './input/input.js';
import { UncoloredInput } from './input/uncolored-input.js';
import { wholeCharacters } from './input/utf8.js';
import { ParsedJson, type JsonOptions } from './json/parsed-json.js';
import { MAX_FORMAT_BYTES } from './limits.js';
import { parseWhole } from './formats/parse-whole.js';
import type { ParsedInput } from './parsed-input.js';
import { describeUnreadable } from './unreadable.js';

/** How long a pipe that is not JSON gets to end, before it is shown as lines for the time being. */
const GRACE_MS = 250;

export class EmptyInput extends InputError {
  constructor() {
    super('is empty');
  }
}

export interface ParseOptions extends CsvOptions {
  /** Absent for standard input. */
  readonly path: string | undefined;
  /** The format that the user chose, and the one that the file's name says. */
  readonly chosen: FormatName | undefined;
  readonly named: FormatName | undefined;
  readonly strict: boolean;
  /** Whether what could pass for plain lines is read as a log, settings or printed values. */
  readonly interpretsLines: boolean;
  readonly valueNode: ValueNodeMaker;
}

export interface Opened {
  /** Not the input that was given, if that had to be wrapped. */
  readonly input: Input;
  readonly parsed: ParsedInput;
  /** Present while the format rests on a part of the input only. */
  readonly doubt?: Doubt;
}

export interface Doubt {
  /** Whether `resolve` has something to decide, now that the reading has ended. */
  isRaised(): boolean;
  /** Gives a better reading, if there is one. */
  resolve(): Promise<Opened | undefined>;
}

const records = () => loadBundle<typeof import('./records/records-bundle.js')>('records');

function isBlank(input: Input): boolean {
  return input.bytes.size <= HEAD_BYTES && headOf(input).text.trim() === '';
}

/** Waits until there is enough to judge by. A pipe is waited for only briefly. */
async function awaitBytes(input: Input, enough: number): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  const grace = new Promise<'over'>((resolve) => {
    if (input.isPipe) timer = setTimeout(resolve, GRACE_MS, 'over');
  });
  while (!input.ended && input.bytes.size < enough) {
    const outcome = await Promise.race([input.arrival(), grace]);
    if (outcome === 'over') break;
  }
  clearTimeout(timer);
}

async function unlessOnlyDamage<Kind extends ParsedInput>(parsed: Kind): Promise<Kind> {
  if (parsed.fault === undefined || !holdsOnlyDamage(parsed.root)) return parsed;
  await parsed.close?.();
  throw new InputError(parsed.fault);
}

async function readJson(input: Input, options: JsonOptions): Promise<ParsedJson> {
  const parsed = new ParsedJson(input, options);
  while (!parsed.hasRoot && parsed.progress) await parsed.progressed();
  if (parsed.hasRoot) return unlessOnlyDamage(parsed);
  await parsed.close();
  throw parsed.fault === undefined ? new EmptyInput() : new InputError(parsed.fault);
}

function readLines(input: Input, options: ParseOptions, notice = 'read line by line') {
  const guesses = [`${notice} (see --format)`];
  return readJson(input, { linesUntilText: 0, isLog: options.interpretsLines, guesses });
}

async function readCsv(input: Input, options: ParseOptions, format: 'csv' | 'tsv' | 'guess') {
  await awaitBytes(input, HEAD_BYTES);
  const usualDelimiter = format === 'tsv' ? '\t' : ',';
  const csvOptions = { ...options, usualDelimiter, isGuess: format === 'guess' };
  return unlessOnlyDamage(await records().readCsv(input, csvOptions));
}

function readAs(
  input: Input,
  format: FormatName,
  options: ParseOptions,
): ParsedInput | Promise<ParsedInput> {
  if (isWholeFormat(format)) return parseWhole(input, format, options);
  if (format === 'text') return records().readText(input);
  if (format === 'csv' || format === 'tsv') return readCsv(input, options, format);
  const { chosen, strict, interpretsLines } = options;
  const isLog = format === 'log' || (interpretsLines && chosen === undefined && !strict);
  return readJson(input, { linesUntilText: format === 'json' ? 2 : 0, strict, isLog });
}

async function readUncolored(colored: Input, options: ParseOptions): Promise<Opened> {
  const input = new UncoloredInput(colored);
  try {
    return await parseInput(input, options);
  } catch (error) {
    input.close();
    throw error;
  }
}

function readGuessedJson(input: Input, { named, interpretsLines }: ParseOptions) {
  return readJson(input, { linesUntilText: named === 'json' ? 2 : 1, isLog: interpretsLines });
}

/** JSON may turn out to be a program's output, with text far below the head. */
async function openJson(input: Input, options: ParseOptions): Promise<Opened> {
  const parsed = await readGuessedJson(input, options);
  const doubt: Doubt = {
    isRaised: () => options.named !== 'json' && parsed.endsInText,
    resolve: async () => ({ input, parsed: await readLines(input, options) }),
  };
  return { input, parsed, doubt };
}

/** A bracket at the start is too little evidence to refuse an input for what a parser cannot take. */
function parsersToTry({ bytes, failure }: Input, { parsers }: Guess): Guess['parsers'] {
  if (!parsers.includes('json5')) return parsers;
  return parsers.filter(
    (format) => failure === undefined && bytes.size <= MAX_FORMAT_BYTES[format],
  );
}

async function openAsGuessed(input: Input, guess: Guess, options: ParseOptions): Promise<Opened> {
  const { otherwise } = guess;
  if (otherwise === 'colored json') return readUncolored(input, options);
  if (otherwise === 'v8') return { input, parsed: await parseWhole(input, 'v8', options) };
  if (otherwise === 'csv') return { input, parsed: await readCsv(input, options, 'guess') };

  const parsers = parsersToTry(input, guess);
  if (parsers.length === 0) {
    if (otherwise === 'json') return openJson(input, options);
    return { input, parsed: await readLines(input, options) };
  }
  // That a line in brackets is no JSON5 goes without saying.
  const fallback = (reason: string) =>
    otherwise === 'json'
      ? readGuessedJson(input, options)
      : readLines(input, options, parsers[0] === 'json5' ? undefined : reason);
  const guessOptions = { ...options, guess: { otherwise: fallback } };
  return { input, parsed: await parseWhole(input, parsers, guessOptions) };
}

/** What can be shown of a stream before its end. */
function forNow({ otherwise }: Guess, input: Input): Guess {
  const isThinEvidence = otherwise === 'csv' && input.bytes.size < HEAD_BYTES;
  return { parsers: [], otherwise: isThinEvidence ? 'lines' : otherwise };
}

async function openByContent(input: Input, options: ParseOptions): Promise<Opened> {
  const guessNow = () => guessFormat(input, { ...options, isNamedJson: options.named === 'json' });
  const bytesWanted = ({ parsers }: Guess) =>
    Math.max(HEAD_BYTES, ...parsers.map((format) => MAX_FORMAT_BYTES[format] + 1));
  let guess = guessNow();
  // A file that is being unpacked is judged by its whole head, as any other file is.
  const isJsonSoFar = guess.otherwise === 'json' && guess.parsers.length === 0;
  if (!input.ended && !(isJsonSoFar && input.isPipe)) {
    await awaitBytes(input, bytesWanted(guess));
    guess = guessNow();
  }
  if (input.ended) return openAsGuessed(input, guess, options);

  const shown = forNow(guess, input);
  if (shown.otherwise === 'colored json') return openAsGuessed(input, shown, options);
  const reconsider = async (): Promise<Opened | undefined> => {
    // Damage stops a reading early, but may be JSON5, which takes all of the stream to tell.
    await awaitBytes(input, bytesWanted(guessNow()));
    const better = input.ended ? guessNow() : forNow(guessNow(), input);
    const isSame = better.parsers.length === 0 && better.otherwise === shown.otherwise;
    return isSame ? undefined : openByContent(input, options);
  };
  try {
    const opened = await openAsGuessed(input, shown, options);
    return { ...opened, doubt: firstDoubt(reconsider, opened.doubt) };
  } catch (error) {
    const better = await reconsider();
    if (better) return better;
    throw error;
  }
}

/** A doubt that is raised once, before the one that the reading has of its own. */
function firstDoubt(reconsider: Doubt['resolve'], later: Doubt | undefined): Doubt {
  let isResolved = false;
  return {
    isRaised: () => !isResolved,
    async resolve() {
      const better =
        (await reconsider()) ?? (later?.isRaised() ? await later.resolve() : undefined);
      isResolved = !better;
      return better;
    },
  };
}

/** The format that needs no guess, if there is one. */
function knownFormat(input: Input, options: ParseOptions): FormatName | undefined {
  const { chosen, named, strict, interpretsLines } = options;
  if (chosen || strict) return chosen ?? 'json';
  const isTable = options.delimiter !== undefined || options.header !== undefined;
  if (isTable && (named === undefined || named === 'jsonl')) return 'csv';
  if (named === 'ini' && !interpretsLines && !beginsWithSection(headOf(input).text))
    return undefined;
  return named === 'json' ? undefined : named;
}

function refuseUnreadable(input: Input, format: FormatName | undefined): void {
  const { bytes } = headOf(input);
  const isTable = format === 'csv' || format === 'tsv';
  const isBinary = isTable && bytes.includes(0) && !isUtf8(wholeCharacters(bytes));
  const refusal =
    describeUnreadable(bytes) ?? (isBinary ? 'holds binary data, not a table' : undefined);
  if (refusal) throw new InputError(refusal);
}

export async function parseInput(input: Input, options: ParseOptions): Promise<Opened> {
  while (!input.ended && isBlank(input)) await input.arrival();
  if (isBlank(input)) {
    const format = options.chosen ?? options.named;
    if (input.failure !== undefined) throw new InputError(input.failure);
    if (format && opensEmpty(format))
      return { input, parsed: await readAs(input, format, options) };
    throw new EmptyInput();
  }
  const format = knownFormat(input, options);
  if (options.chosen !== 'text') refuseUnreadable(input, format);
  if (format === undefined) return openByContent(input, options);
  const hasColors = format === 'json' && !options.strict && isColoredJson(headOf(input), true);
  if (hasColors) return readUncolored(input, options);
  return { input, parsed: await readAs(input, format, options) };
}
