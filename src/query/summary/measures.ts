// The range, sum and distribution of a field's numbers, or of its dates as milliseconds.

/** Keeps a sum from overflowing, so that there is still a mean. */
const SCALE = 2 ** -64;

/** A value with its text, which for a file is exact where a double is not. */
interface Extreme {
  readonly value: number | bigint;
  readonly text: string | undefined;
}

const textOf = ({ value, text }: Extreme) => text ?? String(value);

/** As plain data, which can pass between threads. */
export interface Measures {
  count: number;
  min: Extreme | undefined;
  max: Extreme | undefined;
  sum: number;
  /** What rounding has cut from `sum`. */
  sumError: number;
  scaledSum: number;
  /** All the values, or a random sample, each with how many it stands for. */
  points: number[];
  weights: number[];
  /** About one in `stride` values is kept. */
  stride: number;
  /** The state of the random numbers, which are seeded so that a run can be repeated. */
  random: number;
}

export function emptyMeasures(): Measures {
  return {
    count: 0,
    min: undefined,
    max: undefined,
    sum: 0,
    sumError: 0,
    scaledSum: 0,
    points: [],
    weights: [],
    stride: 1,
    random: 1,
  };
}

function addToSum(measures: Measures, term: number): void {
  const { sum } = measures;
  measures.sum = sum + term;
  const isSumLarger = Math.abs(sum) >= Math.abs(term);
  measures.sumError += isSumLarger ? sum - measures.sum + term : term - measures.sum + sum;
}

function keepPoint(measures: Measures, point: number, weight: number): void {
  if (weight < measures.stride) {
    measures.random = (Math.imul(measures.random, 1_664_525) + 1_013_904_223) | 0;
    if (((measures.random >>> 8) / 2 ** 24) * measures.stride >= weight) return;
  }
  measures.points.push(point);
  measures.weights.push(Math.max(weight, measures.stride));
}

function thinOut(measures: Measures): void {
  const { points, weights } = measures;
  Object.assign(measures, { points: [], weights: [], stride: measures.stride * 2 });
  points.forEach((point, index) => keepPoint(measures, point, weights[index]!));
}

/** Adds a finite value that occurs `weight` times. `text` is how it was written, if known. */
export function measure(
  measures: Measures,
  value: number | bigint,
  weight: number,
  text: string | undefined,
  maxPoints: number,
): void {
  const { min, max } = measures;
  const point = Number(value);
  if (!min || value < min.value) measures.min = { value, text };
  if (!max || value > max.value) measures.max = { value, text };
  measures.count += weight;
  measures.scaledSum += point * SCALE * weight;
  addToSum(measures, point * weight);
  keepPoint(measures, point, weight);
  if (measures.points.length > maxPoints) thinOut(measures);
}

export function mergeMeasures(target: Measures, source: Measures): void {
  const { min, max } = source;
  if (min && !(target.min && target.min.value <= min.value)) target.min = min;
  if (max && !(target.max && target.max.value >= max.value)) target.max = max;
  target.count += source.count;
  target.scaledSum += source.scaledSum;
  addToSum(target, source.sum);
  target.sumError += source.sumError;
  target.points = target.points.concat(source.points);
  target.weights = target.weights.concat(source.weights);
  target.stride = Math.max(target.stride, source.stride);
}

/** What is known of the numbers or dates of one field. */
export interface Distribution {
  readonly count: number;
  readonly min: string;
  readonly max: string;
  readonly sum: number;
  readonly mean: number;
  /** Different values in ascending order, with how many lie at or below each. */
  readonly points: Float64Array;
  readonly cumulative: Float64Array;
  /** Whether the points are a sample. */
  readonly isEstimate: boolean;
}

export function distributionOf(measures: Measures): Distribution | undefined {
  const { count, min, max, sum, sumError, scaledSum } = measures;
  if (!min || !max) return undefined;
  const weights = new Map<number, number>([min, max].map(({ value }) => [Number(value), 0]));
  measures.points.forEach((point, index) => {
    weights.set(point, (weights.get(point) ?? 0) + measures.weights[index]!);
  });
  const points = Float64Array.from(weights.keys()).sort();
  let below = 0;
  const cumulative = points.map((point) => (below += weights.get(point)!));
  const total = Number.isFinite(sum) ? sum + sumError : scaledSum / SCALE;
  const mean = Number.isFinite(total) ? total / count : scaledSum / count / SCALE;
  const isEstimate = measures.stride > 1;
  return {
    count,
    min: textOf(min),
    max: textOf(max),
    sum: total,
    mean,
    points,
    cumulative,
    isEstimate,
  };
}
