// The steps that the command's flags ask for.
import { InputError, UsageError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { quote } from '#core/text/escape.js';
import type { Node } from '#core/tree/node.js';
import { withSubject } from '#sources/values/expressions/expression.js';
import { describeThrown } from '#sources/values/index.js';
import { sampleFields } from '../columns/columns.js';
import { fieldKey, headingsOf, shortName, type Field } from '../fields.js';
import { groupFieldNames, withFigure, type Grouping } from '../groups/grouping.js';
import { asList } from '../lists.js';
import {
  parseCriterion,
  parseField,
  parseFigure,
  parseGroupBy,
  splitSuffix,
} from '../parse-field.js';
import { filterJob } from '../stages/filter.js';
import { wholeList } from '../stages/stage.js';
import type { QueryStep } from '../steps.js';
import { CHOOSABLE_NOTATIONS } from '../types/notations.js';
import type { QueryFlags } from './query-flags.js';

/** Up to a comma that is not inside quotes. */
const LISTED_FIELD = /(?:\["(?:\\.|[^"\\])*"\]|[^,])+/g;

function whereStep(flag: string, text: string, list: Node): QueryStep {
  const step = { kind: 'where', expression: withSubject(text) } as const;
  try {
    filterJob(step, list, undefined);
  } catch (error) {
    const cause = error instanceof InputError ? error.message : describeThrown(error);
    throw new InputError(`${flag}: ${cause}`);
  }
  return step;
}

function typeSteps(texts: readonly string[], known: readonly Field[]): QueryStep[] {
  const chosen = new Map<string, QueryStep & { kind: 'type' }>();
  for (const text of texts) {
    const [name, notation] = splitSuffix(text, [], CHOOSABLE_NOTATIONS);
    if (!notation) {
      const choices = CHOOSABLE_NOTATIONS.join(', ');
      throw new UsageError(`--type takes FIELD:TYPE with one of ${choices}, not ${quote(text)}`);
    }
    const field = parseCriterion(name, known);
    const earlier = chosen.get(fieldKey(field))?.notation ?? notation;
    if (earlier !== notation) {
      throw new UsageError(`--type makes ${shortName(field)} both ${earlier} and ${notation}`);
    }
    chosen.set(fieldKey(field), { kind: 'type', field, notation });
  }
  return [...chosen.values()];
}

function groupingOf({ group = [], agg = [] }: QueryFlags, known: readonly Field[]): Grouping {
  const by = [...new Set(group)].map((text) => parseGroupBy(text, known));
  const figures = agg.map((text) => parseFigure(text, known));
  return figures.reduce<Grouping>(withFigure, { by, figures: [] });
}

function sortStep(text: string, known: readonly Field[]): QueryStep {
  const [name, direction] = splitSuffix(text, known, ['asc', 'desc']);
  return { kind: 'sort', field: parseCriterion(name, known), descending: direction === 'desc' };
}

function columnsStep(texts: readonly string[], known: readonly Field[]): QueryStep {
  const headings = new Set(headingsOf(known));
  const names = texts.flatMap((text) => {
    const listed = headings.has(text) ? [text] : (text.match(LISTED_FIELD) ?? []);
    if (listed.length === 0) throw new UsageError('--columns needs at least one field');
    return listed.map((name) => (headings.has(name) ? name : name.trim()));
  });
  const fields = names.map((name) => parseField(name, known));
  return {
    kind: 'columns',
    fields: [...new Map(fields.map((each) => [fieldKey(each), each])).values()],
  };
}

/** In the order in which the flags apply, wherever they stood on the command line. */
export function* stepsOfFlags(flags: QueryFlags, given: Node): Task<QueryStep[]> {
  const list = asList(given);
  const { type = [], where = [], group, agg, having = [], sort = [], limit, columns } = flags;
  const namesFields = (group ?? agg ?? columns) !== undefined || sort.length + type.length > 0;
  const ofRecords = namesFields
    ? (yield* sampleFields(wholeList(list))).map(({ field }) => field)
    : [];
  const grouping = (group ?? agg) && groupingOf(flags, ofRecords);
  const known = grouping ? groupFieldNames(grouping).map((name) => [name]) : ofRecords;
  const steps = typeSteps(type, ofRecords);
  steps.push(...where.map((text) => whereStep('--where', text, list)));
  if (grouping) steps.push({ kind: 'group', ...grouping });
  steps.push(...having.map((text) => whereStep('--having', text, list)));
  // The first --sort has priority, and among steps the last has.
  steps.push(...sort.map((text) => sortStep(text, known)).reverse());
  if (limit !== undefined) steps.push({ kind: 'limit', count: Number(limit) });
  if (columns) steps.push(columnsStep(columns, known));
  return steps;
}
