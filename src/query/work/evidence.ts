// Gathering what the cells of some columns show about their types.
import type { Node } from '#core/tree/node.js';
import { fieldsReadBy, type Criterion, type Field } from '../fields.js';
import { addCell, emptyEvidence, type Evidence } from '../types/evidence.js';
import { FieldReaders, type FieldReader, type TypeTable } from '../types/field-readers.js';
import type { Collector, ScannedRecord } from './collector.js';

export interface EvidenceWork {
  readonly kind: 'evidence';
  readonly fields: readonly Criterion[];
  /** For the columns that formulas read. */
  readonly types: TypeTable;
}

/** Gives the evidence of each field, in their order. */
export class EvidenceCollector implements Collector<Evidence[]> {
  readonly fields: readonly Field[];
  readonly #readers: readonly FieldReader[];
  #evidence: Evidence[];

  constructor({ fields, types }: EvidenceWork) {
    const readers = new FieldReaders(types);
    this.fields = fields.flatMap(fieldsReadBy);
    this.#readers = fields.map((field) => readers.of(field));
    this.#evidence = fields.map(emptyEvidence);
  }

  addScanned(record: ScannedRecord, position: number): void {
    const value = record.value();
    for (let index = 0; index < this.#readers.length; index++) {
      addCell(this.#evidence[index]!, this.#readers[index]!.cellIn(value), position);
    }
  }

  addNode(record: Node, position: number): void {
    for (const [index, reader] of this.#readers.entries()) {
      addCell(this.#evidence[index]!, reader.cellOf(record), position);
    }
  }

  take(): Evidence[] {
    const evidence = this.#evidence;
    this.#evidence = evidence.map(emptyEvidence);
    return evidence;
  }
}
