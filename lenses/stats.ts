import {
  clip,
  createPacer,
  escapeText,
  groupDigits,
  plural,
  type Lens,
  type LensContext,
  type Node,
} from '../src/lens/kit.js';
import { growthNotice, wordList, type Lines } from './support/lines.js';
import { fieldsOf, hasNamedRecords, isList, isRecord, samplePositions } from './support/records.js';
import { Tally } from './support/tally.js';

/** A longer list is sampled. A record counts as many values as it has fields. */
const MOST_VALUES = 100_000;
const MOST_FIELDS = 200;
const COMMONEST = 5;
const BINS = 10;
const QUANTILES = { p5: 0.05, p25: 0.25, median: 0.5, p75: 0.75, p95: 0.95, p99: 0.99 };

interface Survey {
  /** The items that are no records. */
  readonly items: Tally;
  readonly fields: Map<string, Tally>;
  records: number;
  isSampled: boolean;
  hasMoreFields: boolean;
}

function sampleSize({ children }: Node): number {
  let widest = 1;
  for (const index of samplePositions(children?.count ?? 0, 10)) {
    const item = children!.at(index);
    if (isRecord(item)) widest = Math.max(widest, item.children?.count ?? 0);
  }
  return Math.floor(MOST_VALUES / Math.min(widest, MOST_FIELDS));
}

function addRecord(survey: Survey, record: Node): void {
  const { fields } = survey;
  survey.records++;
  survey.hasMoreFields ||= (record.children?.count ?? 0) > MOST_FIELDS;
  for (const [name, field] of fieldsOf(record, MOST_FIELDS)) {
    if (!fields.has(name) && fields.size < MOST_FIELDS) fields.set(name, new Tally());
    fields.get(name)?.add(field);
    survey.hasMoreFields ||= !fields.has(name);
  }
}

function* surveyOf(list: Node, count: number): Lines<Survey> {
  const total = Math.min(count, sampleSize(list));
  const survey: Survey = {
    items: new Tally(),
    fields: new Map(),
    records: 0,
    isSampled: total < count,
    hasMoreFields: false,
  };
  const isDue = createPacer();
  let done = 0;
  for (const index of samplePositions(count, total)) {
    if (isDue()) yield { label: 'Counting', done, total };
    done++;
    const item = list.children!.at(index);
    if (item.aside) continue;
    if (isRecord(item)) addRecord(survey, item);
    else survey.items.add(item);
  }
  return survey;
}

/** Six digits, but never fewer than the whole part has. */
function rounded(number: number): string {
  return String(Math.abs(number) >= 1e5 ? Math.round(number) : Number(number.toPrecision(6)));
}

/** Interpolates between the two nearest values, as spreadsheets and NumPy do. */
function quantile(sorted: Float64Array, fraction: number): number {
  const position = (sorted.length - 1) * fraction;
  const [below, above] = [sorted[Math.floor(position)]!, sorted[Math.ceil(position)]!];
  return below === above ? below : below * (1 - (position % 1)) + above * (position % 1);
}

/** The least of 1, 2, 5, 10, 20 and so on that makes at most about `BINS` bins. */
function binWidth(range: number, areIntegers: boolean): number {
  const unit = 10 ** Math.floor(Math.log10(range / BINS));
  const width = unit * ([1, 2, 5].find((factor) => factor * unit * BINS >= range) ?? 10);
  return areIntegers ? Math.max(1, width) : width;
}

