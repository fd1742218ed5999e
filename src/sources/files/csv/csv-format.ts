import type { Children, Key, Needle, Node } from '#core/tree/node.js';
import { propertyKey } from '#core/tree/nodes.js';
import type { CsvLayout } from '#core/tree/record-file.js';
import { escapeUnsafe } from '../json/reformat.js';
import { wasm } from '../json/scanner/wasm.js';
import { holdsNeedle } from '../records/needles.js';
import type { RecordFormat, Slicer } from '../records/record-format.js';
import { stringNode } from '../nodes/string-node.js';
import { columnName, isRecord, parseRecords, recordWidth, recordWriter } from './csv-records.js';
import { RowParser } from './row-parser.js';
import { longest } from '#core/search/required-texts.js';
import { isCutInsideCell } from './open-quote.js';
import { LINE_FEED, RETURN } from '../json/ascii.js';

/** A long row gets a notice: its usual cause, an unquoted delimiter, also shifts the later cells. */
const LONG_ROW = { subject: 'the cells beyond the header', reading: 'extra columns' };

/** What the records of one table share. */
interface Table {
  readonly names: readonly string[];
  /** Has every key, and is copied for each record. In a copy, `__proto__` can be assigned to. */
  readonly template: Readonly<Record<string, string>>;
  readonly writeJson: ReturnType<typeof recordWriter>;
}

class RecordNode implements Node, Children {
  readonly kind = 'object';
  readonly type = 'Object';
  readonly #table: Table;
  readonly #cells: readonly string[];

  constructor(
    readonly key: Key,
    table: Table,
    cells: readonly string[],
  ) {
    this.#table = table;
    this.#cells = cells;
  }

  get children(): Children {
    return this;
  }

  get count(): number {
    return this.#cells.length;
  }

  at(column: number): Node {
    return stringNode(propertyKey(columnName(column, this.#table.names)), this.#cells[column]!);
  }

  rowsBefore(column: number): number {
    return column;
  }

  text(): string {
    return '';
  }

  value(): unknown {
    const { names, template } = this.#table;
    const record = { ...template };
    const cells = this.#cells;
    for (let column = 0; column < cells.length; column++) {
      record[columnName(column, names)] = cells[column]!;
    }
    return record;
  }

  json(indent: number): Iterable<string> {
    return [escapeUnsafe(this.#table.writeJson(this.#cells, indent))];
  }
}

/** Whether the text could be part of a key such as `column 12`. */
function mayNameExtraColumn(text: string): boolean {
  return 'column '.includes(text.toLowerCase().replace(/\d*_*$/, ''));
}

/** Reads rows as objects of strings. See `isCutInsideCell` for `expectsQuoting`. */
export function csvFormat(layout: CsvLayout, expectsQuoting: boolean): RecordFormat {
  const { names, delimiter, isPlain, headerWidth = Infinity } = layout;
  const template = Object.fromEntries(names.map((name) => [name, '']));
  const table: Table = { names, template, writeJson: recordWriter(layout) };
  const syntaxInLatin1 = { ...layout, delimiter: Buffer.from(delimiter).toString('latin1') };

  function slicer(chunk: Buffer, isFinal: boolean): Slicer {
    const parser = new RowParser(chunk.toString('latin1'), syntaxInLatin1, isFinal);
    const endsInLineBreak = chunk.at(-1) === LINE_FEED || chunk.at(-1) === RETURN;
    return (start) => {
      const row = parser.rowAt(start);
      if (!row) return undefined;
      const rows = isRecord(row, layout) ? 1 + recordWidth(row.cells, layout) : 0;
      const { end, ambiguousQuote, unclosedQuote } = row;
      const isLong = rows > 1 + names.length && row.cells.length > headerWidth;
      const guesses = isLong ? [{ ...LONG_ROW, at: start }] : [];
      if (!ambiguousQuote) return { end, rows, guesses };
      const openQuote = { row, parser, endsInLineBreak };
      const isCut = unclosedQuote >= 0 && isCutInsideCell(openQuote, layout, expectsQuoting);
      const reading = ambiguousQuote.isText ? 'text' : 'the start of a cell of several lines';
      return {
        end,
        rows,
        guesses: [{ subject: 'a quote', reading, at: ambiguousQuote.at }, ...guesses],
        cutShort: isCut ? { cause: 'a quoted cell is never closed', at: unclosedQuote } : undefined,
      };
    };
  }

  function skipRegular(start: number, stop: number, length: number) {
    const { skipPlainRows, skippedRows } = wasm();
    const end = skipPlainRows(start, stop, length, delimiter.charCodeAt(0), names.length);
    return { end, count: skippedRows() };
  }

  function needleInBytes(needle: Needle, hasLongRows: boolean): Needle | undefined {
    if (holdsNeedle(names.join('\n'), needle)) return undefined;
    if (hasLongRows && needle.texts.some(mayNameExtraColumn)) return undefined;
    // Quotes are doubled in the file, so only the text between them can be searched for in bytes.
    const texts = needle.texts.map((text) => longest(text.split('"')));
    return texts.includes('') ? undefined : { ...needle, texts };
  }

  return {
    layout,
    regularRows: 1 + names.length,
    slicer,
    skipRegular: isPlain ? skipRegular : undefined,
    needleInBytes,
    parse(text) {
      const records = parseRecords(text, layout);
      return (position, key) => new RecordNode(key, table, records[position]!);
    },
  };
}
