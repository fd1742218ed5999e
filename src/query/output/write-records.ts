// Writing a list as JSON, JSON Lines or CSV. An empty piece of text is a pause in long work.
import { withoutWaiting } from '../pausing.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { CsvColumns, csvRow, csvRows, writeCsv } from '#core/write/csv.js';
import { dataOf, type Collection, type Entry } from '#core/write/data.js';
import { writeJsonPart } from '#core/write/json.js';
import type { WriteReport } from '#core/write/report.js';
import { Traversal } from '#core/write/traversal.js';
import type { Projection } from '../columns/projection.js';
import { firstOf } from '../positions.js';
import { scan } from '../scan/scan.js';
import type { Selection } from '../stages/stage.js';
import type { TextFormat } from '../work/texts.js';
import { inOrder } from './in-order.js';
import { chosenFieldsOf } from '../lists.js';

/** A list, with the rows and columns that a query chose from its source. */
export interface ListToWrite {
  readonly node: Node;
  readonly selection: Selection;
  readonly projection: Projection | undefined;
  readonly report?: WriteReport;
}

/** Rows from one index up to another. */
interface Range {
  readonly from: number;
  readonly to: number;
}

/** A short list may hold giant records, which only nodes can write in pieces. */
const MIN_SCANNED_RECORDS = 100;

const isScanned = ({ selection: { list, members } }: ListToWrite) =>
  members.count >= MIN_SCANNED_RECORDS && list.children?.file !== undefined;

function* scannedTexts(
  { selection, projection }: ListToWrite,
  format: TextFormat,
  { from, to }: Range = { from: 0, to: Infinity },
): Iterable<string> {
  const texts: string[] = [];
  function* write(): Task {
    const job = { label: 'Writing', work: { kind: 'text', format, projection } } as const;
    const records = yield* inOrder(selection);
    yield* scan({ ...records, members: firstOf(records.members, to) }, from, job, (pieces) => {
      texts.push(...pieces);
      return false;
    });
  }
  for (const pieces of withoutWaiting(write(), () => ['', ...texts.splice(0)])) yield* pieces;
  yield* texts;
}

/** The list's items in `range`, or all. */
function itemsOf(node: Node, range: Range | undefined): Collection {
  if (!range) return dataOf(node) as Collection;
  function* entries(): Generator<Entry> {
    for (let index = range!.from; index < range!.to; index++) {
      yield { node: node.children!.at(index) };
    }
  }
  return { form: 'list', entries };
}

/** The rows in `range`, or all, without a header or brackets. */
export function rowTexts(
  toWrite: ListToWrite,
  format: TextFormat,
  range?: Range,
): Iterable<string> {
  if (isScanned(toWrite)) return scannedTexts(toWrite, format, range);
  const { node, report } = toWrite;
  const items = itemsOf(node, range);
  if (format.kind === 'csv') {
    return csvRows(node, items, format.header, { report, rawCells: format.rawCells });
  }
  return jsonTexts(new Traversal(node, report, 1), items, format);
}

function* jsonTexts(traversal: Traversal, items: Collection, format: TextFormat): Iterable<string> {
  const indent = format.kind === 'json' ? format.indent : 0;
  const margin = indent > 0 ? `\n${' '.repeat(indent)}` : '';
  for (const item of traversal.entries(traversal.root, items)) {
    if (!item) {
      yield '';
      continue;
    }
    if (format.kind === 'json') yield `,${margin}`;
    for (const piece of writeJsonPart(traversal, item, indent)) {
      yield piece.replaceAll('\n', margin);
    }
    if (format.kind === 'jsonl') yield '\n';
  }
}

/** Makes an array of the texts of its items, which can come in several parts. */
export class ArrayBrackets {
  #isOpen = false;

  *items(texts: Iterable<string>): Iterable<string> {
    for (const text of texts) {
      const isFirst = !this.#isOpen && text !== '';
      this.#isOpen ||= isFirst;
      yield isFirst ? `[${text.slice(1)}` : text;
    }
  }

  end(indent: number): string {
    if (!this.#isOpen) return '[]';
    return indent > 0 ? '\n]' : ']';
  }
}

export function* jsonArray(toWrite: ListToWrite, indent: number): Iterable<string> {
  const brackets = new ArrayBrackets();
  yield* brackets.items(rowTexts(toWrite, { kind: 'json', indent }));
  yield brackets.end(indent);
}

/** The keys of all the list's records. Absent if it has none that is an object. */
function* headerOf({ list, members }: Selection): Task<string[] | undefined> {
  const columns = new CsvColumns();
  let hasRecords = false;
  yield* scan({ list, members }, 0, { label: 'Reading', work: { kind: 'header' } }, (part) => {
    columns.place(part.names.map((name) => [name, name] as const));
    hasRecords ||= part.hasRecords;
    return false;
  });
  return hasRecords ? columns.names : undefined;
}

export function* csvText(toWrite: ListToWrite, rawCells?: boolean): Iterable<string> {
  let header = chosenFieldsOf(toWrite.node);
  if (!header && isScanned(toWrite)) {
    header = yield* withoutWaiting(headerOf(toWrite.selection), () => '');
  }
  if (toWrite.node.children?.count === 0 && toWrite.node.kind === 'array') {
    const layout = toWrite.selection.list.children?.file?.layout;
    header ??= layout?.kind === 'csv' ? layout.names : undefined;
    if (!header) return;
  }
  if (header) yield csvRow(header, rawCells);
  yield* header
    ? rowTexts(toWrite, { kind: 'csv', header, rawCells })
    : writeCsv(toWrite.node, { report: toWrite.report, rawCells });
}
