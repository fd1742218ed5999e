// Sorting, counting and saving read a long list item by item, and a getter or a private field of
// each needs the inspector. When one is read, the same is read of the next items in one batch.
import { cached } from '#core/cached.js';
import { isObject, prototypeOf, storedValues } from '../reflect.js';
import { BatchSize, MAX_BATCH_SIZE } from './batch-size.js';

/** The program runs between two reads, so results are not kept for long. */
const MAX_AGE_MS = 100;
const MIN_BATCH_ITEMS = 4;
/** A batch grows only as far as the previous one was used, so that a glance at a list stays cheap. */
const ITEMS_PER_USED_RESULT = 4;
/** After a batch has failed, up to so many objects are read alone before the next try. */
const MAX_BACKOFF = 64;
/** How many objects of each item are looked at, to find those of the wanted class. */
const MAX_OBJECTS_PER_ITEM = 40;

/** One thing to read from the instances of a class. */
interface BatchedRead<Result> {
  one(object: object): Result;
  /** The results for the first objects, or for all. None if the batch failed. */
  many(objects: readonly object[]): readonly Result[];
}

class Batch {
  results = new Map<object, unknown>();
  readAt = 0;
  usedCount = 0;
  readonly size = new BatchSize();
  backoff = 0;
  readsUntilRetry = 0;
}

export class ReadAhead {
  readonly #batches = new Map<object, Batch>();
  /** The item that is read so many steps from now. Step 0 is the current one. */
  #itemAt: ((steps: number) => unknown) | undefined;

  expect(itemAt: (steps: number) => unknown): void {
    this.#itemAt = itemAt;
  }

  /** Call this when the values may have changed. */
  forget(): void {
    this.#batches.clear();
    this.#itemAt = undefined;
  }

  /** `batchKey` is the same for all reads that give the same result, such as the getter itself. */
  read<Result>(batchKey: object, object: object, read: BatchedRead<Result>): Result {
    if (!this.#itemAt) return read.one(object);
    const batch = cached(this.#batches, batchKey, () => new Batch());
    const isKnown = batch.results.has(object) && performance.now() - batch.readAt < MAX_AGE_MS;
    if (!isKnown) this.#refill(batch, object, read);
    batch.usedCount++;
    return batch.results.has(object) ? (batch.results.get(object) as Result) : read.one(object);
  }

  #refill(batch: Batch, object: object, read: BatchedRead<unknown>): void {
    const wanted = Math.min(batch.usedCount * ITEMS_PER_USED_RESULT, batch.size.next);
    const itemCount = Math.max(MIN_BATCH_ITEMS, wanted);
    batch.results = new Map();
    batch.usedCount = 0;
    if (batch.readsUntilRetry > 0) {
      batch.readsUntilRetry--;
      return;
    }
    const objects = this.#upcomingOfSameClass(object, itemCount);
    const results =
      objects.length > 1 ? batch.size.measure(itemCount, () => read.many(objects)) : [];
    results.forEach((result, index) => batch.results.set(objects[index]!, result));
    batch.readAt = performance.now();
    batch.backoff = results.length > 0 ? 0 : Math.min(2 * batch.backoff + 1, MAX_BACKOFF);
    batch.readsUntilRetry = batch.backoff;
  }

  /** The object, and the other instances of its class in the next items. */
  #upcomingOfSameClass(object: object, itemCount: number): object[] {
    const prototype = prototypeOf(object);
    const isListElement = this.#itemAt!(0) === object;
    const found = new Set([object]);
    for (let step = 0; prototype && step < itemCount && found.size < MAX_BATCH_SIZE; step++) {
      const item = this.#itemAt!(step);
      if (!isObject(item)) continue;
      for (const each of isListElement ? [item] : this.#objectsIn(item)) {
        if (prototypeOf(each) === prototype) found.add(each);
      }
    }
    return [...found];
  }

  /** The item and the first objects inside it, including the results that other batches have for them. */
  #objectsIn(item: object): object[] {
    const objects = [item];
    for (const object of objects) {
      const values = storedValues(object, MAX_OBJECTS_PER_ITEM);
      for (const { results } of this.#batches.values()) values.push(results.get(object));
      objects.push(...values.filter(isObject));
      if (objects.length >= MAX_OBJECTS_PER_ITEM) break;
    }
    return objects;
  }
}
