import { errorCode, InputError, orUndefined } from '../errors.js';
import { runLimited } from '../runtime/limited.js';
import type { Range } from '../text/spans.js';
import { needleFor } from './needle.js';
import type { Needle } from '../tree/node.js';
import { requiredTexts, SYNTAX } from './required-texts.js';

const TIMEOUT_MS = 250;
/** The timeout grows with the text, since even a fast pattern needs time for long text. */
const CHARACTERS_PER_MS = 20_000;
const MAX_RANGES = 200;
const MAX_CACHED_TEXTS = 5000;
const MAX_CACHED_LENGTH = 2000;
const MAY_NEED_NORMALIZING = /[\u0300-\uffff\x1b]/;
/** As in the data, and as the screen escapes it. */
const COLOR_CODE = /(?:\x1b|\\u001b)\[[\d;]*[mK]/g;
const CHARACTER_OR_COLOR_CODE = new RegExp(`${COLOR_CODE.source}|[^]\\p{M}*`, 'gu');

export function escapeRegExp(text: string): string {
  return text.replace(SYNTAX, '\\$&');
}

function compile(source: string, flags: string): RegExp | undefined {
  // The u flag rejects some patterns that people type, such as `\-` and a bare `{`.
  const tryWith = (mode: string) => orUndefined(() => new RegExp(source, flags + mode));
  return tryWith('u') ?? tryWith('');
}

/** The text as the user sees it: normalised to NFC, and without colour codes. */
export function normalizeForSearch(text: string): string {
  if (!MAY_NEED_NORMALIZING.test(text)) return text;
  return text.replace(COLOR_CODE, '').normalize('NFC');
}

/** What the user typed at `/` or `&`: a regular expression with smart case, or else plain text. */
export class Pattern {
  readonly isLiteral: boolean;
  /** Whether it came from `asPlainText`. */
  readonly wasForcedPlain: boolean;
  /** Whether it is also tried on a row as the screen or JSON writes it: `name: "ann"`. */
  readonly readsPunctuation: boolean;
  readonly needle: Needle | undefined;
  readonly regExp: RegExp;
  /** Each run with a timeout starts a thread, and a frame has mostly the same texts as the last. */
  readonly #rangeCache = new Map<string, Range[]>();
  #isTooSlow = false;

  constructor(
    readonly source: string,
    { asPlainText = false } = {},
  ) {
    const composed = source.normalize('NFC');
    const letters = asPlainText ? composed : composed.replace(/\\[pP]\{[^}]*\}|\\./g, '');
    const ignoreCase = letters === letters.toLowerCase();
    const flags = ignoreCase ? 'gi' : 'g';
    const escaped = escapeRegExp(composed);
    const regExp = asPlainText || escaped === composed ? undefined : compile(composed, flags);
    this.wasForcedPlain = asPlainText;
    this.isLiteral = regExp === undefined;
    this.regExp = regExp ?? compile(escaped, flags)!;
    this.readsPunctuation = /"|(?<!\(\?):/.test(composed);
    const required = regExp ? requiredTexts(composed) : [composed];
    this.needle = needleFor(required, { ignoreCase, readsPunctuation: this.readsPunctuation });
  }

  /** The fallback when this finds nothing: `items[0]` may be meant literally. */
  asPlainText(): Pattern | undefined {
    return this.isLiteral ? undefined : new Pattern(this.source, { asPlainText: true });
  }

  /** Whether each text matches. Throws if the pattern takes too long. */
  testAll(texts: readonly string[]): boolean[] {
    return this.#withTimeout(texts, (text) => {
      if (text.search(this.regExp) >= 0) return true;
      const normalized = normalizeForSearch(text);
      return normalized !== text && normalized.search(this.regExp) >= 0;
    });
  }

  /** Where each text matches. A pattern that takes too long matches nowhere. */
  rangesIn(texts: readonly string[]): Range[][] {
    const known = this.#rangeCache;
    if (known.size > MAX_CACHED_TEXTS) known.clear();
    try {
      const fresh = texts.filter((text) => !known.has(text));
      const found = this.#withTimeout(fresh, (text) => this.#ranges(text));
      const byText = new Map(fresh.map((text, index) => [text, found[index]!]));
      for (const [text, ranges] of byText) {
        if (text.length <= MAX_CACHED_LENGTH) known.set(text, ranges);
      }
      return texts.map((text) => byText.get(text) ?? known.get(text)!);
    } catch {
      return texts.map(() => []);
    }
  }

  #ranges(text: string): Range[] {
    const ranges = this.#exactRanges(text);
    const mayHideMatch = MAY_NEED_NORMALIZING.test(text) || text.includes('\\u001b');
    if (ranges.length > 0 || !mayHideMatch) return ranges;

    // For each code unit of the normalised text, its range in the original.
    const origins: Range[] = [];
    let normalized = '';
    for (const { index, 0: piece } of text.matchAll(CHARACTER_OR_COLOR_CODE)) {
      normalized += piece.replace(COLOR_CODE, '').normalize('NFC');
      while (origins.length < normalized.length) origins.push([index, index + piece.length]);
    }
    return this.#exactRanges(normalized).map(([start, end]) => [
      origins[start]![0],
      origins[end - 1]![1],
    ]);
  }

  #exactRanges(text: string): Range[] {
    const ranges: Range[] = [];
    for (const { index, 0: match } of text.matchAll(this.regExp)) {
      if (match !== '') ranges.push([index, index + match.length]);
      if (ranges.length >= MAX_RANGES) break;
    }
    return ranges;
  }

  #withTimeout<Result>(texts: readonly string[], match: (text: string) => Result): Result[] {
    if (this.isLiteral || texts.length === 0) return texts.map(match);
    const length = texts.reduce((sum, text) => sum + text.length, 0);
    const timeout = TIMEOUT_MS + Math.ceil(length / CHARACTERS_PER_MS);
    let cpuMs = 0;
    while (!this.#isTooSlow) {
      const cpuBefore = process.cpuUsage();
      try {
        return runLimited(() => texts.map(match), { timeout });
      } catch (error) {
        if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
        // On a busy machine the time may have gone to other programs, so only CPU time counts.
        cpuMs += process.cpuUsage(cpuBefore).user / 1000;
        this.#isTooSlow = cpuMs > timeout / 2;
      }
    }
    throw new InputError('the pattern takes too long to match, so it was stopped');
  }
}
