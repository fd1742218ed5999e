import type { Node } from '#core/tree/node.js';
import { csvRow } from '#core/write/csv.js';
import { chosenFieldsOf } from '../lists.js';
import { listToWrite } from '../result-node.js';
import type { TextFormat } from '../work/texts.js';
import { ArrayBrackets, rowTexts } from './write-records.js';

const JSON_FORMAT = { kind: 'json', indent: 2 } as const;

/** Writes a list that grows, a few rows at a time. */
export class RowWriter {
  rowCount = 0;
  hasBegun = false;
  readonly #kind: TextFormat['kind'];
  readonly #rawCells: boolean;
  readonly #brackets = new ArrayBrackets();

  constructor(kind: TextFormat['kind'], rawCells = false) {
    this.#kind = kind;
    this.#rawCells = rawCells;
  }

  *newRows(list: Node): Iterable<string> {
    const [kind, rawCells] = [this.#kind, this.#rawCells];
    const toWrite = listToWrite(list);
    const header = chosenFieldsOf(list) ?? [];
    const range = { from: this.rowCount, to: list.children!.count };
    if (kind === 'csv' && !this.hasBegun) yield csvRow(header, rawCells);
    this.hasBegun = true;
    if (range.to <= range.from) return;
    this.rowCount = range.to;
    if (kind === 'json') yield* this.#brackets.items(rowTexts(toWrite, JSON_FORMAT, range));
    else yield* rowTexts(toWrite, { kind, header, rawCells }, range);
  }

  end(): string {
    return this.#kind === 'json' ? `${this.#brackets.end(JSON_FORMAT.indent)}\n` : '';
  }
}
