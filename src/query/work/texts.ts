// Writing the records of a file, with the same text that their nodes would give.
import { memoryBytes } from '#sources/files/input/bytes.js';
import { BlockCache } from '#sources/files/json/block-cache.js';
import { escapeUnsafe, reformat } from '#sources/files/json/reformat.js';
import type { Node } from '#core/tree/node.js';
import { CsvColumns, csvRow, VALUE_COLUMN } from '#core/write/csv.js';
import { writeJson } from '#core/write/json.js';
import type { Projection } from '../columns/projection.js';
import { compact, entriesOf, fieldsIn, stringValue } from '../output/json-text.js';
import type { Collector, ScannedRecord } from './collector.js';

/** More than `escapeUnsafe` escapes, but not the letters of European languages. */
const MAYBE_UNSAFE = /[\x7f-\xad\u0600-\uffff]/;
/** V8 gives a much longer string pages of its own, which are slow to come by. */
const PIECE_LENGTH = 24_000;

export type TextFormat =
  /** The items of an array, each with a comma before it. */
  | { readonly kind: 'json'; readonly indent: number }
  | { readonly kind: 'jsonl' }
  | { readonly kind: 'csv'; readonly header: readonly string[]; readonly rawCells?: boolean };

export interface TextWork {
  readonly kind: 'text';
  readonly format: TextFormat;
  readonly projection: Projection | undefined;
}

function csvEntries(json: string): [name: string, json: string][] {
  if (json === 'null') return [];
  return json.startsWith('{') ? entriesOf(json) : [[VALUE_COLUMN, json]];
}

function cellText(json: string | undefined): string {
  if (json === undefined || json === 'null') return '';
  return json.startsWith('"') ? stringValue(json) : escapeUnsafe(json);
}

function jsonLine(json: string): string {
  const line = `${compact(json)}\n`;
  return MAYBE_UNSAFE.test(json) ? escapeUnsafe(line) : line;
}

function itemsText(records: readonly string[], indent: number): string {
  const bytes = Buffer.from(`[${records.join(',')}]`);
  const array = [...reformat(new BlockCache(memoryBytes(bytes)), 0, bytes.length, indent, 0)].join(
    '',
  );
  return `,${array.slice(1, indent > 0 ? -2 : -1)}`;
}

abstract class JsonCollector {
  readonly fields = [[]];

  addScanned(record: ScannedRecord): void {
    this.add(record.json(), record);
  }

  addNode(record: Node): void {
    this.add([...writeJson(record, { indent: 0 })].join(''), record);
  }

  abstract add(json: string, line: Pick<Node, 'lineFields'>): void;
}

export class TextCollector extends JsonCollector implements Collector<string[]> {
  readonly #format: TextFormat;
  readonly #projection: Projection | undefined;
  readonly #keys: readonly string[];
  readonly #pieces: string[] = [];
  /** The records of the next piece, and their total length. */
  readonly #records: string[] = [];
  #length = 0;

  constructor({ format, projection }: TextWork) {
    super();
    this.#format = format;
    this.#projection = projection;
    this.#keys = projection?.names.map((name) => JSON.stringify(name)) ?? [];
  }

  add(json: string, line: Pick<Node, 'lineFields'>): void {
    const record = this.#projection ? this.#project(this.#projection, json, line) : json;
    this.#records.push(record);
    this.#length += record.length;
    if (this.#length > PIECE_LENGTH) this.#endPiece();
  }

  take(): string[] {
    this.#endPiece();
    return this.#pieces.splice(0);
  }

  #project(
    { fields, keepsOtherItems }: Projection,
    json: string,
    line: Pick<Node, 'lineFields'>,
  ): string {
    const ofLine = json.startsWith('"') && line.lineFields?.();
    if (keepsOtherItems && !ofLine && !/^[[{]/.test(json)) return json;
    const members: string[] = [];
    const cells = fieldsIn(compact(json), fields);
    const lineCells = ofLine ? fieldsIn(JSON.stringify(ofLine), fields) : [];
    for (const [index, field] of fields.entries()) {
      const cell = field.length > 0 ? (cells[index] ?? lineCells[index]) : cells[index];
      if (cell !== undefined) members.push(`${this.#keys[index]}:${cell}`);
    }
    return `{${members.join(',')}}`;
  }

  #endPiece(): void {
    if (this.#records.length > 0) this.#pieces.push(this.#textOf(this.#records.splice(0)));
    this.#length = 0;
  }

  #textOf(records: readonly string[]): string {
    const format = this.#format;
    if (format.kind === 'json') return itemsText(records, format.indent);
    if (format.kind === 'jsonl') return records.map(jsonLine).join('');
    const columns = new CsvColumns(format.header);
    const cellsOf = (json: string) =>
      Array.from(columns.place(csvEntries(compact(json))), cellText);
    return records.map((json) => csvRow(cellsOf(json), format.rawCells)).join('');
  }
}

/** The columns that CSV needs for some records. */
export class HeaderCollector
  extends JsonCollector
  implements Collector<{ names: string[]; hasRecords: boolean }>
{
  readonly #columns = new CsvColumns();
  #hasRecords = false;

  add(json: string): void {
    this.#columns.place(csvEntries(compact(json)));
    this.#hasRecords ||= json.startsWith('{');
  }

  take() {
    return { names: [...this.#columns.names], hasRecords: this.#hasRecords };
  }
}
