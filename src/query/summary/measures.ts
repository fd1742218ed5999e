// The range, sum and distribution of a field's numbers, or of its dates as milliseconds.
import { bisect } from '#core/bisect.js';
import { ascending, percentile } from './quantile.js';
import { addToSum, emptySum, meanOf, mergeSums, totalOf, type Quantity, type Sum } from './sum.js';

const PERCENTS = [5, 25, 50, 75, 95, 99];

/** A value with its text, which for a file is exact where a double is not. */
interface Extreme {
  readonly value: Quantity;
  readonly text: string | undefined;
}

const textOf = ({ value, text }: Extreme) => text ?? String(value);

/** As plain data, which can pass between threads. */
export interface Measures {
  min: Extreme | undefined;
  max: Extreme | undefined;
  readonly sum: Sum;
  /** All the values, or a random sample, each with how many it stands for. */
  points: Quantity[];
  weights: number[];
  /** About one in `stride` values is kept. */
  stride: number;
  /** The state of the random numbers, which are seeded so that a run can be repeated. */
  random: number;
}

export function emptyMeasures(): Measures {
  return {
    min: undefined,
    max: undefined,
    sum: emptySum(),
    points: [],
    weights: [],
    stride: 1,
    random: 1,
  };
}

function keepPoint(measures: Measures, point: Quantity, weight: number): void {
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
  value: Quantity,
  weight: number,
  text: string | undefined,
  maxPoints: number,
): void {
  const { min, max } = measures;
  if (!min || value < min.value) measures.min = { value, text };
  if (!max || value > max.value) measures.max = { value, text };
  addToSum(measures.sum, value, weight);
  keepPoint(measures, value, weight);
  if (measures.points.length > maxPoints) thinOut(measures);
}

export function mergeMeasures(target: Measures, source: Measures): void {
  const { min, max } = source;
  if (min && !(target.min && target.min.value <= min.value)) target.min = min;
  if (max && !(target.max && target.max.value >= max.value)) target.max = max;
  mergeSums(target.sum, source.sum);
  target.points = target.points.concat(source.points);
  target.weights = target.weights.concat(source.weights);
  target.stride = Math.max(target.stride, source.stride);
}

/** What is known of the numbers or dates of one field. */
export interface Distribution {
  readonly count: number;
  readonly min: string;
  readonly max: string;
  readonly sum: Quantity;
  readonly mean: Quantity;
  /** By percent, for those of `PERCENTS`. */
  readonly percentiles: ReadonlyMap<number, Quantity>;
  /** Different values in ascending order, with how many lie at or below each. */
  readonly points: Float64Array;
  readonly cumulative: Float64Array;
  /** Whether the points are a sample. */
  readonly isEstimate: boolean;
}

/** A typed array sorts several times faster, but would round a BigInt. */
function inAscendingOrder(values: Quantity[]): Quantity[] {
  const hasBigInts = values.some((value) => typeof value === 'bigint');
  return hasBigInts ? values.sort(ascending) : [...new Float64Array(values as number[]).sort()];
}

export function distributionOf(measures: Measures): Distribution | undefined {
  const { min, max, sum } = measures;
  if (!min || !max) return undefined;
  const weights = new Map<Quantity, number>([min, max].map(({ value }) => [value, 0]));
  measures.points.forEach((point, index) => {
    weights.set(point, (weights.get(point) ?? 0) + measures.weights[index]!);
  });
  const sorted = inAscendingOrder([...weights.keys()]);
  let below = 0;
  const cumulative = new Float64Array(sorted.map((point) => (below += weights.get(point)!)));
  const atRank = (rank: number) =>
    sorted[bisect(0, sorted.length - 1, (at) => cumulative[at]! <= rank)]!;
  return {
    count: sum.count,
    min: textOf(min),
    max: textOf(max),
    sum: totalOf(sum),
    mean: meanOf(sum, min.value, max.value),
    percentiles: new Map(PERCENTS.map((percent) => [percent, percentile(below, percent, atRank)])),
    points: new Float64Array(sorted.map(Number)),
    cumulative,
    isEstimate: measures.stride > 1,
  };
}
