// Running the steps of a tab's list, and keeping their result and its columns up to date.
import type { Column, Query, QueryStep } from '#query/query-bundle.js';
import { ListView, type ListResult } from '../../state/list-view.js';
import { queryEngine } from '#query/engine.js';
import { InputError } from '#core/errors.js';
import { wait, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import type { Row } from '#core/tree/row.js';
import type { CommandContext } from '../command.js';
import { withLogColumnsFirst } from './log-columns.js';
import { untilLoaded } from '../until-complete.js';
import { isList } from '#query/lists.js';

const MIN_RECORDS_FOR_COLUMNS = 200;

const STEP_LABELS: Partial<Record<QueryStep['kind'], string>> = {
  sort: 'Sorting',
  group: 'Grouping',
};

interface StepOptions {
  readonly replacesLast?: boolean;
  readonly startsAtLastColumn?: boolean;
  /** If given, a step that matches nothing is undone and this is called. */
  readonly onEmpty?: (warnings: readonly string[]) => void;
  /** Runs when the result is whole. */
  readonly afterwards?: Task;
}

function queryOver({ tab, host }: CommandContext, listRow: Row): Query {
  const options = { scope: tab.scopeAt(listRow, host.scope), isLoading: tab.isLoading };
  return queryEngine().Query.over(listRow.node, options);
}

/** Shows this list in place of the tree, unless a list is on show already. */
export function openList(context: CommandContext, listRow: Row): ListView {
  const { tab } = context;
  if (tab.list) return tab.list;
  const list = new ListView(listRow.store(), queryOver(context, listRow));
  tab.openList(list);
  return list;
}

export function* columnsFor(query: Query): Task<Column[]> {
  const columns = yield* queryEngine().columnsOf(query);
  return query.isGrouped || query.projection ? columns : withLogColumnsFirst(columns);
}

export function* findColumns({ query, columns }: ListResult): Task {
  columns.replace(yield* columnsFor(query), query.stage.members.count);
}

/** A few more rows may bring new columns to a short table. A long one must double. */
function needsColumns({ columns, query }: ListResult): boolean {
  const { count } = query.stage.members;
  if (count === columns.rowCount) return false;
  return columns.rowCount < MIN_RECORDS_FOR_COLUMNS || count >= 2 * columns.rowCount;
}

/** Runs the steps on the list's new records, or on all of them if the list was reloaded. */
export function* updateList(context: CommandContext): Task {
  const { tab } = context;
  const { list } = tab;
  if (!list) return;
  const { result, listRow } = list;
  let seenCount: number;
  do {
    seenCount = listRow.count;
    const wasReloaded = result.query.input !== listRow.node;
    const query = wasReloaded
      ? queryOver(context, listRow).withAll(result.query.steps)
      : result.query;
    const isFirstRun = wasReloaded || !result.hasRun;
    // Rows show as they are found, under the columns of the step before if it has left any.
    const lacksColumns = result.columns.all.length === 0 || query.isGrouped || query.projection;
    if (list.isTable && isFirstRun && lacksColumns) {
      result.columns.replace(yield* columnsFor(query));
    }
    yield* query.run();
    if (list.isTable && (isFirstRun || needsColumns(result))) {
      result.columns.replace(yield* columnsFor(query), query.stage.members.count);
    }
    result.finishRun(query);
    // Repeat if records arrived during the run. An open pipe triggers its own update.
  } while (listRow.count !== seenCount && tab.origin.completeness !== 'open');
  tab.selection.dropRemoved();
}

/** Goes back a step, and to the tree if nothing else is left to show. */
export function dropStep({ tab }: CommandContext): void {
  tab.changeList((list) => list.pop());
  if (tab.list && !tab.list.hasSteps && !tab.isTable) tab.closeList();
}

/**
 * Runs the current query, whose rows appear as they are found. If the run fails or is cancelled, its
 * step is undone, so that a partial result is never mistaken for a whole one.
 */
export function runSteps(context: CommandContext, { onEmpty, afterwards }: StepOptions = {}): void {
  const { tab } = context;
  const { result } = tab.list!;
  function undoUnfinished(): void {
    if (tab.list?.result !== result) return;
    while (tab.list && !tab.list.result.hasRun) dropStep(context);
  }
  function* run(): Task {
    try {
      yield* updateList(context);
    } catch (error) {
      undoUnfinished();
      throw error;
    }
    const mayGetMore = tab.isFollowing || tab.origin.completeness === 'open';
    const warnings =
      tab.list?.takeNew(yield* queryEngine().warningsAbout(result.query), result) ?? [];
    if (onEmpty && result.root.count === 0 && !mayGetMore) {
      dropStep(context);
      onEmpty(warnings);
    } else if (warnings.length > 0) {
      context.say(warnings.join('; '));
    }
    if (afterwards) yield* afterwards;
  }
  const { steps, runsUserCode } = result.query;
  const label = STEP_LABELS[steps.at(-1)?.kind ?? 'where'] ?? 'Filtering';
  context.start(
    { label, lane: 'filter', runsUserCode, movesCursor: true, onCancel: undoUnfinished },
    run(),
  );
}

/** Shows the result of the query that `next` makes of the present one. */
export function addStep(
  context: CommandContext,
  listRow: Row,
  next: (query: Query) => Query,
  options: StepOptions = {},
): void {
  const { tab } = context;
  const list = openList(context, listRow);
  let query: Query;
  try {
    query = next(list.result.query);
  } catch (error) {
    if (!list.hasSteps && !list.isTable) tab.closeList();
    throw error;
  }
  tab.changeList(() => list.push(query, options));
  if (options.startsAtLastColumn) list.result.columns.startAtLast();
  runSteps(context, options);
}

/** For a step that leaves the rows where they are: takes the cursor back to the row that it is on now. */
export function keepingPlace({ tab }: CommandContext): Task {
  const [record, ...below] = tab.cursor.lineage().slice(tab.list ? 1 : Infinity);
  function* goBack(): Task {
    if (!record || tab.cursor.index > 0 || record.index >= tab.root.count) return;
    tab.goTo(tab.root.child(record.index).followPathOf(below));
  }
  return goBack();
}

export function noListError(): InputError {
  return new InputError('There is no list here: move to an array, a Map or a Set');
}

/** Opens the list under the cursor as a table, after the steps that the command line asks for. */
export function* applyQueryFlags(
  context: CommandContext,
  stepsFor: (list: Node) => Promise<QueryStep[]>,
): Task {
  const { tab } = context;
  yield* context.untilEnded('motion');
  const listRow = tab.cursor;
  // An object that is still being read may yet prove to be a list.
  yield* untilLoaded(context, () => !isList(listRow.node));
  const steps = yield* wait(() => stepsFor(listRow.node));
  const list = openList(context, listRow);
  list.setTable(true);
  tab.changeList(() => {
    for (const step of steps) list.push(list.result.query.with(step));
  });
  runSteps(context);
}
