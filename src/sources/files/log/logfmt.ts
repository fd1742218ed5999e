// logfmt as programs really write it: with lone keys, single quotes, quotes that nobody escaped,
// and values in brackets.
import { orUndefined } from '#core/errors.js';
import { lineFields } from './text-line.js';
import { matchAt } from './match-at.js';

/** A name, and its value as JSON. */
export type Pair = readonly [name: string, json: string];

const MIN_PAIRS = 2;
/** The rules for odd lines take quadratic time at worst, so a longer line must do without them. */
const MAX_ODD_LINE_LENGTH = 8000;
const MAX_OPEN_BRACKETS = 20;
/** With one of these keys, a line is logfmt however many loose words it has. */
const LOGGER_KEYS = ['level', 'lvl', 'msg', 'ts', 'time'];

const FIRST_KEY_OR_BRACKET = /(?<=^|\s)[\p{L}_@][\p{L}\d_@./-]*=|[([{]/gu;
/** A pair that needs none of the rules for odd lines. */
const REGULAR_PAIR = /([^\s="]+)=(?:"([^"\\]*)"|([^\s"'([{]*)(?<!,))(?:\s+|$)/y;
const PAIR_IN_LONG_LINE = /([^\s="]+)=(?:"([^"\\]*(?:\\.[^"\\]*)*)"|(\S*))(?:\s+|$)/y;
const KEY = /([^\s="]+)=/y;
const LONE_KEY = /^[\p{L}_@][\p{L}\d_@./-]*$/u;
/** Their values are sentences, so even one loose word continues them. */
const MESSAGE_KEY = /^(?:msg|message|err|error)$/;
const NUMBER = /^-?[\d.]+$/;
const WORD = /\S*/y;
const SPACES = /\s*/y;
/** What follows a closing quote: no other quote, up to the next key. */
const AFTER_QUOTE = {
  '"': /(?:\s+[^\s="]+){0,50}?(?:\s*$|\s+[^\s="]+=)/y,
  "'": /(?:\s+[^\s=']+){0,50}?(?:\s*$|\s+[^\s=']+=)/y,
};

/** An escape that JSON does not have, such as Go's `\x1b`, stays as it is written. */
function unescaped(quoted: string): string {
  if (!quoted.includes('\\')) return quoted;
  return quoted.replace(
    /\\(?:["\\nrt]|u[\da-fA-F]{4})/g,
    (escape) => JSON.parse(`"${escape}"`) as string,
  );
}

/** The index after the bracket that closes the one at `start`, if there is one. */
function bracketEnd(text: string, start: number): number | undefined {
  let [depth, isQuoted] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at]!;
    if (character === '\\') at++;
    else if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character) && --depth === 0) return at + 1;
  }
  return undefined;
}

function closingQuote(text: string, start: number, quote: '"' | "'"): number | undefined {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === quote && matchAt(AFTER_QUOTE[quote], text, at + 1)) return at;
  }
  return undefined;
}

interface Value {
  readonly text: string;
  readonly end: number;
  readonly isQuoted: boolean;
}

/** Up to the next space that is not inside brackets, as in `User(id=1, name=bob)`. */
function bareValue(text: string, start: number): Value {
  let end = start;
  for (;;) {
    const [word] = matchAt(WORD, text, end)!;
    const opener = word.search(/[([{]/);
    const closed = opener < 0 ? undefined : bracketEnd(text, end + opener);
    end = closed ?? end + word.length;
    if (closed === undefined) return { text: text.slice(start, end), end, isQuoted: false };
  }
}

function valueAt(text: string, start: number): Value {
  const quote = text[start];
  if (quote !== '"' && quote !== "'") return bareValue(text, start);
  const closer = closingQuote(text, start, quote);
  if (closer !== undefined) {
    return { text: unescaped(text.slice(start + 1, closer)), end: closer + 1, isQuoted: true };
  }
  // A line that was cut inside its last value.
  const isCut = quote === '"' && !/(?<!\\)"|\s[^\s="]+=/.test(text.slice(start + 1));
  if (!isCut) return bareValue(text, start);
  return { text: unescaped(text.slice(start + 1)), end: text.length, isQuoted: true };
}

interface Entry {
  readonly name: string;
  readonly value: Value;
  /** The words between its value and the next key. */
  readonly looseWords: string[];
}

/** Absent unless a key stands at `start`. */
function entriesFrom(text: string, start: number): Entry[] | undefined {
  const entries: Entry[] = [];
  for (let at = start; at < text.length; at += matchAt(SPACES, text, at)![0].length) {
    const [key, name] = matchAt(KEY, text, at) ?? [];
    if (name !== undefined) {
      const value = valueAt(text, at + key!.length);
      entries.push({ name, value, looseWords: [] });
      at = value.end;
    } else {
      const word = bareValue(text, at);
      if (entries.length === 0) return undefined;
      entries.at(-1)!.looseWords.push(word.text);
      at = word.end;
    }
  }
  return entries;
}

function jsonOf({ text, isQuoted }: Value): string {
  const isJson = !isQuoted && /^\[?\{"/.test(text) && orUndefined(() => JSON.parse(text) as object);
  return isJson ? text : JSON.stringify(text);
}

/** A lone word is a key whose value is `true`. Several continue a value that lacks its quotes. */
function pairsOf(entries: readonly Entry[]): Pair[] {
  const names = new Set(entries.map(({ name }) => name));
  const hasCommas = entries.slice(0, -1).every(({ value }) => value.text.endsWith(','));
  return entries.flatMap(({ name, value, looseWords }, index): Pair[] => {
    const [word] = looseWords;
    if (word === undefined) {
      const endsInSeparator = hasCommas && !value.isQuoted && index < entries.length - 1;
      return [
        [name, jsonOf(endsInSeparator ? { ...value, text: value.text.slice(0, -1) } : value)],
      ];
    }
    const areKeys = looseWords.every((each) => LONE_KEY.test(each) && !names.has(each));
    const isWhole = value.isQuoted || (NUMBER.test(value.text) && !MESSAGE_KEY.test(name));
    if (areKeys && (isWhole || (looseWords.length === 1 && !MESSAGE_KEY.test(name)))) {
      return [[name, jsonOf(value)], ...looseWords.map((key): Pair => [key, 'true'])];
    }
    return [[name, JSON.stringify([value.text, ...looseWords].join(' '))]];
  });
}

/** A shortcut for most lines. Absent unless regular pairs fill the text from `start` on. */
function regularPairs(text: string, start: number): Pair[] | undefined {
  const pattern = text.length > MAX_ODD_LINE_LENGTH ? PAIR_IN_LONG_LINE : REGULAR_PAIR;
  const pairs: Pair[] = [];
  for (let at = start; at < text.length; at = pattern.lastIndex) {
    const pair = matchAt(pattern, text, at);
    if (!pair) return undefined;
    pairs.push([pair[1]!, JSON.stringify(pair[3] ?? unescaped(pair[2]!))]);
  }
  return pairs;
}

const looseCount = (entries: readonly Entry[]) =>
  entries.reduce((count, { looseWords }) => count + looseWords.length, 0);

/** `a=1 b="two"`, if the text is nothing else. */
export function pairsIn(text: string): Pair[] | undefined {
  if (text.length > MAX_ODD_LINE_LENGTH) return regularPairs(text, 0);
  const entries = entriesFrom(text, 0);
  return entries && looseCount(entries) === 0 ? pairsOf(entries) : undefined;
}

/** The index of the first key outside brackets: `saved User(id=1, name=bob)` has none. */
function firstKey(line: string): number | undefined {
  let found = matchAt(FIRST_KEY_OR_BRACKET, line, 0);
  for (let openCount = 0; found && !found[0].endsWith('=');) {
    const end = bracketEnd(line, found.index);
    if (end === undefined && ++openCount > MAX_OPEN_BRACKETS) return undefined;
    found = matchAt(FIRST_KEY_OR_BRACKET, line, end ?? found.index + 1);
  }
  return found?.index;
}

/** Words between the pairs make a sentence, unless they are few and no sentence comes before. */
function isSentence(prefix: string, entries: readonly Entry[]): boolean {
  const wordCount = looseCount(entries);
  if (wordCount === 0) return false;
  const heading = lineFields(prefix);
  // After a level, as in `ERROR failed, time=35 is over limit=30`, the keys are words of the message.
  if (heading?.level && /\S/.test(heading.message)) return true;
  if (entries.some(({ name }) => LOGGER_KEYS.includes(name))) return false;
  return wordCount >= entries.length || /\S/.test(heading?.message ?? prefix);
}

/** The pairs that fill the line from `start` on, if it is logfmt. */
export function logfmtRecord(line: string): { start: number; pairs: Pair[] } | undefined {
  const start = line.includes('=') ? firstKey(line) : undefined;
  if (start === undefined) return undefined;
  const regular = regularPairs(line, start);
  if (regular) return regular.length < MIN_PAIRS ? undefined : { start, pairs: regular };
  if (line.length > MAX_ODD_LINE_LENGTH) return undefined;
  const entries = entriesFrom(line, start)!;
  if (entries.length < MIN_PAIRS || isSentence(line.slice(0, start), entries)) return undefined;
  return { start, pairs: pairsOf(entries) };
}
