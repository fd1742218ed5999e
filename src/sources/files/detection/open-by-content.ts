// Opens an input whose format has to be guessed, and guesses again when more of it is known.

import { parseWhole } from '../formats/parse-whole.js';
import { guessFormat, type Guess } from './guess-format.js';
import { awaitBytes, HEAD_BYTES } from '../input/head.js';
import type { Input } from '../input/input.js';
import { MAX_FORMAT_BYTES } from '../limits.js';
import { parseCsv, parseJson, type ParseOptions } from '../parse-as.js';
import type { FormatRecheck, Opened } from '../parsed-input.js';
import { isProseOrCode } from '../formats/formats.js';

function parseLines(input: Input, options: ParseOptions, notice = 'read line by line') {
  const guesses = isProseOrCode(options.path ?? '') ? [] : [`${notice} (see --format)`];
  return parseJson(input, { linesUntilText: 0, isLog: options.interpretsLines, guesses });
}

function parseGuessedJson(input: Input, { named, interpretsLines }: ParseOptions) {
  return parseJson(input, { linesUntilText: named === 'json' ? 2 : 1, isLog: interpretsLines });
}

/** JSON may turn out to be a program's output, with text far below the head. */
async function openJson(input: Input, options: ParseOptions): Promise<Opened> {
  const parsed = await parseGuessedJson(input, options);
  const recheck: FormatRecheck = {
    isDue: () => options.named !== 'json' && parsed.endsInText,
    run: async () => ({ input, parsed: await parseLines(input, options) }),
  };
  return { input, parsed, recheck };
}

/** Drops parsers whose limit the input exceeds, if the guess rests only on an opening bracket. */
function parsersToTry({ bytes, failure }: Input, { parsers }: Guess): Guess['parsers'] {
  if (!parsers.includes('json5')) return parsers;
  return parsers.filter(
    (format) => failure === undefined && bytes.size <= MAX_FORMAT_BYTES[format],
  );
}

async function openAsGuessed(input: Input, guess: Guess, options: ParseOptions): Promise<Opened> {
  const { fallback } = guess;
  if (fallback === 'v8') return { input, parsed: await parseWhole(input, 'v8', options) };
  if (fallback === 'csv') return { input, parsed: await parseCsv(input, options, 'guess') };

  const parsers = parsersToTry(input, guess);
  if (parsers.length === 0) {
    if (fallback === 'json') return openJson(input, options);
    return { input, parsed: await parseLines(input, options) };
  }
  // Text that merely starts with a bracket gets no notice about why it is not JSON5.
  const parseInstead = (reason: string) =>
    fallback === 'json'
      ? parseGuessedJson(input, options)
      : parseLines(input, options, parsers[0] === 'json5' ? undefined : reason);
  const parsed = await parseWhole(input, parsers, { ...options, fallback: parseInstead });
  return { input, parsed };
}

/** The format in which to show a stream until it ends. */
function provisionalGuess({ fallback }: Guess, input: Input): Guess {
  const isWeakGuess = fallback === 'csv' && input.bytes.size < HEAD_BYTES;
  return { parsers: [], fallback: isWeakGuess ? 'lines' : fallback };
}

export function guessFor(input: Input, { named, path = '', interpretsLines }: ParseOptions): Guess {
  const isNamedJson = named === 'json';
  return guessFormat(input, { isNamedJson, isProseOrCode: isProseOrCode(path), interpretsLines });
}

export async function openByContent(input: Input, options: ParseOptions): Promise<Opened> {
  const guessNow = () => guessFor(input, options);
  const bytesWanted = ({ parsers }: Guess) =>
    Math.max(HEAD_BYTES, ...parsers.map((format) => MAX_FORMAT_BYTES[format] + 1));
  let guess = guessNow();
  // Only piped JSON is shown at once. Other input, such as gzip, waits for its whole head.
  const isJsonSoFar = guess.fallback === 'json' && guess.parsers.length === 0;
  if (!input.ended && !(isJsonSoFar && input.isPipe)) {
    await awaitBytes(input, bytesWanted(guess));
    guess = guessNow();
  }
  if (input.ended) return openAsGuessed(input, guess, options);

  const shown = provisionalGuess(guess, input);
  const guessAgain = async (): Promise<Opened | undefined> => {
    // A syntax error stops the JSON scanner early, but only the whole stream shows if it is JSON5.
    await awaitBytes(input, bytesWanted(guessNow()));
    const better = input.ended ? guessNow() : provisionalGuess(guessNow(), input);
    const isSame = better.parsers.length === 0 && better.fallback === shown.fallback;
    return isSame ? undefined : openByContent(input, options);
  };
  try {
    const opened = await openAsGuessed(input, shown, options);
    return { ...opened, recheck: recheckOnce(guessAgain, opened.recheck) };
  } catch (error) {
    const better = await guessAgain();
    if (better) return better;
    throw error;
  }
}

/** Runs `guessAgain` once. If that keeps the format, `later` runs if it is due. */
function recheckOnce(guessAgain: FormatRecheck['run'], later?: FormatRecheck): FormatRecheck {
  let hasRun = false;
  return {
    isDue: () => !hasRun,
    async run() {
      const better = (await guessAgain()) ?? (later?.isDue() ? await later.run() : undefined);
      hasRun = !better;
      return better;
    },
  };
}
