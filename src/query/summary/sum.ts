// Sums and means, for Stats and for the figures of groups. Whole numbers add up exactly.

/** Keeps a sum from overflowing, so that there is still a mean. */
const SCALE = 2 ** -64;
/** A double has this many decimal digits for certain. */
const DIGITS = 15;

export type Quantity = number | bigint;

/** Plain data, which can pass between threads. */
export interface Sum {
  count: number;
  /** Of the terms that a double can hold. */
  doubles: number;
  /** What rounding has cut from `doubles`. */
  error: number;
  /** Of the whole numbers that it cannot. */
  bigInts: bigint;
  scaled: number;
  /** The total size of the terms with a fraction, which a double holds only nearly. */
  fractions: number;
  isWhole: boolean;
}

export function emptySum(): Sum {
  return { count: 0, doubles: 0, error: 0, bigInts: 0n, scaled: 0, fractions: 0, isWhole: true };
}

function addDouble(sum: Sum, term: number): void {
  const before = sum.doubles;
  sum.doubles = before + term;
  const isSumLarger = Math.abs(before) >= Math.abs(term);
  sum.error += isSumLarger ? before - sum.doubles + term : term - sum.doubles + before;
}

/** Adds a finite value that occurs `weight` times. */
export function addToSum(sum: Sum, value: Quantity, weight = 1): void {
  const number = Number(value);
  const term = number * weight;
  sum.count += weight;
  sum.scaled += number * SCALE * weight;
  if (Number.isSafeInteger(term) && Number.isInteger(value)) {
    addDouble(sum, term);
  } else if (typeof value === 'bigint' || Number.isSafeInteger(value)) {
    sum.bigInts += BigInt(value) * BigInt(weight);
  } else {
    addDouble(sum, term);
    sum.isWhole = false;
    if (!Number.isInteger(value)) sum.fractions += Math.abs(term);
  }
}

export function mergeSums(target: Sum, source: Sum): void {
  addDouble(target, source.doubles);
  target.count += source.count;
  target.error += source.error;
  target.bigInts += source.bigInts;
  target.scaled += source.scaled;
  target.fractions += source.fractions;
  target.isWhole &&= source.isWhole;
}

/** Hides that 0.1 and 0.2 are not quite that as doubles. */
export function withoutNoise(number: number): number {
  return Math.abs(number) >= 10 ** DIGITS ? number : Number(number.toPrecision(DIGITS));
}

/** A number if that is exact. */
export const narrowed = (whole: bigint): Quantity =>
  Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;

export function totalOf({ doubles, error, bigInts, scaled, fractions, isWhole }: Sum): Quantity {
  if (isWhole) return narrowed(bigInts + BigInt(doubles) + BigInt(error));
  if (!Number.isFinite(doubles)) return scaled / SCALE;
  const total = doubles + error + Number(bigInts);
  // Where terms cancel, as in 0.1 + 0.2 - 0.3, the digits that they lacked would be all that is left.
  const decimals = DIGITS - Math.ceil(Math.log10(fractions));
  return withoutNoise(decimals >= 0 && decimals <= 100 ? Number(total.toFixed(decimals)) : total);
}

/** `dividend / divisor`, to the nearest whole number. */
export function roundedQuotient(dividend: bigint, divisor: bigint): bigint {
  const half = divisor / 2n;
  return (dividend < 0n ? dividend - half : dividend + half) / divisor;
}

/** The mean of at least one value. It never lies outside their range. */
export function meanOf(sum: Sum, min: Quantity, max: Quantity): Quantity {
  const total = totalOf(sum);
  const isFinite = Number.isFinite(Number(total));
  let mean: Quantity = withoutNoise(
    isFinite ? Number(total) / sum.count : sum.scaled / sum.count / SCALE,
  );
  if (typeof total === 'bigint' && Math.abs(mean) >= 10 ** DIGITS) {
    mean = narrowed(roundedQuotient(total, BigInt(sum.count)));
  }
  if (mean < min) return min;
  return mean > max ? max : mean;
}

/** For showing a mean or a percentile: six digits, but never fewer than the whole part has. */
export function rounded(value: Quantity): string {
  if (typeof value === 'bigint') return String(value);
  return String(Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)));
}
