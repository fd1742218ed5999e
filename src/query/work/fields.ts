// Finding the fields that records have.
import type { Node } from '#core/tree/node.js';
import { countNode, countValue, emptyCounts, type FieldCounts } from '../columns/field-counts.js';
import type { Collector, ScannedRecord } from './collector.js';
import { definedFields } from '../log-lines.js';

export class FieldsCollector implements Collector<FieldCounts> {
  readonly fields = [[]];
  #counts = emptyCounts();

  addScanned(record: ScannedRecord): void {
    const value = record.value();
    const ofLine = typeof value === 'string' && record.lineFields?.();
    countValue(this.#counts, ofLine ? definedFields(ofLine) : value);
  }

  addNode(record: Node): void {
    countNode(this.#counts, record);
  }

  take(): FieldCounts {
    const counts = this.#counts;
    this.#counts = emptyCounts();
    return counts;
  }
}
