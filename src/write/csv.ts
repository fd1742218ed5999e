import type { Node } from '../tree/node.js';
import { arrayNode } from '../tree/nodes.js';
import { dataOf, isCollection, type Collection } from './data.js';
import { writeJson } from './json.js';
import { inChunks, textPieces, type Pieces } from './walking.js';

/** The column for items of a list of records that are no records. */
const VALUE_COLUMN = 'value';

// A spreadsheet runs a cell that starts like this, also after spaces and in full-width forms.
const FORMULA = /^(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/;
const NEGATIVE_NUMBER = /^-(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

// Semicolons and tabs separate cells in some locales.
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

function defused(text: string): string {
  return FORMULA.test(text) && !NEGATIVE_NUMBER.test(text) ? `'${text}` : text;
}

const doubleQuotes = (text: string) => text.replaceAll('"', '""');

function shortCell(text: string): string {
  const safe = defused(text);
  return NEEDS_QUOTES.test(safe) ? `"${doubleQuotes(safe)}"` : safe;
}

const LONGEST_SHORT_CELL = 8192;

function* textCell(chunks: Iterable<string>): Pieces {
  let start: string | undefined = '';
  for (const chunk of chunks) {
    if (start === undefined) {
      yield doubleQuotes(chunk);
    } else if ((start += chunk).length > LONGEST_SHORT_CELL) {
      yield `"${doubleQuotes(defused(start))}`;
      start = undefined;
    }
  }
  yield start === undefined ? '"' : shortCell(start);
}

/** `blank` is what a cell with nothing in it becomes. */
function cell(node: Node | undefined, blank: string): string | Pieces {
  const data = node && dataOf(node);
  if (!data || data.form === 'null') return blank;
  if (isCollection(data)) return textCell(writeJson(node, { indent: 0 }));
  if (data.form !== 'string') return shortCell(data.text);
  return data.source.text(1) === '' ? blank : textCell(textPieces(data.source));
}

function* row(cells: Iterable<Node | undefined>): Pieces {
  let count = 0;
  let last: Node | undefined;
  for (const node of cells) {
    if (count++ > 0) {
      yield cell(last, '');
      yield ',';
    }
    last = node;
  }
  // A row of one blank cell would be an empty line, which readers skip.
  yield cell(last, count > 1 ? '' : '""');
  yield '\n';
}

function* nodesOf({ entries }: Collection): Generator<Node> {
  for (const entry of entries()) if (entry) yield entry.node;
}

/** The columns of a list of records. A key that is repeated in a record gets one each time. */
class Columns {
  readonly names: string[] = [];
  readonly #positions = new Map<string, number[]>();

  /** The item's cells by column. Columns are added as needed. */
  place(item: Node): (Node | undefined)[] {
    const data = dataOf(item);
    const cells = new Array<Node | undefined>(this.names.length);
    if (data.form === 'null') return cells;
    const entries = data.form === 'record' ? data.entries() : [{ name: VALUE_COLUMN, node: item }];
    for (const entry of entries) {
      if (entry) cells[this.#freePosition(entry.name!, cells)] = entry.node;
    }
    return cells;
  }

  #freePosition(name: string, cells: readonly (Node | undefined)[]): number {
    const positions = this.#positions.get(name) ?? [];
    const free = positions.find((position) => !cells[position]);
    if (free !== undefined) return free;
    this.#positions.set(name, [...positions, this.names.length]);
    return this.names.push(name) - 1;
  }
}

function* csvPieces(node: Node): Pieces {
  const data = dataOf(node);
  const list = data.form === 'list' ? data : (dataOf(arrayNode(node.key, [node])) as Collection);

  // The header needs every record's keys, so the list is read twice.
  const columns = new Columns();
  let count = 0;
  let hasRecords = false;
  for (const item of nodesOf(list)) {
    columns.place(item);
    hasRecords ||= dataOf(item).form === 'record';
    count++;
    yield '';
  }

  if (hasRecords) yield `${columns.names.map(shortCell).join(',') || '""'}\n`;
  else if (count === 0) yield '\n';
  for (const item of nodesOf(list)) {
    // A list that has grown since could have keys that the header lacks.
    if (count-- === 0) break;
    const cells = dataOf(item);
    if (hasRecords) yield row(columns.place(item));
    else yield row(cells.form === 'list' ? nodesOf(cells) : [item]);
  }
}

/** A list of records with a header, or a list of rows without. Anything else is one row. */
export function writeCsv(node: Node): Iterable<string> {
  return inChunks(csvPieces(node));
}
