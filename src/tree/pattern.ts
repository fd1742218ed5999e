import { errorCode, InputError } from '../support/errors.js';
import { runLimited } from '../support/limited.js';
import type { Range } from '../text/spans.js';
import type { Needle } from './node.js';
import { requiredTexts, SYNTAX } from './required-texts.js';

const PATIENCE_MS = 250;
/** Even a sound pattern needs time for long text. */
const CHARACTERS_PER_MS = 20_000;
const MOST_RANGES = 200;
const MOST_REMEMBERED = 5000;

export function escapeRegExp(text: string): string {
  return text.replace(SYNTAX, '\\$&');
}

function compile(source: string, flags: string): RegExp | undefined {
  // The u flag rejects some patterns that people type, such as `\-` and a bare `{`.
  for (const mode of ['u', '']) {
    try {
      return new RegExp(source, flags + mode);
    } catch {
      continue;
    }
  }
  return undefined;
}

/** What the user typed at `/` or `&`: a regular expression with smart case, or else plain text. */
export class Pattern {
  readonly isLiteral: boolean;
  readonly needle: Needle | undefined;
  readonly #regExp: RegExp;
  /** Each guarded run starts a thread, and a frame asks about much the same texts as the last. */
  readonly #remembered = new Map<string, Range[]>();
  #isTooSlow = false;

  constructor(readonly source: string) {
    const typed = source.replace(/\\[pP]\{[^}]*\}|\\./g, '');
    const ignoreCase = typed === typed.toLowerCase();
    const flags = ignoreCase ? 'gi' : 'g';
    const escaped = escapeRegExp(source);
    const regExp = escaped === source ? undefined : compile(source, flags);
    this.isLiteral = regExp === undefined;
    this.#regExp = regExp ?? compile(escaped, flags)!;
    const texts = regExp ? requiredTexts(source) : [source];
    this.needle = texts.includes('') ? undefined : { texts, ignoreCase };
  }

  /** Whether each text matches. Throws if the pattern takes too long. */
  testAll(texts: readonly string[]): boolean[] {
    return this.#guarded(texts, (text) => text.search(this.#regExp) >= 0);
  }

  /** Where each text matches. A pattern that takes too long matches nowhere. */
  rangesIn(texts: readonly string[]): Range[][] {
    const known = this.#remembered;
    if (known.size > MOST_REMEMBERED) known.clear();
    try {
      const fresh = texts.filter((text) => !known.has(text));
      const found = this.#guarded(fresh, (text) => this.#ranges(text));
      found.forEach((ranges, index) => known.set(fresh[index]!, ranges));
      return texts.map((text) => known.get(text)!);
    } catch {
      return texts.map(() => []);
    }
  }

  #ranges(text: string): Range[] {
    const ranges: Range[] = [];
    for (const { index, 0: match } of text.matchAll(this.#regExp)) {
      if (match !== '' && ranges.push([index, index + match.length]) >= MOST_RANGES) break;
    }
    return ranges;
  }

  #guarded<Result>(texts: readonly string[], match: (text: string) => Result): Result[] {
    if (this.isLiteral || texts.length === 0) return texts.map(match);
    const length = texts.reduce((sum, text) => sum + text.length, 0);
    const timeout = PATIENCE_MS + Math.ceil(length / CHARACTERS_PER_MS);
    try {
      if (!this.#isTooSlow) return runLimited(() => texts.map(match), { timeout });
    } catch (error) {
      if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      this.#isTooSlow = true;
    }
    throw new InputError('the pattern takes too long to match, so it was stopped');
  }
}
