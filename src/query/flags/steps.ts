// The steps that the command's flags ask for.
import { InputError, UsageError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { withSubject } from '#sources/values/expressions/expression.js';
import { describeThrown } from '#sources/values/index.js';
import { columnsOf } from '../columns.js';
import { fieldName, type Field } from '../fields.js';
import { parseCriterion, parseField } from '../parse-field.js';
import { filterJob } from '../stages/filter.js';
import type { QueryStep } from '../steps.js';
import { asList } from '../lists.js';

export const GROUP_FIELDS: readonly Field[] = [['value'], ['count']];
/** Up to a comma that is not inside quotes. */
const LISTED_FIELD = /(?:\["(?:\\.|[^"\\])*"\]|[^,])+/g;

export interface QueryFlags {
  readonly where?: string;
  readonly group?: string;
  readonly sort?: readonly string[];
  readonly limit?: string;
  readonly columns?: string;
}

function whereStep(text: string, list: Node): QueryStep {
  const step = { kind: 'where', expression: withSubject(text) } as const;
  try {
    filterJob(step, list, undefined);
  } catch (error) {
    const cause = error instanceof InputError ? error.message : describeThrown(error);
    throw new InputError(`--where: ${cause}`);
  }
  return step;
}

function sortStep(text: string, known: readonly Field[]): QueryStep {
  const isHeading = known.some((field) => fieldName(field) === text);
  const [, name = text, direction] = (!isHeading && /^(.*):(asc|desc)$/is.exec(text)) || [];
  const descending = direction?.toLowerCase() === 'desc';
  return { kind: 'sort', field: parseCriterion(name, known), descending };
}

function columnsStep(text: string, known: readonly Field[]): QueryStep {
  const isHeading = (name: string) => known.some((field) => fieldName(field) === name);
  const names = isHeading(text) ? [text] : (text.match(LISTED_FIELD) ?? []);
  if (names.length === 0) throw new UsageError('--columns needs at least one field');
  const trimmed = new Set(names.map((name) => (isHeading(name) ? name : name.trim())));
  return { kind: 'columns', fields: Array.from(trimmed, (name) => parseField(name, known)) };
}

/** In the order in which the flags apply, wherever they stood on the command line. */
export function* stepsOfFlags(flags: QueryFlags, given: Node): Task<QueryStep[]> {
  const list = asList(given);
  const { where, group, sort = [], limit, columns } = flags;
  const namesFields = group !== undefined || sort.length > 0 || columns !== undefined;
  const ofRecords = namesFields ? (yield* columnsOf(list)).map(({ field }) => field) : [];
  const known = group === undefined ? ofRecords : GROUP_FIELDS;
  const steps: QueryStep[] = [];
  if (where !== undefined) steps.push(whereStep(where, list));
  if (group !== undefined) steps.push({ kind: 'group', field: parseCriterion(group, ofRecords) });
  // The first --sort has priority, and among steps the last has.
  steps.push(...sort.map((text) => sortStep(text, known)).reverse());
  if (limit !== undefined) steps.push({ kind: 'limit', count: Number(limit) });
  if (columns !== undefined) steps.push(columnsStep(columns, known));
  return steps;
}
