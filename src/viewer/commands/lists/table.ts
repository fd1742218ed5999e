// The keys that query a list: table, sort, hide and undo.
import { isFormula } from '#query/expression/formula.js';
import type { Criterion, Query, QueryStep } from '#query/query-bundle.js';
import type { Tab } from '../../state/tab.js';
import type { ListView } from '../../state/list-view.js';
import { queryEngine } from '#query/engine.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { locate } from '#core/tree/locate.js';
import type { Node } from '#core/tree/node.js';
import { formatPath } from '#core/tree/path.js';
import type { Row } from '#core/tree/row.js';
import type { CommandContext } from '../command.js';
import { copyNode } from '../actions/copy.js';
import { currentList, withField } from './current-field.js';
import { listAt } from './find-list.js';
import { isSequence } from '#query/lists.js';
import { Targets } from '../../state/targets.js';
import { untilComplete, untilLoaded } from '../until-complete.js';
import { addStep, dropStep, findColumns, keepingPlace, openList, runSteps } from './list-steps.js';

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
  context.start({ label: 'Finding the columns', movesCursor: true }, find());
}

export function toggleTable(context: CommandContext): void {
  const { tab } = context;
  const { list } = tab;
  if (!list?.isTable) return showAsTable(context, openList(context, currentList(context)));
  if (!list.hasSteps) return tab.closeList();
  list.setTable(false);
  tab.goTo(tab.cursor);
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

const hasKeys = ({ node, count }: Row) =>
  (node.kind === 'object' || node.kind === 'map' || node.kind === 'error') && count > 0;

/** The object whose keys `^` sorts, if it does not sort a list. */
function objectToSort({ cursor, isTable, list, root }: Tab): Row | undefined {
  if (isTable || (list && list.result.query.steps.at(-1)?.kind !== 'key-order')) return undefined;
  // A closed record shows no keys, and stands for its list.
  const isClosedRecord = cursor.parent && isSequence(cursor.parent.node) && !cursor.isOpen;
  if (hasKeys(cursor)) return isClosedRecord ? undefined : cursor;
  if (list) return cursor.parent === root && !cursor.node.children ? root : undefined;
  return cursor.parent && hasKeys(cursor.parent) && !listAt(cursor) ? cursor.parent : undefined;
}

function sortKeys(context: CommandContext, object: Row): void {
  const { tab } = context;
  const last = object === tab.root ? tab.list?.result.query.steps.at(-1) : undefined;
  const isSorted = last?.kind === 'key-order';
  if (isSorted && last.descending) return undo(context);
  const row = isSorted ? object : (tab.list?.rowInTree(object) ?? object);
  if (!isSorted) tab.closeList();
  const step = { kind: 'key-order', descending: isSorted } as const;
  const next = (query: Query) => (isSorted ? query.previous! : query).with(step);
  function* sortWhenRead(): Task {
    yield* untilLoaded(context, () => row.node.children?.growing === true);
    addStep(context, row, next, { replacesLast: isSorted });
  }
  context.start({ label: 'Sorting', movesCursor: true }, sortWhenRead());
}

export function sort(context: CommandContext): void {
  const object = objectToSort(context.tab);
  if (object) return sortKeys(context, object);
  // Among sorted keys, the list that is meant is one inside the object.
  if (!context.tab.isTable && context.tab.list?.result.query.steps.at(-1)?.kind === 'key-order') {
    context.tab.closeList();
  }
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

function requireTable({ tab }: CommandContext): ListView {
  if (!tab.list?.isTable) throw new InputError('That is for a table: press # on a list');
  return tab.list;
}

export function hideColumn(context: CommandContext): void {
  const { columns, root } = requireTable(context).result;
  const rest = columns.all.filter((column) => column !== columns.current).map(({ field }) => field);
  if (rest.length === 0) throw new InputError('That is the last column');
  const step = { kind: 'hide', field: columns.current!.field, rest } as const;
  addStep(context, root, (before) => before.with(step), { afterwards: keepingPlace(context) });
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
  const { listRow, result } = list;
  function* copy(): Task {
    yield* untilComplete(context, Targets.of(context.tab, result.root));
    const answer = yield* flagsFor(result.query);
    if ('reason' in answer) throw new InputError(`No command gives this: ${answer.reason}`);
    const at = listRow.parent ? ['--at', formatPath(listRow.keys(), 'jq')] : [];
    const words = ['scry', ...[...(commandLine ?? []), ...at].map(shellWord), answer.flags];
    const line = words.join(' ').trimEnd();
    context.host.copy(line);
    context.say(`Copied ${line}`);
  }
  context.start({ label: 'Checking the command', exportsData: true }, copy());
}
