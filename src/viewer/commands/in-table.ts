// The commands that act differently in a table.
import type { Action, Command, CommandContext } from './command.js';
import { actions } from './lazy-actions.js';

function moveColumn({ tab }: CommandContext, to: (cursor: number) => number): void {
  const { columns } = tab.list!.result;
  columns.moveTo(to(columns.cursor));
}

const byColumns =
  (steps: number): Action =>
  (context, count = 1) =>
    moveColumn(context, (cursor) => cursor + steps * count);

const toFirstColumn: Action = (context) => moveColumn(context, () => 0);
const toLastColumn: Action = (context) => moveColumn(context, () => Infinity);

const needsTree: Action = ({ say }) => say('That is for the tree: # goes back to it');

/** For rows that are added under a record, which only the tree can show. */
function inTree(run: Action): Action {
  return (context, count) => {
    const { tab } = context;
    tab.list!.setTable(false);
    tab.goTo(tab.cursor);
    run(context, count);
  };
}

/** A record's number does not count the header, which is the root's row. */
function pastHeader(run: Action): Action {
  return (context, count) => run(context, count === undefined ? undefined : count + 1);
}

/** The pan keys move the lens whenever one is shown. */
function unlessLens(inTable: Action): (pan: Action) => Action {
  return (pan) => (context, count) =>
    (context.tab.lens.mode === 'hidden' ? inTable : pan)(context, count);
}

/** Groups with only a value and a count open at once. With more columns, they open from the last. */
function hasColumnsToCross({ tab }: CommandContext): boolean {
  const { all, cursor } = tab.list!.result.columns;
  return all.length > 2 && cursor < all.length - 1;
}

function goRight(expand: Action): Action {
  return (context, count) => {
    // The row that loads the next page of a query.
    if (context.tab.cursor.node.kind === 'notice') return expand(context, count);
    if (context.tab.isOnGroup && !hasColumnsToCross(context)) actions().drillDown(context);
    else byColumns(1)(context, count);
  };
}

/** By command id, each given the command's action in the tree. */
const IN_TABLE: Record<string, (run: Action) => Action> = {
  expand: goRight,
  collapse: () => byColumns(-1),
  'pan-right': unlessLens(byColumns(1)),
  'pan-left': unlessLens(byColumns(-1)),
  'expand-recursively': () => toLastColumn,
  'collapse-recursively': () => toFirstColumn,
  'expand-all': () => needsTree,
  'collapse-all': () => needsTree,
  'select-all':
    () =>
    ({ tab }) =>
      tab.selection.toggleSiblings(tab.cursor),
  first: pastHeader,
  last: pastHeader,
  'add-fields': inTree,
  'add-items': inTree,
  'add-relations': inTree,
  'add-best': inTree,
  'add-retainers': inTree,
  evaluate: inTree,
  shell: inTree,
  'find-method': inTree,
};

/** The command, doing what it should in a table when a table is on show. */
export function withTableAction(command: Command): Command {
  const inTable = IN_TABLE[command.id]?.(command.run);
  if (!inTable) return command;
  return {
    ...command,
    run: (context, count) => (context.tab.isTable ? inTable : command.run)(context, count),
  };
}
