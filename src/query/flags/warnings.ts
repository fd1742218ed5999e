// Why the result of the query flags may not be what was meant. Printing, attaching and the viewer
// all ask here.
import type { Task } from '#core/task.js';
import { unknownName } from '#core/text/suggest.js';
import type { Node } from '#core/tree/node.js';
import { childrenOf } from '#core/tree/nodes.js';
import { columnsOf } from '../columns.js';
import { analyse, isBuiltInMember } from '../expression/analyse.js';
import { isFormula } from '../expression/formula.js';
import { fieldName, fieldNode, type Criterion, type Field } from '../fields.js';
import { GROUP_FIELDS } from './steps.js';
import { firstItems, isRecord } from '../lists.js';
import type { Query } from '../query.js';

const CHECKED_ROWS = 200;

/** Of a formula's paths only the first name is checked, since the rest may be such as `length`. */
function fieldsNamedBy(criterion: Criterion): Field[] {
  if (!isFormula(criterion)) return [criterion];
  const names = new Set(criterion.reads.flatMap((path) => path.slice(0, 1)));
  return [...names].filter((name) => !isBuiltInMember(name)).map((name) => [name]);
}

function absentFrom(list: Node, fields: readonly Field[]): Field[] {
  const records = [...childrenOf(list, fields.length > 0 ? CHECKED_ROWS : 0)];
  return fields.filter((field) => !records.some((record) => fieldNode(record, field)));
}

function* unknownFields({ steps, node, list, groupField }: Query): Task<string[]> {
  const unknown = (known: readonly Field[]) => (field: Field) =>
    unknownName('field', fieldName(field), known.map(fieldName));
  const named = steps.flatMap((step) => {
    if (step.kind === 'columns') return step.fields;
    return step.kind === 'sort' ? fieldsNamedBy(step.field) : [];
  });
  const notInRows = absentFrom(node, named);
  // Several groups prove that the field exists.
  const grouped = groupField && node.children!.count === 1 ? fieldsNamedBy(groupField) : [];
  const notInRecords = absentFrom(list, groupField ? grouped : notInRows);
  const columns = notInRecords.length > 0 ? yield* columnsOf(list) : [];
  return [
    ...notInRecords.map(unknown(columns.map(({ field }) => field))),
    ...(groupField ? notInRows.map(unknown(GROUP_FIELDS)) : []),
  ];
}

/** An object can be read as one record or as a list of its values, and the choice may be wrong. */
function objectReading({ input, list, steps }: Query): string[] {
  if (input.kind !== 'object') return [];
  if (input !== list) {
    const hasRecords = firstItems(input, CHECKED_ROWS).filter(isRecord).length > 1;
    return hasRecords ? ["the object was taken as one record: try --eval 'Object.values($)'"] : [];
  }
  const names = steps.flatMap((step) =>
    step.kind === 'where' ? analyse(step.expression).names : [],
  );
  const readsOwnField = names.some((name) => fieldNode(input, [name]));
  return readsOwnField ? ["the object was taken as a list of its values: try --eval '[$]'"] : [];
}

/** Ask once the query has run. */
export function* warningsAbout(query: Query): Task<string[]> {
  return query.node.children!.count === 0 ? objectReading(query) : yield* unknownFields(query);
}
