// The keys that query a list: table, sort, group, hide and undo.
import { isFormula } from '#query/expression/formula.js';
import type { Criterion, Query, QueryStep } from '#query/query-bundle.js';
import type { ListView } from '../../state/list-view.js';
import { queryEngine } from '#query/engine.js';
import { InputError } from '#core/errors.js';
import { attempt, type Task } from '#core/task.js';
import { locate } from '#core/tree/locate.js';
import type { Node } from '#core/tree/node.js';
import { formatPath } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import type { CommandContext } from '../command.js';
import { copyNode } from '../actions/copy.js';
import { fieldAt, listAt } from './find-list.js';
import {
  addStep,
  columnsFor,
  dropStep,
  findColumns,
  noListError,
  openList,
  runSteps,
} from './list-steps.js';

/** Finding the columns for a prompt's completion stops after this many pauses. */
const MAX_COMPLETION_STEPS = 50;

/** The list on show, or else the one that the cursor is at or in. */
function currentList({ tab }: CommandContext): Row {
  const row = tab.list?.result.root ?? listAt(tab.cursor);
  if (!row) throw noListError();
  return row;
}

function showAsTable(context: CommandContext, list: ListView): void {
  const { tab } = context;
  const { focus } = tab;
  const { result } = list;
  list.setTable(true);
  tab.goTo(focus);
  function* find(): Task {
    yield* findColumns(result);
    if (tab.list?.result === result && tab.focus === focus) tab.goTo(focus);
  }
  context.start({ label: 'Finding the columns' }, find());
}

export function toggleTable(context: CommandContext): void {
  const { tab } = context;
  const { list } = tab;
  if (!list?.isTable) return showAsTable(context, openList(context, currentList(context)));
  if (!list.hasSteps) return tab.closeList();
  list.setTable(false);
  tab.goTo(tab.cursor);
}

/** Calls back with the field under the cursor, or if the cursor is on none, with one that is typed. */
function withField(
  context: CommandContext,
  label: string,
  use: (list: Row, field: Criterion) => void,
): void {
  const { tab } = context;
  const list = currentList(context);
  const field = fieldAt(tab, list);
  if (field) return use(list, field);
  const query = tab.list?.result.query ?? queryEngine().Query.over(list.node);
  const columns = attempt(columnsFor(query), MAX_COMPLETION_STEPS) ?? [];
  const names = columns.map(({ name }) => name);
  context.ask({
    label,
    hint: names.join(', '),
    complete: (line) => ({ start: 0, candidates: names.filter((name) => name.startsWith(line)) }),
    onSubmit(text) {
      const known = columns.map((column) => column.field);
      if (text.trim() !== '') use(list, queryEngine().parseCriterion(text.trim(), known));
    },
  });
}

export function undo(context: CommandContext): void {
  const { tab } = context;
  if (tab.list?.hasSteps) {
    dropStep(context);
    context.cancel('filter');
    if (tab.list) runSteps(context);
  } else if (tab.filter) {
    context.cancel('filter');
    tab.clearFilter();
  } else {
    context.say('There is no filter, sort, group or hidden column to undo');
  }
}

/** In the tree, the cursor goes to the same field of the first record, for the next `^`. */
function* returnToField({ tab }: CommandContext, field: Criterion): Task {
  const { root } = tab;
  if (tab.isTable || tab.cursor !== root || root.count === 0 || isFormula(field)) return;
  tab.goTo((yield* locate(root.child(0), field)).row);
}

export function sort(context: CommandContext): void {
  withField(context, 'Sort by: ', (list, field) => {
    const { fieldText } = queryEngine();
    const last = context.tab.list?.result.query.steps.at(-1);
    const isSorted = last?.kind === 'sort' && fieldText(last.field) === fieldText(field);
    if (isSorted && last.descending) return undo(context);
    const step: QueryStep = { kind: 'sort', field, descending: isSorted };
    const next = (query: Query) => (isSorted ? query.previous! : query).with(step);
    addStep(context, list, next, {
      replacesLast: isSorted,
      afterwards: returnToField(context, field),
    });
  });
}

export function group(context: CommandContext): void {
  if (context.tab.list?.result.query.isGrouped) {
    throw new InputError('These are groups already: → shows the records of one, and u undoes');
  }
  withField(context, 'Group by: ', (list, field) => {
    addStep(context, list, (query) => query.with({ kind: 'group', field }));
  });
}

/** Shows the records of the group under the cursor. */
export function drillDown(context: CommandContext): void {
  const { cursor, root } = context.tab;
  addStep(context, root, (query) => query.drillInto(cursor.index - root.added.length));
}

function requireTable({ tab }: CommandContext): ListView {
  if (!tab.list?.isTable) throw new InputError('That is for a table: press # on a list');
  return tab.list;
}

export function hideColumn(context: CommandContext): void {
  const { tab } = context;
  const { columns, query, root } = requireTable(context).result;
  const rest = columns.all.filter((column) => column !== columns.current);
  if (query.isGrouped) throw new InputError('The columns of groups cannot be hidden');
  if (rest.length === 0) throw new InputError('That is the last column');
  const { index } = tab.cursor;
  const fields = rest.map(({ field }) => field);
  function* keepPlace(): Task {
    if (tab.cursor.index === 0 && index < tab.root.count) tab.goTo(tab.root.child(index));
  }
  addStep(context, root, (before) => before.with({ kind: 'columns', fields }), {
    afterwards: keepPlace(),
  });
}

export function copyCell(context: CommandContext): void {
  const column = requireTable(context).result.columns.current;
  const cell = column && queryEngine().fieldNode(context.tab.cursor.node, column.field);
  if (!cell) throw new InputError('This cell is empty');
  function* copy(node: Node): Task {
    context.say(yield* copyNode(context, node));
  }
  context.start({ label: 'Copying' }, copy(cell));
}

export function copyCommandLine(context: CommandContext): void {
  const { list, filter, commandLine } = context.tab;
  if (!list?.hasSteps) {
    throw new InputError('There are no steps to copy: filter, sort or group a table');
  }
  if (filter) throw new InputError(`No option does what &${filter.text} does in the tree`);
  const { flagsFor, shellWord } = queryEngine();
  const answer = flagsFor(list.result.query.steps);
  if ('reason' in answer) throw new InputError(`No command gives this: ${answer.reason}`);
  const at = list.listRow.parent ? ['--at', formatPath(list.listRow.keys(), 'jq')] : [];
  const line = ['scry', ...[...(commandLine ?? []), ...at].map(shellWord), answer.flags].join(' ');
  context.host.copy(line);
  context.say(`Copied ${line}`);
}
