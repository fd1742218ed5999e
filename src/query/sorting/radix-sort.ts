// A stable sort of byte keys, first byte first, that can pause however many there are.
import type { Task } from '#core/task.js';
import type { Keys } from './keys.js';
import { bisect } from '#core/bisect.js';

/** A range this short is sorted by insertion. */
const MAX_INSERTED = 20;
const SLOTS_PER_STEP = 32_768;

/** Slots from `start` up to `end`, whose keys agree in their first `depth` bytes. */
type Range = readonly [start: number, end: number, depth: number];

function compareKeys(bytes: Uint8Array, offsets: Uint32Array, a: number, b: number, depth = 0) {
  const end = offsets[a + 1]!;
  let other = offsets[b]! + depth;
  for (let at = offsets[a]! + depth; at < end; at++) {
    const difference = bytes[at]! - bytes[other++]!;
    if (difference !== 0) return difference;
  }
  return 0;
}

class RadixSort {
  readonly slots: Uint32Array;
  readonly #bytes: Uint8Array;
  readonly #offsets: Uint32Array;
  readonly #spare: Uint32Array;
  /** The byte of each key in the range at hand. */
  readonly #digits: Uint8Array;
  /** First how many keys have each byte, then where the next of them goes. */
  readonly #buckets = new Uint32Array(256);
  readonly #ranges: Range[] = [];
  #sortedCount = 0;

  constructor(keys: Keys, firstSlot: number) {
    const count = keys.count - firstSlot;
    this.slots = new Uint32Array(count);
    for (let index = 0; index < count; index++) this.slots[index] = firstSlot + index;
    this.#bytes = keys.bytes;
    this.#offsets = keys.offsets.view();
    this.#spare = new Uint32Array(count);
    this.#digits = new Uint8Array(count);
  }

  *run(): Task {
    const total = this.slots.length;
    let sinceStep = 0;
    this.#schedule(0, total, 0);
    for (let range = this.#ranges.pop(); range; range = this.#ranges.pop()) {
      const [start, end] = range;
      if (end - start > SLOTS_PER_STEP) yield* this.#splitInSteps(range);
      else this.#split(range);
      sinceStep += end - start;
      if (sinceStep < SLOTS_PER_STEP) continue;
      sinceStep = 0;
      yield { label: 'Sorting', done: this.#sortedCount, total };
    }
  }

  #split([start, end, known]: Range): void {
    const depth = this.#sharedLength(start, start, end, known, this.#lengthAt(start));
    if (this.#isSettled(start, end, depth)) return;
    this.#count(start, end, depth);
    this.#placeBuckets(start);
    this.#distribute(start, end);
    this.#scheduleBuckets(start, end, depth);
  }

  *#splitInSteps([start, end, known]: Range): Task {
    function* inSteps(work: (from: number, to: number) => unknown): Task {
      for (let from = start; from < end; from += SLOTS_PER_STEP) {
        work(from, Math.min(end, from + SLOTS_PER_STEP));
        yield;
      }
    }
    let depth = this.#lengthAt(start);
    yield* inSteps((from, to) => (depth = this.#sharedLength(start, from, to, known, depth)));
    if (this.#isSettled(start, end, depth)) return;
    yield* inSteps((from, to) => this.#count(from, to, depth));
    this.#placeBuckets(start);
    yield* inSteps((from, to) => this.#distribute(from, to));
    this.#scheduleBuckets(start, end, depth);
  }

  #lengthAt(index: number): number {
    const slot = this.slots[index]!;
    return this.#offsets[slot + 1]! - this.#offsets[slot]!;
  }

  /** Whether all keys of the range are equal, so that it needs no more sorting. */
  #isSettled(start: number, end: number, depth: number): boolean {
    const isSettled = depth === this.#lengthAt(start);
    if (isSettled) this.#sortedCount += end - start;
    return isSettled;
  }

  /** How many bytes, from `least` to `most`, the keys of a range share with the one at `model`. */
  #sharedLength(model: number, from: number, to: number, least: number, most: number): number {
    const [bytes, offsets, slots] = [this.#bytes, this.#offsets, this.slots];
    const modelStart = offsets[slots[model]!]!;
    let shared = most;
    for (let index = from; index < to && shared > least; index++) {
      const start = offsets[slots[index]!]!;
      let length = least;
      while (length < shared && bytes[start + length] === bytes[modelStart + length]) length++;
      shared = length;
    }
    return shared;
  }

  #count(from: number, to: number, depth: number): void {
    const [bytes, offsets, slots] = [this.#bytes, this.#offsets, this.slots];
    const [digits, buckets] = [this.#digits, this.#buckets];
    for (let index = from; index < to; index++) {
      digits[index] = bytes[offsets[slots[index]!]! + depth]!;
    }
    for (let index = from; index < to; index++) buckets[digits[index]!]!++;
  }

  #placeBuckets(start: number): void {
    const buckets = this.#buckets;
    let next = start;
    for (let digit = 0; digit < 256; digit++) {
      const count = buckets[digit]!;
      buckets[digit] = next;
      next += count;
    }
  }

  #distribute(from: number, to: number): void {
    const [slots, spare, digits, buckets] = [this.slots, this.#spare, this.#digits, this.#buckets];
    for (let index = from; index < to; index++) spare[buckets[digits[index]!]!++] = slots[index]!;
  }

  #scheduleBuckets(start: number, end: number, depth: number): void {
    this.slots.set(this.#spare.subarray(start, end), start);
    let bucketStart = start;
    for (let digit = 0; bucketStart < end; digit++) {
      const bucketEnd = this.#buckets[digit]!;
      if (bucketEnd > bucketStart) this.#schedule(bucketStart, bucketEnd, depth + 1);
      bucketStart = bucketEnd;
    }
    this.#buckets.fill(0);
  }

  #schedule(start: number, end: number, depth: number): void {
    if (end - start > MAX_INSERTED) {
      this.#ranges.push([start, end, depth]);
      return;
    }
    const [bytes, offsets, slots] = [this.#bytes, this.#offsets, this.slots];
    for (let index = start + 1; index < end; index++) {
      const slot = slots[index]!;
      let place = index;
      for (
        ;
        place > start && compareKeys(bytes, offsets, slot, slots[place - 1]!, depth) < 0;
        place--
      ) {
        slots[place] = slots[place - 1]!;
      }
      slots[place] = slot;
    }
    this.#sortedCount += end - start;
  }
}

/** The slots from `firstSlot` on, in the order of their keys. */
export function* sortSlots(keys: Keys, firstSlot = 0): Task<Uint32Array> {
  const sort = new RadixSort(keys, firstSlot);
  yield* sort.run();
  return sort.slots;
}

/** Puts later slots into an order. Fast where they are few. */
export function* mergeSlots(keys: Keys, order: Uint32Array, later: Uint32Array): Task<Uint32Array> {
  const offsets = keys.offsets.view();
  const merged = new Uint32Array(order.length + later.length);
  let copied = 0;
  for (const [index, slot] of later.entries()) {
    const isBefore = (at: number) => compareKeys(keys.bytes, offsets, order[at]!, slot) <= 0;
    const place = bisect(copied, order.length, isBefore);
    merged.set(order.subarray(copied, place), copied + index);
    merged[place + index] = slot;
    copied = place;
    if (index % 1024 === 1023) yield;
  }
  merged.set(order.subarray(copied), copied + later.length);
  return merged;
}
