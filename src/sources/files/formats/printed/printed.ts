// Parses a program's output into values and the text around them. A single value is the root.
import { stripVTControlCharacters } from 'node:util';
import { ROOT_KEY } from '#core/tree/nodes.js';
import { describeFaultInText } from '../../faults.js';
import { ParseError, Pacer, type Parsed, type Parsing } from '../format.js';
import { lineEnd, withUnixLineBreaks } from '../lines.js';
import { stringValue, valueNode, type Member, type Value } from '../value-tree.js';
import { PrintedParser } from './printed-parser.js';

const ABRIDGED_NOTICE = 'the printer left parts out, as in [Object] or ... more items';

/** Where a container may start after some text: `user: {`, `got Map(2) {`. */
const LATER_START = /(?<= )(?:<ref \*\d+> )?(?:[A-Z][\w$]*(?:\(\d+\))? )?[{[]|(?<= )\w*Error: /g;
/** How many such places in a line are tried. */
const MAX_TRIES = 4;
/** The unambiguous start of a container, unlike `[INFO]` or `[10:30]`. */
const CLEAR_START = /^(?:[A-Z][\w$]*(?:\(\d+\))? )?(?:\{|\[(?:\s|$|["'[{]|-?[\d.]+,))/;

class Printout {
  readonly items: Member[] = [];
  readonly parser: PrintedParser;
  /** The first value with an unambiguous start that failed to parse. */
  broken: { damage: ParseError; partial: Value | undefined; isAll: boolean } | undefined;

  readonly #text: string;
  /** Where the last parse failed. No value is looked for before this: it would fail again. */
  #textUntil = 0;

  constructor(text: string) {
    this.#text = text;
    this.parser = new PrintedParser(text);
  }

  *read(): Parsing<void> {
    const text = this.#text;
    const pacer = new Pacer();
    for (let start = 0; start < text.length;) {
      if (pacer.isDue(start)) yield start;
      const end = yield* this.#readLine(start, lineEnd(text, start));
      start = end + 1;
    }
  }

  /** Reads from `start` to the end of a line, which is a later one if a value spans lines. */
  *#readLine(start: number, firstEnd: number): Parsing<number> {
    const text = this.#text;
    let [from, end] = [start, firstEnd];
    for (;;) {
      const found = end < this.#textUntil ? undefined : yield* this.#findValue(from, end);
      this.#addText(from, found?.start ?? end);
      if (!found) return end;
      this.items.push({ value: found.value });
      from = this.parser.cursor.offset;
      if (from > end) end = lineEnd(text, from);
    }
  }

  #addText(start: number, end: number): void {
    const text = this.#text.slice(start, end);
    const isWholeLine = (start === 0 || this.#text[start - 1] === '\n') && this.#endsLine(end);
    if (text.trim() !== '') {
      this.items.push({ value: stringValue(isWholeLine ? text : text.trim()) });
    }
  }

  #endsLine(offset: number): boolean {
    return /^[ \t]*(?:\n|$)/.test(this.#text.slice(offset, offset + 80));
  }

  *#findValue(from: number, end: number): Parsing<{ start: number; value: Value } | undefined> {
    const line = this.#text.slice(from, end);
    const indent = line.search(/\S/);
    if (indent < 0) return undefined;
    let at: number | undefined = indent;
    for (let tries = 0; at !== undefined && tries < MAX_TRIES; tries++) {
      const value = yield* this.#tryValue(from + at);
      // Inside a line of text, only a container other than an array is certain to be a value.
      const isSure = value?.members && value.kind !== 'array';
      const isLast = this.#endsLine(this.parser.cursor.offset);
      const standsAlone = isLast && (at === indent || value?.members);
      const startsClearly = CLEAR_START.test(line.slice(at, at + 80));
      if (value && (standsAlone || isSure || startsClearly)) return { start: from + at, value };
      if (!value && startsClearly) return undefined;
      LATER_START.lastIndex = at + 1;
      at = LATER_START.exec(line)?.index;
    }
    return undefined;
  }

  *#tryValue(start: number): Parsing<Value | undefined> {
    const { parser } = this;
    parser.cursor.offset = start;
    parser.partial = undefined;
    try {
      return yield* parser.readValue();
    } catch (damage) {
      if (!(damage instanceof ParseError)) throw damage;
      const text = this.#text;
      this.#textUntil = damage.offset;
      const startsLine = start === 0 || text[start - 1] === '\n';
      if (startsLine && CLEAR_START.test(text.slice(start, start + 80))) {
        const isAll =
          this.items.length === 0 && !/^[^\s\]}]/m.test(text.slice(lineEnd(text, start)));
        this.broken ??= { damage, partial: parser.partial, isAll };
      }
      return undefined;
    }
  }
}

function damaged(text: string, damage: ParseError, partial: Value | undefined): Parsed {
  const fault = describeFaultInText(damage.message, text, damage.offset);
  const row: Member = { value: { kind: 'fault', text: fault } };
  const root = { kind: 'array' as const, ...partial, members: [...(partial?.members ?? []), row] };
  return { root: valueNode(root, ROOT_KEY), fault };
}

function rejectionOf({ items, parser, broken }: Printout): string | undefined {
  if (broken) return broken.damage.message;
  if (!items.some(({ value }) => value.members)) return 'it has no object or list';
  const textCount = items.filter(({ value }) => value.kind === 'string').length;
  if (!items[0]!.value.members || textCount > items.length / 2) return 'it is mostly text';
  return parser.sawNonJson ? undefined : 'it is more likely damaged JSON';
}

export function* parsePrinted(source: string): Parsing<Parsed> {
  const text = withUnixLineBreaks(
    source.includes('\x1b') ? stripVTControlCharacters(source) : source,
  );
  const printout = new Printout(text);
  yield* printout.read();
  const { items, broken, parser } = printout;
  // Among other output, a value that breaks off stays as its lines.
  if (broken?.isAll) return damaged(text, broken.damage, broken.partial);
  const root = items.length === 1 ? items[0]!.value : { kind: 'array' as const, members: items };
  return {
    root: valueNode(root, ROOT_KEY),
    assumptions: parser.isAbridged ? [ABRIDGED_NOTICE] : [],
    rejection: rejectionOf(printout),
  };
}
