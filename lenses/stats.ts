import {
  bisect,
  clip,
  escapeText,
  groupDigits,
  hasNamedRecords,
  isSequence,
  plural,
  queryEngine,
  type Distribution,
  type FieldStats,
  type Lens,
  type LensContext,
  type Stats,
} from '#lens/kit.js';
import { closingNotices, wordList, type Lines } from './support/lines.js';
import { linesAfterDraft } from './support/summary.js';

const BINS = 10;
const QUANTILES = { p5: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95, p99: 0.99 };
const ESTIMATE = '≈';

interface Setting extends LensContext {
  /** Whether to give the sum of numbers and the range of dates. */
  readonly isExtended: boolean;
}

/** Six digits, but never fewer than the whole part has. */
function rounded(number: number): string {
  return String(Math.abs(number) >= 1e5 ? Math.round(number) : Number(number.toPrecision(6)));
}

/** Interpolates between the two nearest values, as spreadsheets and NumPy do. */
function quantile({ points, cumulative }: Distribution, fraction: number): number {
  const atRank = (rank: number) =>
    points[bisect(0, points.length - 1, (at) => cumulative[at]! <= rank)]!;
  const position = (cumulative.at(-1)! - 1) * fraction;
  const [below, above] = [atRank(Math.floor(position)), atRank(Math.ceil(position))];
  return below === above ? below : below * (1 - (position % 1)) + above * (position % 1);
}

/** The least of 1, 2, 5, 10, 20 and so on that makes at most about `BINS` bins. */
function binWidth(range: number, areIntegers: boolean): number {
  const unit = 10 ** Math.floor(Math.log10(range / BINS));
  const width = unit * ([1, 2, 5].find((factor) => factor * unit * BINS >= range) ?? 10);
  return areIntegers ? Math.max(1, width) : width;
}

function* histogram(numbers: Distribution, { width, colors }: LensContext): Lines {
  const { points: sorted, cumulative, isEstimate } = numbers;
  const areIntegers = sorted.every(Number.isInteger);
  const step = binWidth(sorted.at(-1)! - sorted[0]!, areIntegers);
  // Rounding keeps 0.3 / 0.1 from falling into the bin below.
  const binOf = (number: number) => Math.floor(Number((number / step).toPrecision(15)));
  const first = binOf(sorted[0]!);
  const binCount = binOf(sorted.at(-1)!) - first + 1;
  if (!(binCount > 1 && binCount <= 2 * BINS)) return;
  const counts = new Array<number>(binCount).fill(0);
  for (const [index, number] of sorted.entries()) {
    counts[binOf(number) - first]! += cumulative[index]! - (cumulative[index - 1] ?? 0);
  }

  const edge = (bin: number) => String(Number(((first + bin) * step).toPrecision(15)));
  const edgeWidth = Math.max(...counts.map((_, bin) => edge(bin).length), edge(binCount).length);
  const highest = Math.max(...counts);
  for (const [bin, count] of counts.entries()) {
    const [from, to] = [bin, bin + 1].map((at) => edge(at).padStart(edgeWidth));
    const range = areIntegers && step === 1 ? from! : `${from} to < ${to}`;
    const text = `  ${range}  ${isEstimate ? ESTIMATE : ''}${groupDigits(count).padStart(groupDigits(highest).length)} `;
    const room = Math.max(5, Math.min(width, 80) - text.length - 1);
    yield (text + colors.accent('█'.repeat(Math.ceil((count / highest) * room)))).trimEnd();
  }
}

const label = (text: string) => `  ${text.padEnd(11)}`;

