// The figures of the Stats lens: from a sample at once, and then from every record.
import type { Task } from '#core/task.js';
import { clip } from '#core/text/escape.js';
import { plainText } from '#core/text/spans.js';
import { briefSpans } from '#core/tree/describe.js';
import type { Node } from '#core/tree/node.js';
import { valueNode } from '#sources/values/index.js';
import { sampleFields } from '../columns/columns.js';
import { fieldKey, headingsOf, type Field } from '../fields.js';
import { addPassedOver } from '../groups/keys.js';
import { samplePositions } from '../positions.js';
import { resultOf } from '../result-node.js';
import { asNodes, type Records } from '../scan/pieces.js';
import { scan } from '../scan/scan.js';
import type { ColumnTypes } from '../types/column-types.js';
import { definitionOf } from '../types/notations.js';
import { MAX_FIELDS, type StatsWork, type ListTally } from '../work/stats.js';
import { estimateDistinct, mergeRegisters } from './distinct-counter.js';
import { distributionOf, mergeMeasures, type Distribution, type Measures } from './measures.js';
import { BRIEF_LENGTH, type Counted, type TallyData, type TallyKey } from './tally.js';
import { epochMs } from '../types/dates.js';
import { totalRowWarnings } from './total-row.js';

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
  /** Strings such as `NA` among numbers or dates. */
  readonly placeholders: number;
  /** Other strings that are no numbers or dates, where the rest are. */
  readonly unread: { readonly count: number; readonly example?: string };
  /** What the numbers count, if the cells do not show it. */
  readonly unit: string | undefined;
  /** What was guessed or assumed in reading the cells. */
  readonly remarks: readonly string[];
  readonly numbers: Distribution | undefined;
  readonly dates: Pick<Distribution, 'min' | 'max'> | undefined;
  /** Absent if there are arrays or objects, which are not compared. */
  readonly distinct: number | undefined;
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
  /** About the list as a whole. Escaped. */
  readonly warnings: readonly string[];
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
  for (const name of ['blanks', 'nonFinite', 'placeholders'] as const) {
    target[name] += source[name];
  }
  addPassedOver(target.unread, source.unread);
}