function* histogram(sorted: Float64Array, { width, colors }: LensContext): Lines {
  const areIntegers = sorted.every(Number.isInteger);
  const step = binWidth(sorted.at(-1)! - sorted[0]!, areIntegers);
  // Rounding keeps 0.3 / 0.1 from falling into the bin below.
  const binOf = (number: number) => Math.floor(Number((number / step).toPrecision(15)));
  const first = binOf(sorted[0]!);
  const binCount = binOf(sorted.at(-1)!) - first + 1;
  if (!(binCount > 1 && binCount <= 2 * BINS)) return;
  const counts = new Array<number>(binCount).fill(0);
  for (const number of sorted) counts[binOf(number) - first]!++;

  const edge = (bin: number) => String(Number(((first + bin) * step).toPrecision(15)));
  const edgeWidth = Math.max(...counts.map((_, bin) => edge(bin).length), edge(binCount).length);
  const highest = Math.max(...counts);
  for (const [bin, count] of counts.entries()) {
    const [from, to] = [bin, bin + 1].map((at) => edge(at).padStart(edgeWidth));
    const range = areIntegers && step === 1 ? from! : `${from} to < ${to}`;
    const text = `  ${range}  ${groupDigits(count).padStart(groupDigits(highest).length)} `;
    const room = Math.max(5, Math.min(width, 80) - text.length - 1);
    yield (text + colors.accent('█'.repeat(Math.ceil((count / highest) * room)))).trimEnd();
  }
}

const label = (text: string) => `  ${text.padEnd(11)}`;

function* numberLines(tally: Tally, sorted: Float64Array, context: LensContext): Lines {
  const mean = sorted.reduce((sum, number) => sum + number / sorted.length, 0);
  const range = [`min ${tally.min!.text}`, `max ${tally.max!.text}`, `mean ${rounded(mean)}`];
  const quantiles = Object.entries(QUANTILES).map(
    ([name, fraction]) => `${name} ${rounded(quantile(sorted, fraction))}`,
  );
  yield* wordList(label('range'), range, context);
  yield* wordList(label('quantiles'), quantiles, context);
}

/** `expected` is how many values there would be without gaps. */
function* tallyLines(tally: Tally, expected: number, context: LensContext): Lines<Float64Array> {
  const counted = (name: string, count: number) => (count ? [`${groupDigits(count)} ${name}`] : []);
  const types = [...tally.types].sort((a, b) => b[1] - a[1]);
  const gaps = [
    ...counted('missing', expected - tally.count),
    ...counted('blank', tally.blanks),
    ...counted('not finite', tally.nonFinite),
  ];
  const commonest = tally
    .commonest(COMMONEST)
    .map(({ text, count }) => `${text} ×${groupDigits(count)}`);
  const isNumbers = !tally.hasWords || tally.types.has('number');
  const sorted = Float64Array.from(isNumbers ? tally.numbers : []).sort();

  const typeCounts = types.map(([type, count]) => `${type} ×${groupDigits(count)}`);
  yield* wordList(label('types'), typeCounts, context);
  yield* wordList(label('gaps'), gaps, context);
  if (sorted.length > 0) yield* numberLines(tally, sorted, context);
  if (tally.distinct > 0)
    yield* wordList(label('distinct'), [groupDigits(tally.distinct)], context);
  yield* wordList(label('commonest'), commonest, context);
  return sorted;
}

function* statsLines(context: LensContext): Lines {
  const { node, colors } = context;
  const count = node.children?.count ?? 0;
  yield colors.bold(plural(node.size ?? count, 'item'));
  const { items, fields, records, isSampled, hasMoreFields } = yield* surveyOf(node, count);
  if (isSampled) {
    yield colors.muted(`All figures are for a sample of ${groupDigits(records + items.count)}.`);
  }
  if (items.count > 0) {
    if (records > 0) yield* ['', colors.bold(`${groupDigits(items.count)} not records`)];
    const sorted = yield* tallyLines(items, items.count, context);
    const bars = sorted.length > 1 ? [...histogram(sorted, context)] : [];
    if (bars.length > 0) yield* ['', ...bars];
  }
  for (const [name, tally] of fields) {
    yield* ['', colors.key(escapeText(clip(name, 200)) || '""')];
    yield* tallyLines(tally, records, context);
  }
  if (hasMoreFields) yield* ['', colors.muted(`Only the first ${MOST_FIELDS} fields are shown.`)];
  yield* growthNotice(context);
}

export const statsLens: Lens = {
  name: 'Stats',
  lazy: true,
  when: (_value, { node }) => (isList(node) ? !!node.children?.count : hasNamedRecords(node)),
  render: (_value, context) => statsLines(context),
};
