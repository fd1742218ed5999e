import type { Task } from '#core/task.js';
import { fieldKey, type Criterion } from '../fields.js';
import { samplePositions } from '../positions.js';
import type { Query } from '../query.js';
import { FieldReaders } from '../types/field-readers.js';
import { isTime } from '../types/notations.js';
import { sensibleSpan, type Span } from './spans.js';

const SAMPLE_ROWS = 100;

/** The span by which to group the query's rows, if this field holds times. */
export function* suggestedSpan({ stage }: Query, field: Criterion): Task<Span | undefined> {
  const { list, members, types } = stage;
  const table = yield* types.find([field]);
  if (!isTime(table.get(fieldKey(field))!.notation)) return undefined;
  const reader = new FieldReaders(table).of(field);
  const times = [...samplePositions(members.count, SAMPLE_ROWS)].flatMap((index) => {
    return reader.column.time(reader.cellOf(list.children!.at(members.at(index)))) ?? [];
  });
  return times.length > 0 ? sensibleSpan(times) : undefined;
}
