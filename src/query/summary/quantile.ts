// Medians and other percentiles, for Stats and for the figures of groups.
import { narrowed, roundedQuotient, withoutNoise, type Quantity } from './sum.js';

export function ascending(a: Quantity, b: Quantity): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

const isWhole = (value: Quantity) => typeof value === 'bigint' || Number.isInteger(value);

/** The value that lies `percent` of the way from `below` to `above`. */
function between(below: Quantity, above: Quantity, percent: number): Quantity {
  if (percent === 0 || below === above) return below;
  const hasBigInt = typeof below === 'bigint' || typeof above === 'bigint';
  if (hasBigInt && isWhole(below) && isWhole(above)) {
    const step = roundedQuotient((BigInt(above) - BigInt(below)) * BigInt(percent), 100n);
    return narrowed(BigInt(below) + step);
  }
  const share = percent / 100;
  const value = withoutNoise(Number(below) * (1 - share) + Number(above) * share);
  return Math.min(Math.max(value, Number(below)), Number(above));
}

/**
 * Interpolates between the two nearest values, as spreadsheets and NumPy do. `atRank` gives the
 * value with so many before it in ascending order.
 */
export function percentile(
  count: number,
  percent: number,
  atRank: (rank: number) => Quantity,
): Quantity {
  const hundredths = (count - 1) * percent;
  const rank = Math.floor(hundredths / 100);
  const rest = hundredths % 100;
  return rest === 0 ? atRank(rank) : between(atRank(rank), atRank(rank + 1), rest);
}

/** The value with this rank, by quickselect, which is far faster than a sort. It reorders them. */
export function selectRank(values: Float64Array, rank: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const pivot = values[low + Math.floor(Math.random() * (high - low + 1))]!;
    let [left, right] = [low, high];
    while (left <= right) {
      while (values[left]! < pivot) left++;
      while (values[right]! > pivot) right--;
      if (left > right) break;
      const swapped = values[left]!;
      values[left++] = values[right]!;
      values[right--] = swapped;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else break;
  }
  return values[rank]!;
}
