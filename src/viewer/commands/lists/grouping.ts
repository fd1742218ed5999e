// `%` and `+`: groups, and their figures.
import type { Task } from '#core/task.js';
import type { Row } from '#core/tree/row.js';
import { queryEngine } from '#query/engine.js';
import type {
  Criterion,
  Figure,
  GroupBy,
  Grouping,
  Query,
  QueryStep,
} from '#query/query-bundle.js';
import type { CommandContext } from '../command.js';
import {
  askForField,
  chosenAmong,
  completerOf,
  currentList,
  currentQuery,
  knownColumns,
  withField,
} from './current-field.js';
import { fieldAt } from './find-list.js';
import { addStep, keepingPlace } from './list-steps.js';

/** At the prompt for a span: each different value is a group. */
const NO_SPAN = 'exact';
const STATISTICS_HINT = 'sum, mean, min, max, median, p1 to p99, distinct';

/** A column of times is grouped by a span, unless one was typed. */
function withSpan(context: CommandContext, query: Query, by: GroupBy, use: (by: GroupBy) => void) {
  function* choose(): Task {
    use({ ...by, span: by.span ?? (yield* queryEngine().suggestedSpan(query, by.field)) });
  }
  context.start({ label: 'Grouping', movesCursor: true }, choose());
}

function groupRecords(context: CommandContext, list: Row, given: GroupBy): void {
  const query = currentQuery(context, list);
  const figures = query.steps.filter((step) => step.kind === 'figure');
  withSpan(context, query, given, (by) => {
    const grouping = figures.reduce<Grouping>(queryEngine().withFigure, { by: [by], figures: [] });
    addStep(context, list, (before) => before.with({ kind: 'group', ...grouping }), {
      // That is the newest figure, which `^` can then sort by.
      startsAtLastColumn: figures.length > 0,
    });
  });
}

/** Grouping anew discards the steps that were taken on the old groups. */
function regroup(context: CommandContext, query: Query, by: readonly GroupBy[]): void {
  const { ungrouped, grouping, steps } = query;
  const next = ungrouped.with({ kind: 'group', by, figures: grouping!.figures });
  addStep(context, context.tab.root, () => next);
  if (steps.length > next.steps.length) {
    context.say('The steps on the earlier groups are gone: u undoes');
  }
}

function askForSpan(context: CommandContext, query: Query, current: GroupBy): void {
  const choices = [...queryEngine().SPANS, NO_SPAN] as const;
  context.ask({
    label: 'Span: ',
    hint: choices.join(', '),
    complete: completerOf(choices),
    onSubmit(text) {
      if (text.trim() === '') return;
      const choice = chosenAmong(choices, text);
      const changed = { field: current.field, span: choice === NO_SPAN ? undefined : choice };
      regroup(
        context,
        query,
        query.grouping!.by.map((by) => (by === current ? changed : by)),
      );
    },
  });
}

function groupFurther(context: CommandContext, query: Query): void {
  const { list } = context.tab;
  const current = list?.isTable ? list.result.columns.current?.groupedBy : undefined;
  if (current?.span) return askForSpan(context, query, current);
  askForField(context, query.ungrouped, 'Group also by: ', (text, known) => {
    withSpan(context, query.ungrouped, queryEngine().parseGroupBy(text, known), (by) => {
      regroup(context, query, [...query.grouping!.by, by]);
    });
  });
}

export function group(context: CommandContext): void {
  const list = currentList(context);
  const query = currentQuery(context, list);
  if (query.isGrouped) return groupFurther(context, query);
  const field = fieldAt(context.tab, list);
  if (field) return groupRecords(context, list, { field });
  askForField(context, query, 'Group by: ', (text, known) => {
    groupRecords(context, list, queryEngine().parseGroupBy(text, known));
  });
}

/** Shows the records of the group under the cursor. */
export function drillDown(context: CommandContext): void {
  const { cursor, root } = context.tab;
  addStep(context, root, (query) => query.drillInto(cursor.index - root.added.length));
}

function askForStatistic(
  context: CommandContext,
  query: Query,
  field: Criterion,
  use: (figure: Figure) => void,
): void {
  const { NAMED_STATISTICS, STATISTICS, fieldKey, fieldName } = queryEngine();
  const column = knownColumns(query).find((each) => fieldKey(each.field) === fieldKey(field));
  const usual = column?.isNumeric === false ? 'distinct' : 'sum';
  context.ask({
    label: `Figure of ${fieldName(field)}: `,
    hint: `${STATISTICS_HINT} (Enter: ${usual})`,
    complete: completerOf([...NAMED_STATISTICS, 'p95', 'p99']),
    onSubmit(text) {
      use({ field, statistic: chosenAmong(STATISTICS, text.trim() || usual, STATISTICS_HINT) });
    },
  });
}

function addToGroups(context: CommandContext, query: Query, figure: Figure): void {
  const { ungrouped, steps } = query;
  const grouping = queryEngine().withFigure(query.grouping!, figure);
  if (grouping.figures === query.grouping!.figures) {
    return context.say('The groups have that figure');
  }
  const regrouped = ungrouped.with({ kind: 'group', ...grouping });
  const newField = [queryEngine().groupFieldNames(grouping).at(-1)!];
  const withNewColumn = (step: QueryStep): QueryStep => {
    if (step.kind === 'hide') return { ...step, rest: [...step.rest, newField] };
    return step.kind === 'columns' ? { ...step, fields: [...step.fields, newField] } : step;
  };
  const next = regrouped.withAll(steps.slice(regrouped.steps.length).map(withNewColumn));
  addStep(context, context.tab.root, () => next, { startsAtLastColumn: true });
}

/** The groups do not show the records' fields, so it asks which one is meant. */
function askForFigureOfGroups(context: CommandContext, query: Query): void {
  const { parseCriterion, splitSuffix, STATISTICS } = queryEngine();
  const add = (figure: Figure) => addToGroups(context, query, figure);
  askForField(context, query.ungrouped, 'Figure of: ', (text, known) => {
    const [name, statistic] = splitSuffix(text, known, STATISTICS);
    const field = parseCriterion(name, known);
    if (statistic) add({ field, statistic });
    else askForStatistic(context, query.ungrouped, field, add);
  });
}

export function addFigure(context: CommandContext): void {
  const query = currentQuery(context, currentList(context));
  if (query.isGrouped) return askForFigureOfGroups(context, query);
  withField(context, 'Figure of: ', (list, field) => {
    askForStatistic(context, query, field, (figure) => {
      const step = { kind: 'figure', ...figure } as const;
      addStep(context, list, (before) => before.with(step), { afterwards: keepingPlace(context) });
      context.say(
        `Now % on a column gives each of its groups the ${queryEngine().describeStep(step)}`,
      );
    });
  });
}