function mergeListTallies(target: ListTally, source: ListTally): void {
  mergeTallies(target.items, source.items);
  for (const [name, tally] of source.fields) {
    const known = target.fields.get(name);
    if (known) mergeTallies(known, tally);
    else target.fields.set(name, tally);
  }
  source.paths.forEach((tally, index) => mergeTallies(target.paths[index]!, tally));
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

const UNCOMPARED_TYPES = ['array', 'object', 'map', 'set', 'bytes', 'error', 'function'];

function epochRange({ min, max }: Measures): FieldStats['dates'] {
  const [from, to] = [min, max].map((end) => end && epochMs(Number(end.value)));
  if (from === undefined || to === undefined) return undefined;
  return { min: new Date(from).toISOString(), max: new Date(to).toISOString() };
}

function fieldStats(tally: TallyData, field: Field, columnTypes: ColumnTypes): FieldStats {
  const { types, blanks, nonFinite, placeholders, unread, hasAllValues, values } = tally;
  const count = [...types.values()].reduce((sum, each) => sum + each, 0);
  const notation = columnTypes.typeOf(field)?.notation ?? 'text';
  const distinct = hasAllValues ? values.size : Math.min(count, estimateDistinct(tally.registers));
  return {
    count,
    types,
    blanks,
    nonFinite,
    placeholders,
    unread,
    unit: definitionOf(notation).unit,
    remarks: columnTypes.remarksOn(field, { countsUnread: false }),
    numbers: notation === 'code' ? undefined : distributionOf(tally.numbers),
    dates: notation === 'epoch' ? epochRange(tally.numbers) : distributionOf(tally.dates),
    distinct: UNCOMPARED_TYPES.some((type) => types.has(type)) ? undefined : distinct,
    commonest: commonestOf(tally, count),
    hasTooManyValues: !hasAllValues,
  };
}

/** The top-level fields in the order in which they first occur, each followed by those inside it. */
function talliedFields({ fields, paths }: ListTally, work: StatsWork): [Field, TallyData][] {
  const byPath = (work.paths ?? []).map((path, at): [Field, TallyData] => [path, paths[at]!]);
  const found = byPath.filter(([, tally]) => tally.types.size > 0);
  if (work.hasChosenFields) return found;
  const top = [...fields].sort((a, b) => a[1].first - b[1].first).slice(0, MAX_FIELDS);
  return top.flatMap(([name, tally]): [Field, TallyData][] => [
    [[name], tally],
    ...found.filter(([path]) => path[0] === name),
  ]);
}

class ListSummary {
  readonly #types: ColumnTypes;
  readonly #warnings: readonly string[];

  constructor(types: ColumnTypes, warnings: readonly string[]) {
    this.#types = types;
    this.#warnings = warnings;
  }

  /** Tallies again if a cell has shown that a column has another type than was guessed. */
  *exactly(records: Records, given: StatsWork): Task<Stats> {
    for (let typed = typedFieldsOf(given); ;) {
      const types = yield* this.#types.find(typed);
      const work = { ...given, types };
      const { tally, doubted } = yield* tallyList(records, work);
      const all = [[], ...talliedFields(tally, work).map(([field]) => field)];
      const inDoubt = all.filter((field) => doubted.has(fieldKey(field)));
      yield* this.#types.verify(inDoubt);
      const isRevised = (field: Field) =>
        this.#types.typeOf(field)!.notation !== (types.get(fieldKey(field))?.notation ?? 'text');
      if (!inDoubt.some(isRevised)) return yield* this.#statsOf(tally, work, false);
      typed = [...typed, ...inDoubt];
    }
  }

  *draft(sample: Records, given: StatsWork): Task<Stats> {
    const work = { ...given, types: yield* this.#types.find(typedFieldsOf(given)) };
    return yield* this.#statsOf((yield* tallyList(sample, work)).tally, work, true);
  }

  *#statsOf(listTally: ListTally, work: StatsWork, isSample: boolean): Task<Stats> {
    const tallied = talliedFields(listTally, work);
    const names = headingsOf(tallied.map(([field]) => field));
    const fields = new Map<string, FieldStats>();
    for (const [index, [field, tally]] of tallied.entries()) {
      fields.set(names[index]!, fieldStats(tally, field, this.#types));
      yield;
    }
    const { items, records } = listTally;
    const hasMoreFields = listTally.hasMoreFields || listTally.fields.size > MAX_FIELDS;
    return {
      items: fieldStats(items, [], this.#types),
      fields,
      records,
      hasMoreFields,
      isSample,
      warnings: this.#warnings,
    };
  }
}

function typedFieldsOf({ names = [], paths = [], hasChosenFields }: StatsWork): Field[] {
  return hasChosenFields ? [...paths] : [[], ...names.map((name) => [name]), ...paths];
}

function* tallyList(records: Records, work: StatsWork) {
  let tally: ListTally | undefined;
  const doubted = new Set<string>();
  yield* scan(records, 0, { label: 'Counting', work }, (part) => {
    for (const [key, { needsFullScan }] of part.observed) if (needsFullScan) doubted.add(key);
    if (tally) mergeListTallies(tally, part);
    tally ??= part;
    return false;
  });
  return { tally: tally!, doubted };
}

/** As nodes, which know how a number was written. */
function sampleOf({ list, members }: Records): Records {
  const children = list.children!;
  const widths = Array.from(
    samplePositions(members.count, 10),
    (index) => children.at(members.at(index)).children?.count ?? 1,
  );
  const size = Math.floor(SAMPLE_VALUES / Math.min(Math.max(1, ...widths), MAX_FIELDS));
  const indexes = samplePositions(members.count, size);
  return asNodes(
    children,
    Uint32Array.from(indexes, (index) => members.at(index)),
  );
}

/** The fields that the table shows, and the top-level ones that they lie in. */
function* fieldsToTally(records: Records): Task<Pick<StatsWork, 'names' | 'paths'>> {
  const sampled = yield* sampleFields(records, { readsShortListWhole: true });
  const fields = sampled.map(({ field }) => field).filter(([name]) => typeof name === 'string');
  const names = [...new Set(fields.map(([name]) => String(name)))];
  // Beyond the limit, the collector keeps the fields that come first in the records.
  if (names.length > MAX_FIELDS) return {};
  return { names, paths: fields.filter((field) => field.length > 1).slice(0, MAX_FIELDS) };
}

/** The figures for every item of a list. `onSample` gets a first look at a long one. */
export function* listStats(list: Node, onSample: (stats: Stats) => void): Task<Stats> {
  const { records, types, projection } = resultOf(list);
  const fields = projection
    ? { paths: projection.fields, hasChosenFields: true }
    : yield* fieldsToTally(records);
  const work: StatsWork = { kind: 'stats', capacity: MAX_CAPACITY, ...fields };
  const summary = new ListSummary(types, totalRowWarnings(records));
  const sample = sampleOf(records);
  if (sample.members.count === records.members.count) return yield* summary.exactly(sample, work);
  const draft = yield* summary.draft(sample, work);
  onSample(draft);

  const share = Math.floor(COUNTED_VALUES / (draft.fields.size || 1));
  const capacity = Math.min(MAX_CAPACITY, Math.max(MIN_CAPACITY, share));
  return yield* summary.exactly(records, { ...work, capacity });
}
