// The key that a record has in a grouping.
import type { Node } from '#core/tree/node.js';
import { copyOfText, groupKey, groupKeyOfNode, type Cell, type GroupKey } from '../cells.js';
import type { FieldReader, FieldReaders } from '../types/field-readers.js';
import type { GroupBy } from './grouping.js';
import { spanStart, type Span } from './spans.js';

/** Cells that a figure or a span could not use. Plain data, for a worker to send. */
export interface PassedOver {
  count: number;
  example?: string;
}

export function passOver(passedOver: PassedOver, cell: Cell): void {
  passedOver.count++;
  if (passedOver.example !== undefined) return;
  const isCompound = typeof cell === 'object' && cell !== null && 'json' in cell;
  passedOver.example = copyOfText(isCompound ? cell.json() : String(cell));
}

export function addPassedOver(total: PassedOver, { count, example }: PassedOver): void {
  total.count += count;
  total.example ??= example;
}

/** Reads the key for one field. That of a span is its start in milliseconds. */
export class KeyReader {
  /** Those that are not missing, and yet no times. */
  passedOver: PassedOver = { count: 0 };
  readonly #reader: FieldReader;
  readonly #span: Span | undefined;

  constructor({ field, span }: GroupBy, readers: FieldReaders) {
    this.#reader = readers.of(field);
    this.#span = span;
  }

  keyIn(record: unknown): GroupKey {
    const cell = this.#reader.cellIn(record);
    return this.#span ? this.#spanKey(cell, this.#span) : groupKey(cell);
  }

  keyOf(record: Node): GroupKey {
    if (this.#span) return this.#spanKey(this.#reader.cellOf(record), this.#span);
    return groupKeyOfNode(this.#reader.nodeOf(record));
  }

  #spanKey(cell: Cell, span: Span): GroupKey {
    const ms = this.#reader.column.time(cell);
    if (ms === undefined) passOver(this.passedOver, cell);
    return typeof ms === 'number' ? spanStart(ms, span) : null;
  }
}

/** JSON has no BigInt and no NaN, so these become pairs of a type and a text. */
function toJson(key: GroupKey): unknown {
  const isBeyondJson = typeof key === 'bigint' || (typeof key === 'number' && !isFinite(key));
  return isBeyondJson ? [typeof key, String(key)] : key;
}

function fromJson(part: GroupKey | [type: string, text: string]): GroupKey {
  if (!Array.isArray(part)) return part;
  return part[0] === 'bigint' ? BigInt(part[1]) : Number(part[1]);
}

/** One key for those of any number of fields. */
export function joinKeys(keys: readonly GroupKey[]): GroupKey {
  return keys.length === 1 ? keys[0]! : JSON.stringify(keys.map(toJson));
}

export function splitKey(joined: GroupKey, fieldCount: number): GroupKey[] {
  if (fieldCount === 1) return [joined];
  return (JSON.parse(joined as string) as Parameters<typeof fromJson>[0][]).map(fromJson);
}