function* numberLines(numbers: Distribution, setting: Setting): Lines {
  const { min, max, mean, sum, isEstimate } = numbers;
  const range = [`min ${escapeText(min)}`, `max ${escapeText(max)}`, `mean ${rounded(mean)}`];
  // Fifteen digits hide that 0.1 and 0.2 are not quite that as doubles.
  const total = Number.isSafeInteger(sum) ? sum : Number(sum.toPrecision(15));
  if (setting.isExtended) range.push(`sum ${total}`);
  const quantiles = Object.entries(QUANTILES).map(([name, fraction]) => {
    return `${name} ${isEstimate ? ESTIMATE : ''}${rounded(quantile(numbers, fraction))}`;
  });
  yield* wordList(label('range'), range, setting);
  yield* wordList(label('quantiles'), quantiles, setting);
}

/** `expected` is how many values there would be without gaps. */
function* fieldLines(field: FieldStats, expected: number, setting: Setting): Lines {
  const { numbers, dates, distinct, hasTooManyValues } = field;
  const counted = (name: string, count: number) => (count ? [`${groupDigits(count)} ${name}`] : []);
  const showsDates = dates && setting.isExtended;
  const types = [...field.types].sort((a, b) => b[1] - a[1]);
  const gaps = [
    ...counted('missing', expected - field.count),
    ...counted('blank', field.blanks),
    ...counted('not finite', field.nonFinite),
    ...counted('other text', numbers || showsDates ? field.strayWords : 0),
  ];
  const mark = hasTooManyValues ? ESTIMATE : '';
  const commonest = field.commonest.map(
    ({ text, count }) => `${text} ×${mark}${groupDigits(count)}`,
  );

  const typeCounts = types.map(([type, count]) => `${type} ×${groupDigits(count)}`);
  yield* wordList(label('types'), typeCounts, setting);
  yield* wordList(label('gaps'), gaps, setting);
  if (numbers) yield* numberLines(numbers, setting);
  if (showsDates) {
    const range = [`min ${escapeText(dates.min)}`, `max ${escapeText(dates.max)}`];
    yield* wordList(label('dates'), range, setting);
  }
  if (distinct > 0) yield* wordList(label('distinct'), [mark + groupDigits(distinct)], setting);
  yield* wordList(label('commonest'), commonest, setting);
}

const hasEstimates = ({ hasTooManyValues, numbers }: FieldStats) =>
  hasTooManyValues || numbers?.isEstimate === true;

const isText = ({ types }: FieldStats) => types.size === 1 && types.has('string');

function* statsLines(stats: Stats, context: LensContext): Lines {
  const { node, colors } = context;
  const { items, fields, records, isSample, hasMoreFields } = stats;
  // Scripts may rely on the output for JSON, so only CSV gets the extra lines.
  const isCsv = fields.size > 0 && [...fields.values()].every(isText);
  const setting = { ...context, isExtended: isCsv };

  yield colors.bold(plural(node.size ?? node.children!.count, 'item'));
  if (isSample) {
    const size = groupDigits(records + items.count);
    yield colors.muted(`These figures are for a sample of ${size}, until all are counted.`);
  } else if ([items, ...fields.values()].some(hasEstimates)) {
    yield colors.muted(`All were counted. Figures with ${ESTIMATE} are estimates, the rest exact.`);
  }
  if (items.count > 0) {
    if (records > 0) yield* ['', colors.bold(`${groupDigits(items.count)} not records`)];
    yield* fieldLines(items, items.count, setting);
    const bars = items.numbers ? [...histogram(items.numbers, context)] : [];
    if (bars.length > 0) yield* ['', ...bars];
  }
  for (const [name, field] of fields) {
    yield* ['', colors.key(escapeText(clip(name, 200)) || '""')];
    yield* fieldLines(field, records, setting);
  }
  if (hasMoreFields) yield* ['', colors.muted(`Only the first ${fields.size} fields are shown.`)];
}

export const statsLens: Lens = {
  name: 'Stats',
  lazy: true,
  when: (_value, { node }) => (isSequence(node) ? !!node.children?.count : hasNamedRecords(node)),
  *render(_value, context) {
    const { listStats } = queryEngine();
    yield* linesAfterDraft(context.node, listStats, (stats) => statsLines(stats, context));
    yield* closingNotices(context);
  },
};
