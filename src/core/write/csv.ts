import { parseWrittenNumber } from '../text/written-numbers.js';
import type { Node } from '../tree/node.js';
import { arrayNode, asData, childrenOf } from '../tree/nodes.js';
import { dataOf, isCollection, type Collection, hasPlaceInList } from './data.js';
import { writeJsonPart } from './json.js';
import type { WriteReport } from './report.js';
import { Traversal, type Visit } from './traversal.js';
import { inChunks, textPieces, type Pieces } from './walking.js';

/** The column for items of a list of records that are no records. */
export const VALUE_COLUMN = 'value';

// A spreadsheet runs a cell that starts like this, also after spaces and in full-width forms.
const FORMULA = /^(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/;
/** Digits and marks in any order, as in `-1.2.3`, or dashes that stand for a missing value. */
const HARMLESS = /^(?:-(?:\d[\d.,]*|\.\d+)(?:e[+-]?\d+)?|-Infinity|-+)$/i;

// Semicolons and tabs separate cells in some locales.
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/** A longer cell is written in pieces, so it is quoted before all of it has been seen. */
const MAX_SHORT_CELL_LENGTH = 8192;
const MAX_NUMBER_LENGTH = 100;

export interface CsvOptions {
  readonly report?: WriteReport | undefined;
  /** No cell gets a `'` to keep a spreadsheet from running it. */
  readonly rawCells?: boolean | undefined;
}

function isNumber(text: string): boolean {
  // After a letter, as in `-A$1`, it would be a reference to a cell.
  if (!/^[+-](?!\s*[a-z])/i.test(text) || text.length > MAX_NUMBER_LENGTH) return false;
  return (parseWrittenNumber(text, '.') ?? parseWrittenNumber(text, ',')) !== undefined;
}

function defused(text: string, isRaw: boolean): string {
  return isRaw || !FORMULA.test(text) || HARMLESS.test(text) || isNumber(text) ? text : `'${text}`;
}

const doubleQuotes = (text: string) => text.replaceAll('"', '""');

function shortCell(text: string, isRaw: boolean): string {
  const safe = defused(text, isRaw);
  const isQuoted = text.length > MAX_SHORT_CELL_LENGTH || NEEDS_QUOTES.test(safe);
  return isQuoted ? `"${doubleQuotes(safe)}"` : safe;
}

function* textCell(chunks: Iterable<string>, isRaw: boolean): Pieces {
  let start: string | undefined = '';
  for (const chunk of chunks) {
    if (start === undefined) {
      yield doubleQuotes(chunk);
      continue;
    }
    start += chunk;
    if (start.length <= MAX_SHORT_CELL_LENGTH) continue;
    yield `"${doubleQuotes(defused(start, isRaw))}`;
    start = undefined;
  }
  yield start === undefined ? '"' : shortCell(start, isRaw);
}

/** The state of one write. */
interface Writing {
  readonly traversal: Traversal;
  readonly isRaw: boolean;
}

/** `blank` is what a cell with nothing in it becomes. */
function cell(
  { traversal, isRaw }: Writing,
  visit: Visit | undefined,
  blank: string,
): string | Pieces {
  const data = visit && dataOf(visit.node);
  if (!data || data.form === 'null') return blank;
  if (isCollection(data)) return textCell(writeJsonPart(traversal, visit, 0), isRaw);
  if (data.form !== 'string') return shortCell(data.text, isRaw);
  return data.source.text(1) === '' ? blank : textCell(textPieces(data.source), isRaw);
}

function* row(writing: Writing, cells: Iterable<Visit | undefined>): Pieces {
  let count = 0;
  let last: Visit | undefined;
  for (const visit of cells) {
    count++;
    if (count > 1) {
      yield cell(writing, last, '');
      yield ',';
    }
    last = visit;
  }
  // A row of one blank cell would be an empty line, which readers skip.
  yield cell(writing, last, count > 1 ? '' : '""');
  yield '\n';
}

function* withoutPauses<Item>(items: Iterable<Item | undefined>): Generator<Item> {
  for (const item of items) if (item) yield item;
}

function* nodesOf({ entries }: Collection): Generator<Node> {
  for (const { node } of withoutPauses(entries())) yield node;
}

/** A row of cells that are already text, with its line break. */
export function csvRow(cells: readonly string[], rawCells = false): string {
  return `${cells.map((text) => shortCell(text, rawCells)).join(',') || '""'}\n`;
}

/** The columns of a list of records. A key that is repeated in a record gets one each time. */
export class CsvColumns {
  readonly names: string[] = [];
  readonly #positions = new Map<string, number[]>();

  constructor(names: readonly string[] = []) {
    this.place(names.map((name) => [name, name] as const));
  }

  /** A record's cells by column. Columns are added as needed. */
  place<Cell>(entries: Iterable<readonly [name: string, cell: Cell]>): (Cell | undefined)[] {
    const cells = new Array<Cell | undefined>(this.names.length);
    for (const [name, cell] of entries) cells[this.#freePosition(name, cells)] = cell;
    return cells;
  }

  #freePosition(name: string, cells: readonly unknown[]): number {
    const positions = this.#positions.get(name) ?? [];
    const free = positions.find((position) => cells[position] === undefined);
    if (free !== undefined) return free;
    this.#positions.set(name, [...positions, this.names.length]);
    return this.names.push(name) - 1;
  }
}

function* cellNames(item: Node): Generator<[name: string, cell: true]> {
  const data = dataOf(item);
  if (data.form === 'null') return;
  const entries = data.form === 'record' ? data.entries() : [{ name: VALUE_COLUMN }];
  for (const entry of entries) if (entry) yield [entry.name!, true];
}

function* recordRow(writing: Writing, item: Visit, columns: CsvColumns): Pieces {
  const data = dataOf(item.node);
  const cells: [name: string, cell: Visit][] = [];
  if (data.form === 'record') {
    for (const field of writing.traversal.entries(item, data)) {
      if (field) cells.push([field.name!, field]);
      else yield '';
    }
  } else if (data.form !== 'null') cells.push([VALUE_COLUMN, item]);
  yield row(writing, columns.place(cells));
}

/** The list and its rows are not values of the output, which are the cells. */
const ROW_LEVELS = 2;

/** The rows of a list's records below a header that has all of their keys. */
export function csvRows(
  list: Node,
  records: Collection,
  header: readonly string[],
  { report, rawCells = false }: CsvOptions = {},
): Iterable<string> {
  const traversal = new Traversal(list, report, ROW_LEVELS);
  const writing = { traversal, isRaw: rawCells };
  const columns = new CsvColumns(header);
  function* rows(): Pieces {
    for (const record of traversal.entries(traversal.root, records)) {
      yield record ? recordRow(writing, record, columns) : '';
    }
  }
  return inChunks(rows());
}

/** The list's items, with each gap of a sparse array only once, however long it is. */
function* withShortGaps(list: Node): Generator<Node> {
  for (const item of childrenOf(list)) if (hasPlaceInList(item)) yield item;
}

function* csvPieces(given: Node, { report, rawCells = false }: CsvOptions): Pieces {
  const node = asData(given);
  const isList = dataOf(node).form === 'list';
  const root = isList ? given : arrayNode(node.key, [given]);
  const list = dataOf(root) as Collection;

  // The header needs every record's keys, so the list is read twice.
  const columns = new CsvColumns();
  let count = 0;
  let hasRecords = false;
  for (const item of node.kind === 'array' ? withShortGaps(node) : nodesOf(list)) {
    columns.place(cellNames(item));
    hasRecords ||= dataOf(item).form === 'record';
    count += item.kind === 'hole' ? (item.size ?? 1) : 1;
    yield '';
  }

  if (hasRecords) yield csvRow(columns.names, rawCells);
  else if (count === 0) yield '\n';
  const traversal = new Traversal(root, report, ROW_LEVELS);
  const writing = { traversal, isRaw: rawCells };
  for (const item of traversal.entries(traversal.root, list)) {
    if (!item) {
      yield '';
      continue;
    }
    // A list that has grown since could have keys that the header lacks.
    if (count === 0) break;
    count--;
    const cells = dataOf(item.node);
    if (hasRecords) yield recordRow(writing, item, columns);
    else if (cells.form !== 'list') yield row(writing, [item]);
    else yield row(writing, withoutPauses(traversal.entries(item, cells)));
  }
}

/** A list of records with a header, or a list of rows without. Anything else is one row. */
export function writeCsv(node: Node, options: CsvOptions = {}): Iterable<string> {
  return inChunks(csvPieces(node, options));
}
