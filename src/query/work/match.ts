// Finding the records that a pattern matches somewhere: in a key or a value, at any depth.
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { noticeNode, propertyKey, ROOT_KEY } from '#core/tree/nodes.js';
import { normalizeForSearch, escapeRegExp, Pattern } from '#core/search/pattern.js';
import { Row } from '#core/tree/row.js';
import { patternTest, punctuatedTexts } from '#core/search/search.js';
import { needleSeeker, Walker } from '#core/search/walk.js';
import { NumberList } from '../positions.js';
import type { Collector, ScannedRecord } from './collector.js';
import type { Matches } from './where.js';

/** Each call under a time limit has a cost, so rows are tested this many at a time. */
const ROWS_PER_TEST = 500;

/** A string or a word of JSON, with the colon after it if it is a key; or a bracket that opens. */
const JSON_TOKEN = /(?:"([^"\\]*(?:\\.[^"\\]*)*)"|([^\s,:[\]{}"]+))(\s*:)?|[[{]/g;
const PATTERN_TOKEN = /\\.|\[(?:\\.|[^\]\\])*\]|\(\?<?!|[$^]/gs;
/** A pattern of only letters, digits and dashes, which no short escape can stand for. */
const WORDS_ONLY = /^(?:[\w{},|()+*?:-]|\\[dw]|\[(?:a-z|A-Z|0-9|a-f|\w)+\])*$/;
const SHORT_ESCAPE = /\\./g;
const SHORT_ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export interface MatchWork {
  readonly kind: 'match';
  readonly source: string;
  readonly asPlainText: boolean;
  /** The keys of a CSV file, which are not in the text of its records. */
  readonly header: readonly string[] | undefined;
}

/** A pattern that matches a record's whole text if this one matches any key or value in it. */
function widened({ regExp, readsPunctuation, needle }: Pattern): RegExp | undefined {
  const flags = regExp.flags.replace('g', '');
  if (readsPunctuation) {
    return needle && new RegExp(needle.texts.map(escapeRegExp).join('|'), flags);
  }
  const tokens: string[] = regExp.source.match(PATTERN_TOKEN) ?? [];
  // A negative lookaround could match the JSON punctuation around a value.
  if (tokens.some((token) => token.startsWith('('))) return undefined;
  const anchors: Record<string, string> = { '^': '(?<!\\w)', $: '(?!\\w)' };
  return new RegExp(
    regExp.source.replace(PATTERN_TOKEN, (token) => anchors[token] ?? token),
    flags,
  );
}

const unescaped = (text: string) =>
  text.includes('\\') ? (JSON.parse(`"${text}"`) as string) : text;
const unescapedEscape = (escape: string) => SHORT_ESCAPES[escape[1]!] ?? escape[1]!;

export class MatchCollector implements Collector<Matches> {
  readonly fields = [];
  readonly #pattern: Pattern;
  readonly #regExp: RegExp;
  readonly #widened: RegExp | undefined;
  readonly #isCsv: boolean;
  readonly #ignoresEscapes: boolean;
  readonly #positions = new NumberList();
  #lastMatch = -1;
  /** Rows that wait to be tested, each with the position of its record. */
  readonly #untested = new Map<Row, number>();

  constructor({ source, asPlainText, header }: MatchWork) {
    this.#pattern = new Pattern(source, { asPlainText });
    const { regExp } = this.#pattern;
    this.#regExp = new RegExp(regExp, regExp.flags.replace('g', ''));
    this.#isCsv = header !== undefined;
    this.#ignoresEscapes = WORDS_ONLY.test(regExp.source) && !this.#pattern.readsPunctuation;
    const wide = widened(this.#pattern);
    const mayMatchHeader = header?.some(
      (name) => wide?.test(name) || wide?.test(normalizeForSearch(name)),
    );
    this.#widened = mayMatchHeader ? undefined : wide;
  }

  addScanned(record: ScannedRecord, position: number): void {
    if (this.#mayMatch(record) && this.#matchesJson(record.json())) this.#positions.push(position);
  }

  *addNode(record: Node, position: number): Task {
    const root = new Row(record);
    this.#untested.set(root, position);
    for (const item of new Walker(needleSeeker(this.#pattern.needle), () => false).rows(root, 1)) {
      if (item instanceof Row) this.#untested.set(item, position);
      else yield item;
      if (this.#untested.size < ROWS_PER_TEST) continue;
      this.#testRows();
      if (this.#lastMatch === position) return;
      yield;
    }
  }

  take(): Matches {
    this.#testRows();
    return { positions: this.#positions.take() };
  }

  #testRows(): void {
    if (this.#untested.size === 0) return;
    for (const item of patternTest(this.#pattern)([...this.#untested.keys()])) {
      const position = item instanceof Row ? this.#untested.get(item)! : this.#lastMatch;
      if (position !== this.#lastMatch) this.#positions.push(position);
      this.#lastMatch = position;
    }
    this.#untested.clear();
  }

  #mayMatch(record: ScannedRecord): boolean {
    let text = record.source();
    if (!this.#widened || text === undefined) return true;
    if (this.#isCsv) {
      text = text.replaceAll('""', '"');
    } else if (text.includes('\\')) {
      if (text.includes('\\u')) return true;
      if (!this.#ignoresEscapes) text = text.replace(SHORT_ESCAPE, unescapedEscape);
    }
    return matchesAsItLooks(this.#widened, text);
  }

  #matchesJson(json: string): boolean {
    let key: string | undefined;
    JSON_TOKEN.lastIndex = 0;
    for (let token = JSON_TOKEN.exec(json); token; token = JSON_TOKEN.exec(json)) {
      const [, string, word, colon] = token;
      const text = string === undefined ? word : unescaped(string);
      if (text !== undefined && matchesAsItLooks(this.#regExp, text)) return true;
      const isRow = this.#pattern.readsPunctuation && !colon;
      if (isRow && this.#matchesRow(key, text ?? '', string !== undefined)) return true;
      key = colon && text;
    }
    return false;
  }

  /** Tries the pattern on a row as it is shown: `name: "ann"`. */
  #matchesRow(key: string | undefined, text: string, isString: boolean): boolean {
    const shown = noticeNode(key === undefined ? ROOT_KEY : propertyKey(key), text);
    const texts = punctuatedTexts({ ...shown, kind: isString ? 'string' : 'number' });
    return texts.some((each) => matchesAsItLooks(this.#regExp, each));
  }
}

function matchesAsItLooks(regExp: RegExp, text: string): boolean {
  if (regExp.test(text)) return true;
  const looks = normalizeForSearch(text);
  return looks !== text && regExp.test(looks);
}
