// Finding out whether any record has a field.
import { types } from 'node:util';
import type { Node } from '#core/tree/node.js';
import { findDescriptor } from '#sources/values/reflect.js';
import { fieldNode, type Field, wholeRecords } from '../fields.js';
import type { Collector, ScannedRecord } from './collector.js';

export interface PresenceWork {
  readonly kind: 'presence';
  readonly fields: readonly Field[];
}

/** As JavaScript reads the path, so a string has `length`. No getter or trap is run to find out. */
function mayHave(record: unknown, field: Field): boolean {
  let value = record;
  for (const step of field) {
    if (value === null || value === undefined) return false;
    if (types.isProxy(value)) return true;
    const descriptor = findDescriptor(Object(value) as object, step);
    if (!descriptor || !('value' in descriptor)) return descriptor !== undefined;
    value = descriptor.value;
  }
  return value !== undefined;
}

export const hasField = (record: Node, field: Field) =>
  fieldNode(record, field) !== undefined ||
  mayHave((wholeRecords.get(record) ?? record).value(), field);

/** Gives the indexes of the fields that it has found. */
export class PresenceCollector implements Collector<number[]> {
  readonly fields: readonly Field[];
  readonly #found = new Set<number>();

  constructor({ fields }: PresenceWork) {
    this.fields = fields;
  }

  addScanned(record: ScannedRecord): void {
    const value = record.value();
    for (let index = 0; index < this.fields.length; index++) {
      if (mayHave(value, this.fields[index]!)) this.#found.add(index);
    }
  }

  addNode(record: Node): void {
    for (const [index, field] of this.fields.entries()) {
      if (!this.#found.has(index) && hasField(record, field)) this.#found.add(index);
    }
  }

  take(): number[] {
    return [...this.#found];
  }
}
