// The columns of a table, from the rows that it shows.
import type { Task } from '#core/task.js';
import { extraColumns } from '#core/tree/hidden-rows.js';
import { plainStep } from '#core/tree/path.js';
import { createPacer } from '#core/write/walking.js';
import { headingsOf, type Field } from '../fields.js';
import type { GroupBy } from '../groups/grouping.js';
import { isItem, isRecord } from '../lists.js';
import { startAndSpread } from '../positions.js';
import type { Records } from '../scan/pieces.js';
import type { ColumnTypes } from '../types/column-types.js';
import { definitionOf, isQuantity } from '../types/notations.js';
import {
  countNode,
  emptyCounts,
  innerCounts,
  leafFields,
  MAX_NESTING,
  type CountedField,
} from './field-counts.js';

/** A sample is this many rows from the start, and as many from all over. */
const SAMPLE_ROWS = 100;
/** Up to so many rows, a table reads them all. */
const MAX_FULLY_READ_ROWS = 2000;
/** Getters and private fields are slow to read, and alike throughout a class. */
const SAMPLE_RECORDS_PER_CLASS = 10;
const MAX_COLUMNS = 500;
const WELL_FILLED_SHARE = 0.5;

export interface Column {
  readonly field: Field;
  /** The heading, unescaped: `address.city`. No two columns have the same. */
  readonly name: string;
  /** Whether it holds numbers, or strings that spell them. */
  readonly isNumeric: boolean;
  /** Its type in words, where that says more than the type of a cell. */
  readonly typeLabel?: string | undefined;
  /** Among the columns of groups: what its values come from, or else which figure it holds. */
  readonly groupedBy?: GroupBy | undefined;
  readonly figureIndex?: number;
  /** For a figure that is a number: its text, padded so that the decimal points line up. */
  readonly formatFigure?: (value: number) => string;
}

interface SampledField extends CountedField {
  /** Of the sampled rows that have it. 0 for a private field or a getter. */
  readonly share: number;
  /** A private field or a getter, and no part of the records' data. */
  readonly isHidden?: boolean;
}

/** Fields that half of the rows have keep their order, and the others follow, commonest first. */
export function wellFilledFirst(fields: readonly SampledField[]): SampledField[] {
  const rank = ({ field, share }: SampledField) =>
    field.length > 0 ? Math.min(share, WELL_FILLED_SHARE) : 0;
  return fields.toSorted((a, b) => rank(b) - rank(a)).slice(0, MAX_COLUMNS);
}

/**
 * The fields of some of the rows in the order in which they first occur, with nested ones split up.
 * The records' private fields and getters come last.
 */
export function* sampleFields(
  { list, members }: Records,
  { readsShortListWhole = false } = {},
): Task<SampledField[]> {
  const isWhole = readsShortListWhole && members.count <= MAX_FULLY_READ_ROWS;
  const [top, ofClasses] = [emptyCounts(), emptyCounts()];
  const recordsByType = new Map<string, number>();
  const isDue = createPacer();
  for (const index of startAndSpread(members.count, isWhole ? members.count : SAMPLE_ROWS)) {
    const record = list.children!.at(members.at(index));
    if (isItem(record)) countNode(top, record, 0, MAX_COLUMNS);
    const seen = recordsByType.get(record.type) ?? 0;
    recordsByType.set(record.type, seen + 1);
    if (seen < SAMPLE_RECORDS_PER_CLASS && isItem(record) && isRecord(record)) {
      for (const row of extraColumns(record, (name) => !top.inner.has(name))) {
        const counts = innerCounts(ofClasses, plainStep(row.key), 0);
        if (counts) countNode(counts, row, MAX_NESTING);
      }
    }
    if (isDue()) yield;
  }
  const own = leafFields(top).map((each) => ({ ...each, share: each.counts.count / top.count }));
  const hidden = [...ofClasses.inner].flatMap(([name, counts]) =>
    top.inner.has(name) ? [] : { field: [name], counts, share: 0, isHidden: true },
  );
  return [...own, ...hidden];
}

/** `counts` is absent for a field that was chosen and not sampled. */
type ColumnSource = Pick<SampledField, 'field' | 'isHidden'> & Partial<SampledField>;

/** A getter is too slow to sample again just to learn that it gives numbers. */
const needsType = ({ counts, isHidden }: ColumnSource) =>
  !counts || counts.strings > 0 || !isHidden;

/** The fields with their headings and types. */
export function* typedColumns(
  sources: readonly ColumnSource[],
  types: ColumnTypes,
): Task<Column[]> {
  const names = headingsOf(sources.map(({ field }) => field));
  yield* types.find(sources.filter(needsType).map(({ field }) => field));
  return sources.map(({ field, counts }, index) => {
    const name = names[index]!;
    const type = types.typeOf(field);
    if (!type || (type.notation === 'text' && type.recheckOn === 'any string')) {
      return {
        field,
        name,
        isNumeric: !!counts && counts.numbers > counts.strings + counts.others,
      };
    }
    const { notation, isNative, isChosen } = type;
    const isPlain = notation === 'text' || (isNative && notation !== 'epoch');
    const typeLabel = isPlain && !isChosen ? undefined : definitionOf(notation).label;
    const isNumeric = isQuantity(notation) && (!counts || counts.inner.size + counts.others === 0);
    return { field, name, isNumeric, typeLabel };
  });
}
