// Reading records whole.
import type { Node } from '#core/tree/node.js';
import type { Collector, ScannedRecord } from './collector.js';

export class ValuesCollector implements Collector<unknown[]> {
  readonly fields = [[]];
  readonly #values: unknown[] = [];

  addScanned(record: ScannedRecord): void {
    this.#values.push(record.value());
  }

  addNode(record: Node): void {
    this.#values.push(record.value());
  }

  take(): unknown[] {
    return this.#values.splice(0);
  }
}

/** The place of each record that can be scanned on its own, as triples: position, start, end. */
export class PlacesCollector implements Collector<number[]> {
  readonly fields = [];
  readonly wantsPlaces = true;
  readonly #places: number[] = [];

  addScanned({ place }: ScannedRecord, position: number): void {
    if (place) this.#places.push(position, place.start, place.end);
  }

  addNode(): void {}

  take(): number[] {
    return this.#places.splice(0);
  }
}
