/** The first index, from `start` up to `end`, at which `isBefore` stops holding. */
export function bisect(start: number, end: number, isBefore: (index: number) => boolean): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of ascending positions, the first that is `from` or lies beyond it in `direction`, or -1. */
export function nearestPosition(
  ascending: { readonly count: number; at(index: number): number },
  from: number,
  direction: 1 | -1,
): number {
  const limit = direction === 1 ? from : from + 1;
  const countBelow = bisect(0, ascending.count, (index) => ascending.at(index) < limit);
  const index = direction === 1 ? countBelow : countBelow - 1;
  return index >= 0 && index < ascending.count ? ascending.at(index) : -1;
}
