// The shape of the records of a file.
import type { Node } from '#core/tree/node.js';
import {
  addUnopened,
  argumentsOf,
  emptyShape,
  fieldOf,
  MAX_SHAPE_DEPTH,
  recordOf,
  type Shape,
} from '../summary/shape.js';
import type { Collector, ScannedRecord } from './collector.js';

export interface ShapeWork {
  readonly kind: 'shape';
  /** How deep the records lie in the value whose shape is wanted. */
  readonly depth: number;
}

interface RecordsShape {
  readonly shape: Shape;
  readonly isTooDeep: boolean;
}

export class ShapeCollector implements Collector<RecordsShape> {
  readonly fields = [[]];
  readonly #depth: number;
  #shape = emptyShape();
  #isTooDeep = false;

  constructor({ depth }: ShapeWork) {
    this.#depth = depth;
  }

  addScanned(record: ScannedRecord): void {
    this.#add(record.value(), this.#shape, this.#depth);
  }

  addNode(record: Node): void {
    this.#add(record.value(), this.#shape, this.#depth);
  }

  take(): RecordsShape {
    const shape = this.#shape;
    this.#shape = emptyShape();
    return { shape, isTooDeep: this.#isTooDeep };
  }

  #add(value: unknown, shape: Shape, depth: number): void {
    shape.count++;
    if (typeof value !== 'object' || value === null) {
      shape.names.add(
        value === null ? 'null' : typeof value === 'bigint' ? 'number' : typeof value,
      );
    } else if (depth > MAX_SHAPE_DEPTH) {
      this.#isTooDeep = true;
      addUnopened(shape, Array.isArray(value) ? 'Array' : undefined);
    } else if (Array.isArray(value)) {
      const itemShape = argumentsOf(shape, 'Array')[0]!;
      for (const item of value) this.#add(item, itemShape, depth + 1);
    } else {
      const record = recordOf(shape);
      record.count++;
      for (const name in value) {
        this.#add((value as Record<string, unknown>)[name], fieldOf(record, name), depth + 1);
      }
    }
  }
}
