import { bisect } from '#core/bisect.js';
import type { Upcoming } from '#core/tree/node.js';

/** Positions among a list's children. */
export interface Positions {
  readonly count: number;
  at(index: number): number;
}

/** Large, because unwritten pages cost no memory while each copy briefly doubles its use. */
export const GROWTH_FACTOR = 4;

/** A list of whole numbers below 2^32 that grows, at four bytes each. */
export class NumberList implements Positions {
  #numbers = new Uint32Array(256);
  #count = 0;

  get count(): number {
    return this.#count;
  }

  at(index: number): number {
    return this.#numbers[index]!;
  }

  push(number: number): void {
    if (this.#count === this.#numbers.length) this.#makeRoom(1);
    this.#numbers[this.#count++] = number;
  }

  append(numbers: Uint32Array): void {
    if (this.#count + numbers.length > this.#numbers.length) this.#makeRoom(numbers.length);
    this.#numbers.set(numbers, this.#count);
    this.#count += numbers.length;
  }

  /** The numbers, until the list next changes. */
  view(): Uint32Array {
    return this.#numbers.subarray(0, this.#count);
  }

  /** A copy of the numbers. The list is empty afterwards. */
  take(): Uint32Array {
    const numbers = this.#numbers.slice(0, this.#count);
    this.#count = 0;
    return numbers;
  }

  #makeRoom(extra: number): void {
    const numbers = new Uint32Array((this.#count + extra) * GROWTH_FACTOR);
    numbers.set(this.view());
    this.#numbers = numbers;
  }
}

/** The first `count` of the positions, or as many as there are by now. */
export function firstOf(positions: Positions, count: number): Positions {
  return {
    get count() {
      return Math.min(count, positions.count);
    },
    at: (index) => positions.at(index),
  };
}

export function positionsIn(numbers: Uint32Array): Positions {
  return { count: numbers.length, at: (index) => numbers[index]! };
}

/** The positions from the one at `index` on, as a hint for `Children.expect`. */
export function upcomingIn(positions: Positions, index: number): Upcoming {
  return (steps) => (index + steps < positions.count ? positions.at(index + steps) : undefined);
}

/** How many of the ascending positions lie below this one. */
export function countBelow(ascending: Positions, position: number): number {
  return bisect(0, ascending.count, (index) => ascending.at(index) < position);
}

/** Up to `most` positions below `count`, spread over all of them, with the first and the last. */
export function* samplePositions(count: number, most: number): Generator<number> {
  const size = Math.min(count, most);
  for (let sample = 0; sample < size; sample++) {
    const start = Math.floor((sample * count) / size);
    const end = Math.floor(((sample + 1) * count) / size);
    // A fixed stride would see only one phase of data that repeats.
    const jitter = Math.abs(Math.sin(sample) * 10_000) % 1;
    yield sample === size - 1 ? count - 1 : start + Math.floor(jitter * (end - start));
  }
}

/** The first `most` positions below `count`, and as many from all over the rest. Ascending. */
export function startAndSpread(count: number, most: number): Uint32Array {
  const start = Math.min(count, most);
  const spread = Array.from(samplePositions(count - start, most), (position) => start + position);
  return Uint32Array.from([...samplePositions(start, most), ...spread]);
}
