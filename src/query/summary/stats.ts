// The figures of the Stats lens: from a sample at once, and then from every record.
import type { Task } from '#core/task.js';
import { clip } from '#core/text/escape.js';
import { plainText } from '#core/text/spans.js';
import { briefSpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { valueNode } from '#sources/values/index.js';
import { betterNotation, MIN_READ_SHARE, type Notation } from '../notations.js';
import { positionsIn, samplePositions } from '../positions.js';
import { recordsOf } from '../result-node.js';
import type { Records } from '../scan/pieces.js';
import { scan } from '../scan/scan.js';
import { MAX_FIELDS, type StatsWork, type ListTally } from '../work/stats.js';
import { estimateDistinct, mergeRegisters } from './distinct-counter.js';
import { distributionOf, mergeMeasures, type Distribution } from './measures.js';
import { BRIEF_LENGTH, type Counted, type TallyData, type TallyKey } from './tally.js';

/** A sample has about this many values. A record counts as many as it has fields. */
const SAMPLE_VALUES = 5000;
/** The different values that each thread counts exactly, shared among the fields. */
const COUNTED_VALUES = 300_000;
const MIN_CAPACITY = 2000;
const MAX_CAPACITY = 100_000;
const COMMONEST = 5;
/** Where not every value was counted, a rarer one may lead only by chance. */
const MIN_ESTIMATED_SHARE = 0.001;

/** The figures for one field, or for the items that are no records. */
export interface FieldStats {
  readonly count: number;
  readonly types: ReadonlyMap<string, number>;
  readonly blanks: number;
  readonly nonFinite: number;
  /** Strings such as `n/a` among numbers or dates. */
  readonly strayWords: number;
  readonly numbers: Distribution | undefined;
  readonly dates: Distribution | undefined;
  readonly distinct: number;
  /** Escaped text. None if no value was seen twice. */
  readonly commonest: readonly { readonly text: string; readonly count: number }[];
  /** If so, `distinct` is an estimate, and the counts in `commonest` may be too low. */
  readonly hasTooManyValues: boolean;
}

export interface Stats {
  readonly items: FieldStats;
  readonly fields: ReadonlyMap<string, FieldStats>;
  readonly records: number;
  readonly hasMoreFields: boolean;
  readonly isSample: boolean;
}

function addCounts<Key>(target: Map<Key, number>, source: Map<Key, number>): void {
  for (const [key, count] of source) target.set(key, (target.get(key) ?? 0) + count);
}

function mergeTallies(target: TallyData, source: TallyData): void {
  target.first = Math.min(target.first, source.first);
  addCounts(target.types, source.types);
  for (const [key, counted] of source.values) {
    const known = target.values.get(key);
    if (known) known.count += counted.count;
    else target.values.set(key, counted);
  }
  target.hasAllValues &&= source.hasAllValues;
  mergeRegisters(target.registers, source.registers);
  mergeMeasures(target.numbers, source.numbers);
  mergeMeasures(target.dates, source.dates);
  for (const name of ['blanks', 'nonFinite', 'readStrings', 'words'] as const) {
    target[name] += source[name];
  }
  target.unread ??= source.unread;
}

function mergeListTallies(target: ListTally, source: ListTally): void {
  mergeTallies(target.items, source.items);
  for (const [name, tally] of source.fields) {
    const known = target.fields.get(name);
    if (known) mergeTallies(known, tally);
    else target.fields.set(name, tally);
  }
  target.records += source.records;
  target.hasMoreFields ||= source.hasMoreFields;
}

function briefOf(key: TallyKey, { written, other }: Counted, isOfFile: boolean): string {
  if (other) return other.brief;
  if (typeof key === 'bigint' && isOfFile) return clip(String(key), BRIEF_LENGTH);
  return written
    ? clip(written, BRIEF_LENGTH)
    : plainText(briefSpans(valueNode(key), BRIEF_LENGTH));
}

function commonestOf(
  { values, types, hasAllValues }: TallyData,
  total: number,
): FieldStats['commonest'] {
  const all = [...values];
  const least = hasAllValues ? 2 : Math.max(2, total * MIN_ESTIMATED_SHARE);
  const repeated = all.filter(([, { count }]) => count >= least);
  return (repeated.length > 0 && hasAllValues && all.length <= COMMONEST ? all : repeated)
    .sort((a, b) => b[1].count - a[1].count)
    .slice(0, COMMONEST)
    .map(([key, counted]) => ({
      text: briefOf(key, counted, !types.has('bigint')),
      count: counted.count,
    }));
}

function fieldStats(tally: TallyData): FieldStats {
  const { types, blanks, nonFinite, readStrings, words, hasAllValues, values } = tally;
  const count = [...types.values()].reduce((sum, each) => sum + each, 0);
  const hasQuantities = ['number', 'bigint', 'date'].some((type) => types.has(type));
  const isMeasured = hasQuantities || readStrings >= (readStrings + words) * MIN_READ_SHARE;
  return {
    count,
    types,
    blanks,
    nonFinite,
    strayWords: isMeasured && !hasQuantities ? words : 0,
    numbers: isMeasured ? distributionOf(tally.numbers) : undefined,
    dates: isMeasured ? distributionOf(tally.dates) : undefined,
    distinct: hasAllValues ? values.size : Math.min(count, estimateDistinct(tally.registers)),
    commonest: commonestOf(tally, count),
    hasTooManyValues: !hasAllValues,
  };
}

function* statsOf(listTally: ListTally, isSample: boolean): Task<Stats> {
  const fields = new Map<string, FieldStats>();
  const inOrder = [...listTally.fields].sort((a, b) => a[1].first - b[1].first);
  for (const [name, tally] of inOrder.slice(0, MAX_FIELDS)) {
    fields.set(name, fieldStats(tally));
    yield;
  }
  const hasMoreFields = listTally.hasMoreFields || inOrder.length > MAX_FIELDS;
  return {
    items: fieldStats(listTally.items),
    fields,
    records: listTally.records,
    hasMoreFields,
    isSample,
  };
}

function* tallyList(records: Records, work: StatsWork): Task<ListTally> {
  let listTally: ListTally | undefined;
  yield* scan(records, 0, { label: 'Counting', work }, (part) => {
    if (listTally) mergeListTallies(listTally, part);
    listTally ??= part;
    return false;
  });
  return listTally!;
}

function sampleOf({ children }: Node): Records {
  const count = children!.count;
  const widths = Array.from(
    samplePositions(count, 10),
    (at) => children!.at(at).children?.count ?? 1,
  );
  const size = Math.floor(SAMPLE_VALUES / Math.min(Math.max(1, ...widths), MAX_FIELDS));
  // As nodes, which know how a number was written.
  const asNodes = { count, at: (index: number) => children!.at(index), expect: children!.expect };
  return {
    list: { children: asNodes },
    members: positionsIn(Uint32Array.from(samplePositions(count, size))),
  };
}

/** The notation of each field, corrected where the whole list disproves the sample's guess. */
function notationsOf(listTally: ListTally, sample: ListTally) {
  let isRevised = false;
  function revised({ notation, unread }: TallyData, sampled: TallyData | undefined): Notation {
    const better = unread && betterNotation(notation, sampled?.sample ?? [], unread);
    isRevised ||= Boolean(better);
    return better || notation;
  }
  const items = revised(listTally.items, sample.items);
  const entries = Array.from(listTally.fields, ([name, tally]) => {
    return [name, revised(tally, sample.fields.get(name))] as const;
  });
  return { notations: { items, fields: new Map(entries) }, isRevised };
}

/** The figures for every item of a list. `onSample` gets a first look at a long one. */
export function* listStats(list: Node, onSample: (stats: Stats) => void): Task<Stats> {
  const sampled = sampleOf(list);
  const sample = yield* tallyList(sampled, { kind: 'stats', capacity: MAX_CAPACITY });
  if (sampled.members.count === list.children!.count) return yield* statsOf(sample, false);
  onSample(yield* statsOf(sample, true));

  const share = Math.floor(COUNTED_VALUES / (sample.fields.size || 1));
  const capacity = Math.min(MAX_CAPACITY, Math.max(MIN_CAPACITY, share));
  for (let { notations } = notationsOf(sample, sample); ;) {
    const listTally = yield* tallyList(recordsOf(list), { kind: 'stats', capacity, notations });
    const next = notationsOf(listTally, sample);
    if (!next.isRevised) return yield* statsOf(listTally, false);
    ({ notations } = next);
  }
}
