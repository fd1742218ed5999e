// Opens an input whose format has to be guessed, and guesses again when more of it is known.

import { parseWhole } from '../formats/parse-whole.js';
import { guessFormat, type Guess } from './guess-format.js';
import { awaitBytes, HEAD_BYTES } from '../input/head.js';
import type { Input } from '../input/input.js';
import { MAX_FORMAT_BYTES } from '../limits.js';
import { parseCsv, parseJson, type ParseOptions } from '../parse-as.js';
import type { Doubt, Opened } from '../parsed-input.js';

function parseLines(input: Input, options: ParseOptions, notice = 'read line by line') {
  const guesses = [`${notice} (see --format)`];
  return parseJson(input, { linesUntilText: 0, isLog: options.interpretsLines, guesses });
}

function parseGuessedJson(input: Input, { named, interpretsLines }: ParseOptions) {
  return parseJson(input, { linesUntilText: named === 'json' ? 2 : 1, isLog: interpretsLines });
}

/** JSON may turn out to be a program's output, with text far below the head. */
async function openJson(input: Input, options: ParseOptions): Promise<Opened> {
  const parsed = await parseGuessedJson(input, options);
  const doubt: Doubt = {
    isRaised: () => options.named !== 'json' && parsed.endsInText,
    resolve: async () => ({ input, parsed: await parseLines(input, options) }),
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
  if (otherwise === 'v8') return { input, parsed: await parseWhole(input, 'v8', options) };
  if (otherwise === 'csv') return { input, parsed: await parseCsv(input, options, 'guess') };

  const parsers = parsersToTry(input, guess);
  if (parsers.length === 0) {
    if (otherwise === 'json') return openJson(input, options);
    return { input, parsed: await parseLines(input, options) };
  }
  // That a line in brackets is no JSON5 goes without saying.
  const fallback = (reason: string) =>
    otherwise === 'json'
      ? parseGuessedJson(input, options)
      : parseLines(input, options, parsers[0] === 'json5' ? undefined : reason);
  const guessOptions = { ...options, guess: { otherwise: fallback } };
  return { input, parsed: await parseWhole(input, parsers, guessOptions) };
}

/** What can be shown of a stream before its end. */
function provisional({ otherwise }: Guess, input: Input): Guess {
  const isThinEvidence = otherwise === 'csv' && input.bytes.size < HEAD_BYTES;
  return { parsers: [], otherwise: isThinEvidence ? 'lines' : otherwise };
}

export async function openByContent(input: Input, options: ParseOptions): Promise<Opened> {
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

  const shown = provisional(guess, input);
  const reconsider = async (): Promise<Opened | undefined> => {
    // Damage stops a reading early, but may be JSON5, which takes all of the stream to tell.
    await awaitBytes(input, bytesWanted(guessNow()));
    const better = input.ended ? guessNow() : provisional(guessNow(), input);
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

/** A doubt that is raised once. If it changes nothing, the later one has its turn. */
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
