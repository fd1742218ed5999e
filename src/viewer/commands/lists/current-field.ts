// The list and the field that a key acts on, which it asks for if the cursor is on none.
import { InputError } from '#core/errors.js';
import { attempt } from '#core/task.js';
import type { Completion } from '#core/text/completion.js';
import { quote } from '#core/text/escape.js';
import type { Row } from '#core/tree/row.js';
import { queryEngine } from '#query/engine.js';
import type { Column, Criterion, Field, Query } from '#query/query-bundle.js';
import type { CommandContext } from '../command.js';
import { fieldAt, listAt } from './find-list.js';
import { columnsFor, noListError } from './list-steps.js';

/** Finding the columns for a prompt's completion stops after this many pauses. */
const MAX_COMPLETION_STEPS = 50;

/** The list on show, or else the one that the cursor is at or in. */
export function currentList({ tab }: CommandContext): Row {
  const row = tab.list?.result.root ?? listAt(tab.cursor);
  if (!row) throw noListError();
  return row;
}

export function currentQuery({ tab }: CommandContext, list: Row): Query {
  return tab.list?.result.query ?? queryEngine().Query.over(list.node);
}

export const knownColumns = (query: Query): Column[] =>
  attempt(columnsFor(query), MAX_COMPLETION_STEPS) ?? [];

export function completerOf(choices: readonly string[]): (line: string) => Completion {
  return (line) => ({ start: 0, candidates: choices.filter((choice) => choice.startsWith(line)) });
}

/** The choice that is typed whole, or the only one that starts so. */
export function chosenAmong<Choice extends string>(
  choices: readonly Choice[],
  typed: string,
  listed = choices.join(', '),
): Choice {
  const text = typed.trim().toLowerCase();
  const starting = choices.filter((choice) => choice.startsWith(text));
  const chosen = starting.length === 1 ? starting[0] : choices.find((choice) => choice === text);
  if (chosen === undefined) throw new InputError(`Choose one of ${listed}, not ${quote(typed)}`);
  return chosen;
}

/** Asks for text that names a field of the query's rows. `use` also gets the fields that they have. */
export function askForField(
  context: CommandContext,
  query: Query,
  label: string,
  use: (text: string, known: readonly Field[]) => void,
): void {
  const columns = knownColumns(query);
  const names = columns.map(({ name }) => name);
  context.ask({
    label,
    hint: names.join(', '),
    complete: completerOf(names),
    onSubmit(text) {
      const known = columns.map(({ field }) => field);
      if (text.trim() !== '') use(text.trim(), known);
    },
  });
}

/** Calls back with the field under the cursor, or if the cursor is on none, with one that is typed. */
export function withField(
  context: CommandContext,
  label: string,
  use: (list: Row, field: Criterion) => void,
): void {
  const list = currentList(context);
  const field = fieldAt(context.tab, list);
  if (field) return use(list, field);
  askForField(context, currentQuery(context, list), label, (text, known) => {
    use(list, queryEngine().parseCriterion(text, known));
  });
}
