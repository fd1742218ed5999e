// The fields that a query names and no record has, which are likely misspelt.
import type { Task } from '#core/task.js';
import { unknownName } from '#core/text/suggest.js';
import { sampleFields } from '../columns/columns.js';
import { analyse } from '../expression/analyse.js';
import { isFormula } from '../expression/formula.js';
import { fieldKey, fieldName, type Criterion, type Field } from '../fields.js';
import { fieldsOfGrouping } from '../groups/grouping.js';
import type { Query } from '../query.js';
import type { Records } from '../scan/pieces.js';
import { scan } from '../scan/scan.js';
import type { QueryStep } from '../steps.js';
import { hasField } from '../work/presence.js';
import { KEY_FIELD } from '../named-records.js';

/** Most fields are in the first records, and then no scan is needed. */
const GLANCED_RECORDS = 5;

function criteriaOf(step: QueryStep): readonly Criterion[] {
  switch (step.kind) {
    case 'where':
      return analyse(step.expression).fields;
    case 'sort':
    case 'type':
      return [step.field];
    case 'group':
      return fieldsOfGrouping(step);
    case 'columns':
      return step.fields;
    default:
      return [];
  }
}

const fieldsNamedBy = (step: QueryStep): Field[] =>
  criteriaOf(step).flatMap((criterion): readonly Field[] =>
    isFormula(criterion) ? criterion.reads : [criterion],
  );

function* absentFrom(records: Records, named: readonly Field[]): Task<Field[]> {
  const { list, members } = records;
  let fields = named.filter((field) => field.length > 0);
  for (
    let index = 0;
    index < Math.min(members.count, GLANCED_RECORDS) && fields.length > 0;
    index++
  ) {
    const record = list.children!.at(members.at(index));
    fields = fields.filter((field) => !hasField(record, field));
  }
  if (fields.length === 0 || members.count === 0) return [];
  const found = new Set<number>();
  const job = { label: 'Checking the fields', work: { kind: 'presence', fields } } as const;
  yield* scan({ list, members }, 0, job, (indexes) => {
    for (const index of indexes) found.add(index);
    return found.size === fields.length;
  });
  return fields.filter((_field, index) => !found.has(index));
}

/** `steps` all name fields of the list that `whole` has unfiltered. */
function* unknownIn(whole: Query, steps: readonly QueryStep[]): Task<string[]> {
  const named = new Map(steps.flatMap(fieldsNamedBy).map((field) => [fieldKey(field), field]));
  const absent = yield* absentFrom(whole.stage, [...named.values()]);
  if (absent.length === 0) return [];
  const known = (yield* sampleFields(whole.stage)).map(({ field }) => fieldName(field));
  if (whole.list.kind !== 'array' && !whole.isGrouped) known.push(KEY_FIELD);
  return absent.map((field) => unknownName('field', fieldName(field), known));
}

/** Steps before a grouping name fields of the records, and those after it fields of the groups. */
export function* unknownFields({ lineage, steps }: Query): Task<string[]> {
  const groupedAt = steps.findIndex(({ kind }) => kind === 'group') + 1;
  if (groupedAt === 0) return yield* unknownIn(lineage[0]!, steps);
  return [
    ...(yield* unknownIn(lineage[0]!, steps.slice(0, groupedAt))),
    ...(yield* unknownIn(lineage[groupedAt]!, steps.slice(groupedAt))),
  ];
}
