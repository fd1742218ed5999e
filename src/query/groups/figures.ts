// The figures of one field, for every group.
import { cached } from '#core/cached.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { groupDigits } from '#core/text/numbers.js';
import { createPacer } from '#core/write/walking.js';
import { copyOfText, type GroupKey } from '../cells.js';
import { ascending, percentile, selectRank } from '../summary/quantile.js';
import { addToSum, emptySum, meanOf, totalOf, type Quantity, type Sum } from '../summary/sum.js';
import type { GatheredCells } from './gathered-cells.js';
import { percentOf, type Statistic } from './grouping.js';
import { addPassedOver, type PassedOver } from './keys.js';

const MAX_DISTINCT_VALUES = 10_000_000;

/** The numbers of one group. */
interface Totals {
  readonly sum: Sum;
  min: Quantity;
  max: Quantity;
}

export class FieldFigures {
  readonly passedOver: PassedOver = { count: 0 };
  readonly #percents: readonly number[];
  /** These three are by the group's index. */
  readonly #totals: (Totals | undefined)[] = [];
  readonly #distinct = new Map<number, Set<GroupKey>>();
  #percentiles: (Quantity[] | undefined)[] = [];
  #distinctCount = 0;
  /** Exact percentiles need every number, with its group. */
  readonly #kept: { readonly groups: Uint32Array; readonly numbers: Float64Array }[] = [];
  readonly #keptBigInts = new Map<number, bigint[]>();

  constructor(statistics: readonly Statistic[]) {
    this.#percents = statistics.flatMap((statistic) => percentOf(statistic) ?? []);
  }

  /** `groups` has the index of each record's group. */
  add(groups: Uint32Array, { numbers, bigInts, keys, passedOver }: GatheredCells): void {
    const keepsNumbers = this.#percents.length > 0;
    for (let record = 0; record < numbers.length; record++) {
      if (!Number.isNaN(numbers[record])) this.#addNumber(groups[record]!, numbers[record]!);
    }
    if (keepsNumbers) this.#kept.push({ groups, numbers });
    for (const [record, value] of bigInts) {
      this.#addNumber(groups[record]!, value);
      if (keepsNumbers) cached(this.#keptBigInts, groups[record]!, () => []).push(value);
    }
    keys.forEach((key, record) => this.#addKey(groups[record]!, key));
    addPassedOver(this.passedOver, passedOver);
  }

  /** `null` for a group without numbers, and for a percentile before `findPercentiles`. */
  figure(statistic: Statistic, group: number): Quantity | null {
    if (statistic === 'distinct') return this.#distinct.get(group)?.size ?? 0;
    const totals = this.#totals[group];
    if (!totals) return null;
    if (statistic === 'min' || statistic === 'max') return totals[statistic];
    if (statistic === 'sum') return totalOf(totals.sum);
    if (statistic === 'mean') return meanOf(totals.sum, totals.min, totals.max);
    return this.#percentiles[group]?.[this.#percents.indexOf(percentOf(statistic)!)] ?? null;
  }

  *findPercentiles(): Task {
    if (this.#percents.length === 0) return;
    const { numbers, ends } = yield* this.#numbersByGroup();
    const percentiles: (Quantity[] | undefined)[] = [];
    const isDue = createPacer();
    for (const [group, end] of ends.entries()) {
      const own = numbers.subarray(ends[group - 1] ?? 0, end);
      percentiles.push(this.#percentilesOf(own, this.#keptBigInts.get(group) ?? []));
      if (isDue()) yield;
    }
    this.#percentiles = percentiles;
  }

  #percentilesOf(numbers: Float64Array, bigInts: readonly bigint[]): Quantity[] | undefined {
    const count = numbers.length + bigInts.length;
    if (count === 0) return undefined;
    const sorted = bigInts.length > 0 ? [...numbers, ...bigInts].sort(ascending) : undefined;
    const atRank = (rank: number) => sorted?.[rank] ?? selectRank(numbers, rank);
    return this.#percents.map((percent) => percentile(count, percent, atRank));
  }

  /** All kept numbers in one array, group after group, and where each group ends. */
  *#numbersByGroup(): Task<{ numbers: Float64Array; ends: Uint32Array }> {
    const ends = new Uint32Array(this.#totals.length);
    let total = 0;
    // Each entry is its group's start at first, and moves to the end as the numbers are placed.
    for (const [group, totals] of this.#totals.entries()) {
      ends[group] = total;
      total += (totals?.sum.count ?? 0) - (this.#keptBigInts.get(group)?.length ?? 0);
    }
    const placed = new Float64Array(total);
    for (const { groups, numbers } of this.#kept) {
      for (let record = 0; record < numbers.length; record++) {
        if (!Number.isNaN(numbers[record])) placed[ends[groups[record]!]!++] = numbers[record]!;
      }
      yield;
    }
    return { numbers: placed, ends };
  }

  #addNumber(group: number, value: Quantity): void {
    // An array with a long gap would become a slow dictionary.
    while (this.#totals.length <= group) this.#totals.push(undefined);
    const totals = (this.#totals[group] ??= { sum: emptySum(), min: value, max: value });
    addToSum(totals.sum, value);
    if (value < totals.min) totals.min = value;
    if (value > totals.max) totals.max = value;
  }

  #addKey(group: number, key: GroupKey): void {
    if (key === null) return;
    const known = cached(this.#distinct, group, () => new Set());
    if (known.has(key)) return;
    known.add(typeof key === 'string' ? copyOfText(key) : key);
    if (++this.#distinctCount > MAX_DISTINCT_VALUES) {
      const limit = groupDigits(MAX_DISTINCT_VALUES);
      throw new InputError(
        `more than ${limit} distinct values are too many to count: filter first`,
      );
    }
  }
}
