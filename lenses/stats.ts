import {
  chosenFieldsOf,
  clip,
  escapeText,
  groupDigits,
  hasNamedRecords,
  isSequence,
  plural,
  queryEngine,
  quote,
  type Distribution,
  type FieldStats,
  type Lens,
  type LensContext,
  type Stats,
} from '#lens/kit.js';
import { closingNotices, wordList, type Lines } from './support/lines.js';
import { linesAfterDraft } from './support/summary.js';

const BINS = 10;
const MAX_EXAMPLE_LENGTH = 30;
const ESTIMATE = '≈';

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

function* numberLines(numbers: Distribution, field: FieldStats, context: LensContext): Lines {
  const { rounded } = queryEngine();
  const { min, max, mean, sum, percentiles, isEstimate } = numbers;
  const range = [
    `min ${escapeText(min)}`,
    `max ${escapeText(max)}`,
    `mean ${rounded(mean)}`,
    `sum ${sum}`,
  ];
  const quantiles = Array.from(percentiles, ([percent, value]) => {
    return `${percent === 50 ? 'median' : `p${percent}`} ${isEstimate ? ESTIMATE : ''}${rounded(value)}`;
  });
  yield* wordList(label('range'), range, context);
  yield* wordList(label('quantiles'), quantiles, context);
  if (field.unit) yield `${label('unit')}${field.unit}`;
}

function unreadText({ unread: { count, example = '' } }: FieldStats): string[] {
  const shown = quote(clip(example, MAX_EXAMPLE_LENGTH));
  return count > 0 ? [`${groupDigits(count)} other text, such as ${shown}`] : [];
}

/** `expected` is how many values there would be without gaps. */
function* fieldLines(field: FieldStats, expected: number, context: LensContext): Lines {
  const { numbers, dates, distinct = 0, hasTooManyValues } = field;
  const counted = (name: string, count: number) => (count ? [`${groupDigits(count)} ${name}`] : []);
  const types = [...field.types].sort((a, b) => b[1] - a[1]);
  const gaps = [
    ...counted('missing', expected - field.count + field.placeholders),
    ...counted('blank', field.blanks),
    ...counted('not finite', field.nonFinite),
    ...unreadText(field),
  ];
  const mark = hasTooManyValues ? ESTIMATE : '';
  const commonest = field.commonest.map(
    ({ text, count }) => `${text} ×${mark}${groupDigits(count)}`,
  );

  const typeCounts = types.map(([type, count]) => `${type} ×${groupDigits(count)}`);
  yield* wordList(label('types'), typeCounts, context);
  yield* wordList(label('gaps'), gaps, context);
  if (numbers) yield* numberLines(numbers, field, context);
  if (dates) {
    const range = [`min ${escapeText(dates.min)}`, `max ${escapeText(dates.max)}`];
    yield* wordList(label('dates'), range, context);
  }
  if (distinct > 0) yield* wordList(label('distinct'), [mark + groupDigits(distinct)], context);
  yield* wordList(label('commonest'), commonest, context);
  for (const remark of field.remarks) {
    yield* wordList(label('note'), escapeText(remark).split(' '), context, '');
  }
}

const hasEstimates = ({ hasTooManyValues, numbers }: FieldStats) =>
  hasTooManyValues || numbers?.isEstimate === true;

function* histogramLines({ numbers }: FieldStats, context: LensContext): Lines {
  const bars = numbers ? [...histogram(numbers, context)] : [];
  if (bars.length > 0) yield* ['', ...bars];
}

function* statsLines(stats: Stats, context: LensContext): Lines {
  const { node, colors } = context;
  const { items, fields, records, isSample, hasMoreFields } = stats;

  const counted = records + items.count;
  yield colors.bold(plural(isSample ? (node.size ?? node.children!.count) : counted, 'item'));
  if (isSample) {
    const size = groupDigits(counted);
    yield colors.muted(`These figures are for a sample of ${size}, until all are counted.`);
  } else if ([items, ...fields.values()].some(hasEstimates)) {
    yield colors.muted(`All were counted. Figures with ${ESTIMATE} are estimates, the rest exact.`);
  }
  for (const warning of stats.warnings) {
    yield* wordList(label('note'), warning.split(' '), context, '');
  }
  if (items.count > 0) {
    if (records > 0) yield* ['', colors.bold(`${groupDigits(items.count)} not records`)];
    yield* fieldLines(items, items.count, context);
    yield* histogramLines(items, context);
  }
  for (const [name, field] of fields) {
    yield* ['', colors.key(escapeText(clip(name, 200)) || '""')];
    yield* fieldLines(field, records, context);
    if (chosenFieldsOf(node)?.length === 1) yield* histogramLines(field, context);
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
