import { LINE_FEED, QUOTE, RETURN, SPACE } from '../json/ascii.js';

export interface CellSyntax {
  readonly delimiter: string;
  readonly skipsSpaces: boolean;
}

export interface CsvRow {
  readonly cells: string[];
  /** The index after its line break. */
  readonly end: number;
  /** Whether the row has only spaces and tabs: not even a delimiter or `""`. */
  readonly isBlank: boolean;
  /** Where a quote opens a cell and is never closed, or else -1. Such a quote is text. */
  readonly unclosedQuote: number;
  /** The first quote that could be read both as text and as the start of several lines. */
  readonly ambiguousQuote: { readonly at: number; readonly isText: boolean } | undefined;
}

/** The results of `#closingQuote` when the opening quote does not enclose the cell. */
const IS_TEXT = -1;
const NEVER_CLOSED = -2;
const NEEDS_MORE = -3;

const LINE_BREAK = /[\r\n]/;
const REST_OF_LINE = /[^\r\n]*/y;

export function isBlank(cell: string): boolean {
  return /^[ \t]*$/.test(cell);
}

/** The number of cells up to the last one that is not blank. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/**
 * Reads rows as RFC 4180 has them, except that quotes which do not enclose a whole cell are text.
 * It looks at no character beyond ASCII but the delimiter, so it also splits bytes read as Latin-1.
 */
export class RowParser {
  readonly #text: string;
  readonly #syntax: CellSyntax;
  readonly #isFinal: boolean;
  #ambiguousQuote: CsvRow['ambiguousQuote'];

  /** Unless `isFinal`, more text may follow. */
  constructor(text: string, syntax: CellSyntax, isFinal: boolean) {
    this.#text = text;
    this.#syntax = syntax;
    this.#isFinal = isFinal;
  }

  *rows(start = 0): Generator<CsvRow> {
    for (let row = this.rowAt(start); row; row = this.rowAt(row.end)) yield row;
  }

  /** Absent at the end of the text, and for a row that more text could change. */
  rowAt(start: number): CsvRow | undefined {
    const text = this.#text;
    if (start >= text.length) return undefined;
    const { delimiter, skipsSpaces } = this.#syntax;
    const cells: string[] = [];
    let unclosedQuote = -1;
    let at = start;
    this.#ambiguousQuote = undefined;
    for (;;) {
      const closer = text.charCodeAt(at) === QUOTE ? this.#closingQuote(at, start) : IS_TEXT;
      if (closer === NEEDS_MORE) return undefined;
      if (closer === NEVER_CLOSED && unclosedQuote < 0) unclosedQuote = at;
      const end = this.#cellEnd(Math.max(at, closer));
      cells.push(
        closer < 0 ? text.slice(at, end) : text.slice(at + 1, closer).replaceAll('""', '"'),
      );
      at = end;
      if (!text.startsWith(delimiter, at)) break;
      at += delimiter.length;
      if (skipsSpaces && text.charCodeAt(at) === SPACE) at++;
    }
    if (!this.#isFinal && at + 1 >= text.length && text[at] !== '\n') return undefined;
    const end = Math.min(text.length, at + (text.startsWith('\r\n', at) ? 2 : 1));
    const isBlankRow = cells.length === 1 && isBlank(text.slice(start, at));
    return { cells, end, isBlank: isBlankRow, unclosedQuote, ambiguousQuote: this.#ambiguousQuote };
  }

  /** The index of the next delimiter or line break, or the text's length. */
  #cellEnd(from: number): number {
    const text = this.#text;
    const { delimiter } = this.#syntax;
    const delimiterCode = delimiter.charCodeAt(0);
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED || code === RETURN) break;
      if (code === delimiterCode && text.startsWith(delimiter, at)) break;
    }
    return at;
  }

  #closingQuote(opener: number, rowStart: number): number {
    const text = this.#text;
    let closer = text.indexOf('"', opener + 1);
    while (closer >= 0 && text.charCodeAt(closer + 1) === QUOTE) {
      closer = text.indexOf('"', closer + 2);
    }
    if (closer < 0 && !this.#isFinal) return NEEDS_MORE;
    if (closer < 0) {
      this.#ambiguousQuote ??= { at: opener, isText: true };
      return NEVER_CLOSED;
    }
    const end = this.#cellEnd(closer);
    if (end === text.length && !this.#isFinal) return NEEDS_MORE;
    if (end > closer + 1 && !isBlank(text.slice(closer + 1, end))) {
      const spansLines = LINE_BREAK.test(text.slice(opener, closer));
      if (spansLines) this.#ambiguousQuote ??= { at: opener, isText: true };
      return IS_TEXT;
    }
    return this.#syntax.delimiter === '\t' ? this.#closerInTsv(opener, closer, rowStart) : closer;
  }

  /**
   * Most TSV has no quoting at all, so two stray quotes could swallow the rows between them.
   * They are text if each line between them has as many tabs as the first, and begins like it.
   */
  #closerInTsv(opener: number, closer: number, rowStart: number): number {
    const text = this.#text;
    const cell = text.slice(opener, closer);
    if (!LINE_BREAK.test(cell) || !cell.includes('\t')) return closer;
    REST_OF_LINE.lastIndex = closer;
    REST_OF_LINE.test(text);
    const end = REST_OF_LINE.lastIndex;
    if (end === text.length && !this.#isFinal) return NEEDS_MORE;
    const lines = text.slice(rowStart, end).split(/[\r\n]+/);
    const [first = [], ...others] = lines.map((line) => line.split('\t'));
    if (others.some((cells) => cells.length !== first.length)) return closer;
    const isText = others.every((cells) => kindOfCell(cells[0]!) === kindOfCell(first[0]!));
    this.#ambiguousQuote ??= { at: opener, isText };
    return isText ? IS_TEXT : closer;
  }
}

/** Tells a row that begins with an id from the indented line of a stack trace, or from words. */
function kindOfCell(cell: string): 'blank' | 'number' | 'text' {
  if (isBlank(cell)) return 'blank';
  return /^"?\d/.test(cell) ? 'number' : 'text';
}
